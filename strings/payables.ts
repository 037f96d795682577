export const selectors = {
  PAYABLES: {
    ORDER_FIELD: '[data-test="match-order"]',
    RECEIPT_FIELD: '[data-test="match-receipt"]',
    INVOICE_FIELD: '[data-test="match-invoice"]',
    MATCH_BUTTON: '[data-test="match-run"]',
    MATCH_RESULT: '[data-test="match-result"]',
  },
};

export const paths = { PAYABLES: { MATCH: "/payables" } };

export const texts = { PAYABLES: { ORDER: "PO-1001", RECEIPT: "GR-1001", INVOICE: "INV-1001" } };
