import * as field from "../../core/fields.ts";
import { defineAction } from "../define.ts";
import { openEventId, someText } from "../params.ts";
import { openTab } from "./open-tab.ts";

export const configureSourcingEvent = defineAction({
  id: "configure-sourcing-event",
  description: "Fill in and save the sourcing event's details",
  category: "sourcing",
  params: {
    name: someText.optional().describe("Else texts.EVENTS.DEFAULT_NAME"),
    type: someText.optional().describe("Else texts.EVENTS.DEFAULT_TYPE"),
    notes: someText.optional().describe("Else texts.SUPPLIERS.NOTES"),
    sealed: field.boolean().optional().describe("Whether bids are sealed; else left as it is"),
    event_id: openEventId,
  },
  firstElement: "SOURCING.NAME_FIELD",
  async browser({ page, params, strings }) {
    const name = params.name ?? strings.text("EVENTS.DEFAULT_NAME");
    const type = params.type ?? strings.text("EVENTS.DEFAULT_TYPE");
    const nameField = strings.selector("SOURCING.NAME_FIELD");
    if (params.event_id) await page.goto(strings.path("SOURCING.EVENT", { id: params.event_id }));
    await openTab(page, strings.selector("SOURCING.DETAILS_TAB"), nameField);
    await page.fill(nameField, name);
    await page.select(strings.selector("SOURCING.TYPE_SELECT"), type);
    await page.fill(strings.selector("SOURCING.NOTES_FIELD"), params.notes ?? strings.text("SUPPLIERS.NOTES"));
    if (params.sealed !== undefined) await page.check(strings.selector("SOURCING.SEALED_CHECKBOX"), params.sealed);
    await page.click(strings.selector("SOURCING.SAVE_BUTTON"));
    await page.expect(strings.selector("SOURCING.SAVED_BADGE"));
    return { name, type };
  },
});
