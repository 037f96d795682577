import { ACCOUNTS } from "./accounts.ts";
import type { IntakeRequest, Mail, Match, PayablesDocument, RequestStatus, SourcingEvent } from "./model.ts";

/** One successful mutation. `operation` is the field's name, such as "addEventSupplier". */
export interface Effect {
  at: number;
  operation: string;
  by: string;
  args: Record<string, unknown>;
}

/** All of the tenant's data, oldest record first. The server keeps no copy, so a change here shows at once. */
export interface State {
  requests: IntakeRequest[];
  events: SourcingEvent[];
  documents: PayablesDocument[];
  matches: Match[];
  mail: Mail[];
  effects: Effect[];
  /** Token to address. A token starts with the site it is good for: "tenant." or "login.". */
  sessions: Map<string, string>;
  signOuts: number;
  lastIds: Record<"REQ" | "EVT" | "SUP" | "BID", number>;
}

export function nextId(state: State, prefix: keyof State["lastIds"]): string {
  state.lastIds[prefix] += 1;
  return `${prefix}-${state.lastIds[prefix]}`;
}

export function seedState(): State {
  return {
    requests: seedRequests(),
    events: seedEvents(),
    documents: seedDocuments(),
    matches: [],
    mail: [],
    effects: [],
    sessions: new Map(),
    signOuts: 0,
    lastIds: { REQ: 1006, EVT: 2002, SUP: 3003, BID: 4003 },
  };
}

function seedRequests(): IntakeRequest[] {
  const rows: [string, string, RequestStatus, string, number][] = [
    [
      "Conveyor belts for line 2",
      "Replace the worn conveyor belts on packing line 2.",
      "submitted",
      "Maintenance",
      48000,
    ],
    ["Laptop refresh", "Forty laptops for the field service team.", "draft", "IT", 62000],
    ["Forklift lease renewal", "Renew the lease on six electric forklifts.", "approved", "Logistics", 91500],
    ["Safety gloves and eyewear", "A year's protective equipment for both plants.", "approved", "Facilities", 12400],
    ["Trade show stand", "Design and build a stand for the spring fair.", "rejected", "Services", 27000],
    ["Freight audit", "An outside audit of last year's freight invoices.", "submitted", "Services", 18000],
  ];
  return rows.map(([title, description, status, category, budget], index) => ({
    id: `REQ-${1001 + index}`,
    title,
    description,
    status,
    metadata: { category, budget },
    createdBy: ACCOUNTS.buyer.email,
  }));
}

function seedEvents(): SourcingEvent[] {
  return [
    {
      id: "EVT-2001",
      name: "Conveyor belt supply",
      type: "RFQ",
      status: "draft",
      notes: "",
      sealed: false,
      suppliers: [],
      bids: [],
    },
    {
      id: "EVT-2002",
      name: "Packaging materials",
      type: "RFP",
      status: "open",
      notes: "Twelve months of cartons and stretch film, delivered weekly.",
      sealed: false,
      suppliers: [
        { id: "SUP-3001", name: ACCOUNTS.supplier.company, notes: "Current supplier" },
        { id: "SUP-3002", name: "Demo Supplier B", notes: "Regional distributor" },
        { id: "SUP-3003", name: "Demo Supplier C", notes: "New this year" },
      ],
      bids: [
        { id: "BID-4001", supplierId: "SUP-3001", amount: 84200 },
        { id: "BID-4002", supplierId: "SUP-3002", amount: 79850 },
        { id: "BID-4003", supplierId: "SUP-3003", amount: 88900 },
      ],
    },
  ];
}

function seedDocuments(): PayablesDocument[] {
  const belts = { supplier: "Demo Supplier A", item: "Conveyor belt, 800 mm", quantity: 40, unitPrice: 1150 };
  const film = { supplier: "Demo Supplier B", item: "Stretch film, roll", quantity: 600, unitPrice: 18.5 };
  return [
    { number: "PO-1001", kind: "order", ...belts },
    { number: "GR-1001", kind: "receipt", ...belts },
    { number: "INV-1001", kind: "invoice", ...belts },
    { number: "PO-1002", kind: "order", ...film },
    { number: "GR-1002", kind: "receipt", ...film, quantity: 540 },
    { number: "INV-1002", kind: "invoice", ...film },
  ];
}
