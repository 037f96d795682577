import { defineAction } from "../define.ts";
import { recordId } from "../params.ts";

export const getIntakeRequest = defineAction({
  id: "get-intake-request",
  description: "Look up an intake request",
  category: "intake",
  params: { id: recordId.describe("The request's id") },
  readOnly: true,
  documents: ["INTAKE.GET_REQUEST"],
  api: ({ raindrop, params }) => raindrop.intake.get(params.id),
});
