import { defineAction } from "../define.ts";
import { recordId, someText, suppliers } from "../params.ts";
import type { Supplier } from "../raindrop.ts";

export const addEventSuppliers = defineAction({
  id: "add-event-suppliers",
  description: "Add suppliers to a sourcing event in the background",
  category: "sourcing",
  params: {
    event_id: recordId.describe("The event's id"),
    suppliers,
    notes: someText.optional().describe("Else texts.SUPPLIERS.NOTES"),
  },
  documents: ["SOURCING.ADD_SUPPLIER"],
  async api({ raindrop, params, strings }) {
    const notes = params.notes ?? strings.text("SUPPLIERS.NOTES");
    const added: Supplier[] = [];
    for (const name of new Set(params.suppliers ?? strings.list("SUPPLIERS.DEFAULT_TRIO"))) {
      added.push(await raindrop.sourcing.addSupplier(params.event_id, name, notes));
    }
    return { event_id: params.event_id, suppliers: added };
  },
});
