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
    await page.settle();
    const row = strings.selector("SOURCING.SUPPLIER_ROW");
    const added: string[] = [];
    const skipped: string[] = [];
    for (const name of new Set(params.suppliers ?? strings.list("SUPPLIERS.DEFAULT_TRIO"))) {
      if ((await page.read({ ...row, showing: name })) !== undefined) {
        skipped.push(name);
        continue;
      }
      const alike = await page.count(row, name);
      await page.fill(search, name);
      await page.click(strings.selector("SOURCING.ADD_SUPPLIER_BUTTON"));
      await page.expect(row, { text: name, atLeast: alike + 1 });
      added.push(name);
    }
    return { added, skipped };
  },
});
