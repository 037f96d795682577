/** What the server and the web app both know. Nothing here may depend on Node. */

export const REQUEST_STATUSES = ["draft", "submitted", "approved", "rejected"] as const;
export const EVENT_TYPES = ["RFQ", "RFP", "RFI", "Auction"] as const;

/** The header in which the web app sends its half of a session. */
export const SESSION_HEADER = "x-session-token";

export type RequestStatus = (typeof REQUEST_STATUSES)[number];
export type EventType = (typeof EVENT_TYPES)[number];

export interface IntakeRequest {
  id: string;
  title: string;
  description: string;
  status: RequestStatus;
  metadata: Record<string, unknown>;
  createdBy: string;
  attachments?: Attachment[] | null;
}

/** What is kept of a file. Its content is not. */
export interface Attachment {
  name: string;
  size: number;
  sha256: string;
}

export interface Supplier {
  id: string;
  name: string;
  notes: string;
}

export interface Bid {
  id: string;
  supplierId: string;
  amount: number;
}

export interface SourcingEvent {
  id: string;
  name: string;
  type: EventType;
  status: "draft" | "open";
  notes: string;
  sealed: boolean;
  suppliers: Supplier[];
  bids: Bid[];
}

export interface PayablesDocument {
  number: string;
  kind: "order" | "receipt" | "invoice";
  supplier: string;
  item: string;
  quantity: number;
  unitPrice: number;
}

export interface Match {
  order: string;
  receipt: string;
  invoice: string;
  outcome: "matched" | "mismatch";
}

export interface MatchReport {
  outcome: Match["outcome"];
  /** The names of the fields on which the documents disagree. */
  differences: string[];
  documents: PayablesDocument[];
}

export interface SearchResult {
  id: string;
  kind: "request" | "event";
  title: string;
}

export interface Mail {
  from: string;
  to: string;
  raw: string;
  code: string;
}

/** The answer to a completed sign-in. */
export interface SignedIn {
  /** For the web app to keep in localStorage. */
  token: string;
  /** Where the browser goes next. */
  next: string;
}

/** Embedded in every page. */
export interface PageSettings {
  site: "tenant" | "login";
  tenantUrl: string;
  loginUrl: string;
  requireSignIn: boolean;
  renderDelayMs: number;
}
