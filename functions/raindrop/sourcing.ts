import * as z from "zod";
import type { SourcingOperations } from "../../actions/raindrop.ts";
import * as field from "../../core/fields.ts";
import type { Strings } from "../../strings/index.ts";
import type { Client } from "./client.ts";
import { id, label, requestRecord } from "./record.ts";

const event = z.object({ id, name: label, status: label });
const supplier = z.object({ id, name: label });
const bid = z.object({ id, amount: field.number() });

export function sourcingOperations(client: Client, { graphql }: Strings): SourcingOperations {
  return {
    createEvent: (name, type) =>
      requestRecord(client, graphql("SOURCING.CREATE_EVENT"), { name, type }, "createSourcingEvent", event),
    addSupplier: (eventId, name, notes) =>
      requestRecord(client, graphql("SOURCING.ADD_SUPPLIER"), { eventId, name, notes }, "addEventSupplier", supplier),
    createBid: (eventId, supplierId, amount) =>
      requestRecord(client, graphql("SOURCING.CREATE_BID"), { eventId, supplierId, amount }, "createBid", bid),
  };
}
