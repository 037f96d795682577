export const selectors = {
  SOURCING: {
    SUPPLIERS_TAB: 'role=tab[name="{{ labels.SOURCING.SUPPLIERS_TAB }}"]',
    SUPPLIER_SEARCH_INPUT: '[data-test="supplier-search"]',
    ADD_SUPPLIER_BUTTON: '[data-test="add-supplier"]',
    SUPPLIER_ROW: '[data-test="supplier-row"]',
    DETAILS_TAB: 'role=tab[name="{{ labels.SOURCING.DETAILS_TAB }}"]',
    NAME_FIELD: '[data-test="event-name"]',
    TYPE_SELECT: '[data-test="event-type"]',
    NOTES_FIELD: '[data-test="event-notes"]',
    SEALED_CHECKBOX: '[data-test="event-sealed"]',
    SAVE_BUTTON: '[data-test="event-save"]',
    SAVED_BADGE: '[data-test="event-saved"]',
    BID_ROW: '[data-test="bid-row"]',
  },
};

export const labels = { SOURCING: { SUPPLIERS_TAB: "Suppliers", DETAILS_TAB: "Details", ADD_BUTTON: "Add" } };

export const paths = { SOURCING: { EVENT: "/sourcing/{id}", EVENT_BIDS: "/sourcing/{id}/bids" } };

export const texts = {
  SUPPLIERS: {
    DEFAULT_TRIO: ["Demo Supplier A", "Demo Supplier B", "Demo Supplier C"],
    NOTES: "Sourced automatically via demo action.",
  },
  EVENTS: {
    THREE_BIDS_EVENT_NAME: "Three Bids and a Buy – Demo",
    THREE_BIDS_AMOUNTS: ["48200", "45750", "51300"],
    DEFAULT_NAME: "Conveyor belt replacement",
    DEFAULT_TYPE: "RFQ",
  },
};

export const graphql = {
  SOURCING: {
    CREATE_EVENT: `mutation CreateSourcingEvent($name: String!, $type: String!) {
      createSourcingEvent(input: { name: $name, type: $type }) { id name status }
    }`,
    ADD_SUPPLIER: `mutation AddEventSupplier($eventId: ID!, $name: String!, $notes: String) {
      addEventSupplier(eventId: $eventId, name: $name, notes: $notes) { id name }
    }`,
    CREATE_BID: `mutation CreateBid($eventId: ID!, $supplierId: ID!, $amount: Float!) {
      createBid(eventId: $eventId, supplierId: $supplierId, amount: $amount) { id amount }
    }`,
  },
};
