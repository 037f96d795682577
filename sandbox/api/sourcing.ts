import type { Caller } from "../accounts.ts";
import { type Bid, EVENT_TYPES, type SourcingEvent, type Supplier } from "../model.ts";
import { nextId, type State } from "../state.ts";
import { type Context, fail, forBuyers, latest, nonBlank, type Optional, oneOf } from "./rules.ts";

interface EventFields {
  name: string;
  type: string;
  notes: string;
  sealed: boolean;
}

/** A supplier gets copies of the events it is invited to, without its competitors and their bids. */
export function visibleEvents({ state, caller }: Context): SourcingEvent[] {
  if (caller.role !== "supplier") return state.events;
  return state.events.flatMap((event) => {
    const suppliers = event.suppliers.filter((supplier) => actsFor(caller, supplier));
    const bids = event.bids.filter((bid) => suppliers.some((supplier) => supplier.id === bid.supplierId));
    return suppliers.length > 0 ? [{ ...event, suppliers, bids }] : [];
  });
}

export const sourcingQueries = {
  sourcingEvent({ id }: { id: string }, context: Context): SourcingEvent | undefined {
    return visibleEvents(context).find((event) => event.id === id);
  },
  sourcingEvents({ limit }: { limit: number }, context: Context): SourcingEvent[] {
    return latest(visibleEvents(context), limit);
  },
};

const buyerMutations = forBuyers({
  createSourcingEvent({ input }: { input: Pick<EventFields, "name" | "type"> }, { state }: Context): SourcingEvent {
    const name = nonBlank("name", input.name);
    const type = oneOf("event type", input.type, EVENT_TYPES);
    const id = nextId(state, "EVT");
    const event: SourcingEvent = { id, name, type, status: "draft", notes: "", sealed: false, suppliers: [], bids: [] };
    state.events.push(event);
    return event;
  },
  updateSourcingEvent({ id, input }: { id: string; input: Optional<EventFields> }, { state }: Context): SourcingEvent {
    const event = requireEvent(state, id);
    return Object.assign(event, {
      name: nonBlank("name", input.name ?? event.name),
      type: oneOf("event type", input.type ?? event.type, EVENT_TYPES),
      notes: input.notes ?? event.notes,
      sealed: input.sealed ?? event.sealed,
    });
  },
  addEventSupplier(args: { eventId: string; name: string; notes?: string | null }, { state }: Context): Supplier {
    const event = requireEvent(state, args.eventId);
    const name = nonBlank("supplier name", args.name);
    const supplier = { id: nextId(state, "SUP"), name, notes: args.notes ?? "" };
    event.suppliers.push(supplier);
    event.status = "open";
    return supplier;
  },
});

export const sourcingMutations = {
  ...buyerMutations,
  createBid({ eventId, supplierId, amount }: Omit<Bid, "id"> & { eventId: string }, { state, caller }: Context): Bid {
    const event = requireEvent(state, eventId);
    const supplier = event.suppliers.find(({ id }) => id === supplierId);
    if (caller.role === "supplier" && !(supplier && actsFor(caller, supplier))) {
      fail("FORBIDDEN", "A supplier is not allowed to bid for another company.");
    }
    if (!supplier) fail("NOT_FOUND", `Supplier ${supplierId} was not found on ${eventId}.`);
    if (amount <= 0) fail("BAD_USER_INPUT", `A bid must be more than zero, not ${amount}.`);
    const bid = { id: nextId(state, "BID"), supplierId, amount };
    event.bids.push(bid);
    return bid;
  },
};

function actsFor(caller: Caller, supplier: Supplier): boolean {
  return supplier.name === caller.company;
}

function requireEvent(state: State, id: string): SourcingEvent {
  return state.events.find((event) => event.id === id) ?? fail("NOT_FOUND", `Event ${id} was not found.`);
}
