import { defineAction } from "../define.ts";
import { openEventId, suppliers } from "../params.ts";
import { openTab } from "./open-tab.ts";

export const addThreeSuppliers = defineAction({
  id: "add-three-suppliers",
  description: "Add suppliers to the sourcing event",
  category: "sourcing",
  params: { suppliers, event_id: openEventId },
  firstElement: "SOURCING.SUPPLIER_SEARCH_INPUT",
  async browser({ page, params, strings }) {
    const search = strings.selector("SOURCING.SUPPLIER_SEARCH_INPUT");
    if (params.event_id) await page.goto(strings.path("SOURCING.EVENT", { id: params.event_id }));
    await openTab(page, strings.selector("SOURCING.SUPPLIERS_TAB"), search);
    await page.expect(search);
    const added: string[] = [];
    const skipped: string[] = [];
    for (const name of params.suppliers ?? strings.list("SUPPLIERS.DEFAULT_TRIO")) {
      const row = { ...strings.selector("SOURCING.SUPPLIER_ROW"), showing: name };
      if ((await page.read(row)) !== undefined) {
        skipped.push(name);
        continue;
      }
      await page.fill(search, name);
      await page.click(strings.selector("SOURCING.ADD_SUPPLIER_BUTTON"));
      await page.expect(row);
      added.push(name);
    }
    return { added, skipped };
  },
});
