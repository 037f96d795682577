import * as z from "zod";
import { RequestError } from "../../core/errors.ts";
import * as field from "../../core/fields.ts";
import { defineAction } from "../define.ts";
import { MOST_PER_RUN, someText, suppliers } from "../params.ts";
import type { Bid, Supplier } from "../raindrop.ts";

export const createThreeBidsEvent = defineAction({
  id: "create-three-bids-event",
  description: "Create an event with three suppliers and their bids, and show it",
  category: "sourcing",
  params: {
    name: someText.optional().describe("Else texts.EVENTS.THREE_BIDS_EVENT_NAME"),
    suppliers,
    amounts: field
      .list(z.array(field.number(z.number().positive())).max(MOST_PER_RUN / 2))
      .optional()
      .describe("A bid for each supplier; else texts.EVENTS.THREE_BIDS_AMOUNTS"),
  },
  navigates: true,
  documents: ["SOURCING.CREATE_EVENT", "SOURCING.ADD_SUPPLIER", "SOURCING.CREATE_BID"],
  async api({ raindrop, params, strings }) {
    const names = params.suppliers ?? strings.list("SUPPLIERS.DEFAULT_TRIO");
    const amounts = params.amounts ?? strings.list("EVENTS.THREE_BIDS_AMOUNTS").map(Number).slice(0, names.length);
    if (amounts.length !== names.length || amounts.some(Number.isNaN)) {
      throw new RequestError(`params.amounts: Give one number for each of the ${names.length} suppliers.`);
    }
    const name = params.name ?? strings.text("EVENTS.THREE_BIDS_EVENT_NAME");
    const event = await raindrop.sourcing.createEvent(name, strings.text("EVENTS.DEFAULT_TYPE"));
    const invited: Supplier[] = [];
    const bids: Bid[] = [];
    for (const [index, supplierName] of names.entries()) {
      const supplier = await raindrop.sourcing.addSupplier(event.id, supplierName, strings.text("SUPPLIERS.NOTES"));
      invited.push(supplier);
      bids.push(await raindrop.sourcing.createBid(event.id, supplier.id, amounts[index] ?? 0));
    }
    return { event, suppliers: invited, bids };
  },
  async browser({ page, input, strings }) {
    await page.goto(strings.path("SOURCING.EVENT_BIDS", { id: input.event.id }));
    await page.expect(strings.selector("SOURCING.BID_ROW"));
    return {};
  },
});
