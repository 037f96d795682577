export const typeDefs = /* GraphQL */ `
  scalar JSON

  type Viewer { email: String!, role: String!, company: String }

  type IntakeRequest {
    id: ID!
    title: String!
    description: String!
    "draft, submitted, approved or rejected"
    status: String!
    metadata: JSON!
    createdBy: String!
    "Added by POST /attachments?id=&name=, with the file as its body."
    attachments: [Attachment!]
  }
  type Attachment { name: String!, size: Int!, sha256: String! }
  type StatusCount { status: String!, count: Int! }

  type Supplier { id: ID!, name: String!, notes: String! }
  type Bid { id: ID!, supplierId: ID!, amount: Float! }
  type SourcingEvent {
    id: ID!
    name: String!
    "RFQ, RFP, RFI or Auction"
    type: String!
    "draft until the first supplier is added, then open"
    status: String!
    notes: String!
    sealed: Boolean!
    "A supplier sees only itself."
    suppliers: [Supplier!]!
    "A supplier sees only its own."
    bids: [Bid!]!
  }

  type PayablesDocument {
    number: ID!
    kind: String!
    supplier: String!
    item: String!
    quantity: Int!
    unitPrice: Float!
  }
  type MatchReport { outcome: String!, differences: [String!]!, documents: [PayablesDocument!]! }

  type SearchResult { id: ID!, kind: String!, title: String! }

  input CreateIntakeRequestInput { title: String!, description: String! }
  input UpdateIntakeRequestInput { title: String, description: String, metadata: JSON }
  input CreateSourcingEventInput { name: String!, type: String! }
  input UpdateSourcingEventInput { name: String, type: String, notes: String, sealed: Boolean }

  "Lists are newest first."
  type Query {
    viewer: Viewer!
    intakeRequest(id: ID!): IntakeRequest
    intakeRequests(limit: Int! = 8): [IntakeRequest!]!
    requestCounts: [StatusCount!]!
    sourcingEvent(id: ID!): SourcingEvent
    sourcingEvents(limit: Int! = 8): [SourcingEvent!]!
    "Requests, then events."
    search(text: String!, limit: Int! = 8): [SearchResult!]!
  }

  type Mutation {
    createIntakeRequest(input: CreateIntakeRequestInput!): IntakeRequest!
    updateIntakeRequest(id: ID!, input: UpdateIntakeRequestInput!): IntakeRequest!
    updateRequestStatus(id: ID!, status: String!): IntakeRequest!
    "Merges the given keys into the request's metadata."
    updateRequestMetadata(id: ID!, metadata: JSON!): IntakeRequest!
    approveRequest(id: ID!, note: String): IntakeRequest!
    deleteDraft(id: ID!): IntakeRequest!
    createSourcingEvent(input: CreateSourcingEventInput!): SourcingEvent!
    updateSourcingEvent(id: ID!, input: UpdateSourcingEventInput!): SourcingEvent!
    addEventSupplier(eventId: ID!, name: String!, notes: String): Supplier!
    createBid(eventId: ID!, supplierId: ID!, amount: Float!): Bid!
    runMatch(order: ID!, receipt: ID!, invoice: ID!): MatchReport!
  }
`;
