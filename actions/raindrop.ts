import type { Data } from "../core/data.ts";
import type { Named } from "../strings/index.ts";

export type IntakeRequest = { id: string; title: string | null; status: string | null };
export type SourcingEvent = { id: string; name: string | null; status: string | null };
export type Supplier = { id: string; name: string | null };
export type Bid = { id: string; amount: number };

export interface IntakeOperations {
  get(id: string): Promise<IntakeRequest>;
  create(title: string, description: string): Promise<IntakeRequest>;
  setStatus(id: string, status: string): Promise<IntakeRequest>;
  setMetadata(id: string, metadata: Data): Promise<IntakeRequest>;
  deleteDraft(id: string): Promise<{ id: string }>;
}

export interface SourcingOperations {
  createEvent(name: string, type: string): Promise<SourcingEvent>;
  addSupplier(eventId: string, name: string, notes: string): Promise<Supplier>;
  createBid(eventId: string, supplierId: string, amount: number): Promise<Bid>;
}

/** The tenant's API, as the run's persona. If the run fails, each mutation that succeeded is listed in its details. */
export interface Raindrop {
  intake: IntakeOperations;
  sourcing: SourcingOperations;
  /** Any document, for step files. */
  request(document: Named, variables: Data): Promise<Data>;
}
