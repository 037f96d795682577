import { defineAction } from "../define.ts";
import { recordId, someText } from "../params.ts";

export const updateRequestStatus = defineAction({
  id: "update-request-status",
  description: "Change the status of an intake request",
  category: "intake",
  params: {
    id: recordId.describe("The request's id"),
    status: someText.optional().describe("Else texts.INTAKE.APPROVED_STATUS"),
  },
  documents: ["INTAKE.UPDATE_STATUS"],
  api: ({ raindrop, params, strings }) =>
    raindrop.intake.setStatus(params.id, params.status ?? strings.text("INTAKE.APPROVED_STATUS")),
});
