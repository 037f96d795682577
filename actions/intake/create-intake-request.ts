import { defineAction } from "../define.ts";
import { someText } from "../params.ts";

export const createIntakeRequest = defineAction({
  id: "create-intake-request",
  description: "Create an intake request",
  category: "intake",
  params: {
    title: someText.optional().describe("Else texts.INTAKE.CONVEYOR_BELT_TITLE"),
    description: someText.optional().describe("Else texts.INTAKE.CONVEYOR_BELT_REQUEST"),
  },
  documents: ["INTAKE.CREATE_REQUEST"],
  api: ({ raindrop, params, strings }) =>
    raindrop.intake.create(
      params.title ?? strings.text("INTAKE.CONVEYOR_BELT_TITLE"),
      params.description ?? strings.text("INTAKE.CONVEYOR_BELT_REQUEST"),
    ),
});
