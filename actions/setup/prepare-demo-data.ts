import { defineAction } from "../define.ts";
import { someText } from "../params.ts";

export const prepareDemoData = defineAction({
  id: "prepare-demo-data",
  description: "Create a submitted request, a draft and an empty sourcing event",
  category: "setup",
  params: { event_name: someText.optional().describe("Else texts.EVENTS.DEFAULT_NAME") },
  documents: ["INTAKE.CREATE_REQUEST", "INTAKE.UPDATE_STATUS", "SOURCING.CREATE_EVENT"],
  async api({ raindrop: { intake, sourcing }, params, strings }) {
    const first = await intake.create(
      strings.text("INTAKE.CONVEYOR_BELT_TITLE"),
      strings.text("INTAKE.CONVEYOR_BELT_REQUEST"),
    );
    const submitted = await intake.setStatus(first.id, strings.text("INTAKE.SUBMITTED_STATUS"));
    const draft = await intake.create(strings.text("INTAKE.ALT_TITLE"), strings.text("INTAKE.ALT_REQUEST"));
    const name = params.event_name ?? strings.text("EVENTS.DEFAULT_NAME");
    return {
      requests: [submitted, draft],
      event: await sourcing.createEvent(name, strings.text("EVENTS.DEFAULT_TYPE")),
    };
  },
});
