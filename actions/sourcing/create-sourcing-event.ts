import { defineAction } from "../define.ts";
import { someText } from "../params.ts";

export const createSourcingEvent = defineAction({
  id: "create-sourcing-event",
  description: "Create a sourcing event",
  category: "sourcing",
  params: {
    name: someText.optional().describe("Else texts.EVENTS.DEFAULT_NAME"),
    type: someText.optional().describe("Else texts.EVENTS.DEFAULT_TYPE"),
  },
  documents: ["SOURCING.CREATE_EVENT"],
  api: ({ raindrop, params, strings }) =>
    raindrop.sourcing.createEvent(
      params.name ?? strings.text("EVENTS.DEFAULT_NAME"),
      params.type ?? strings.text("EVENTS.DEFAULT_TYPE"),
    ),
});
