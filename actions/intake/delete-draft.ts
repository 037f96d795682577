import { ActionError } from "../../core/errors.ts";
import { defineAction } from "../define.ts";
import { recordId } from "../params.ts";

export const deleteDraft = defineAction({
  id: "delete-draft",
  description: "Delete a draft intake request for good",
  category: "intake",
  params: { id: recordId.describe("The draft's id") },
  destructive: true,
  documents: ["INTAKE.GET_REQUEST", "INTAKE.DELETE_DRAFT"],
  async api({ raindrop, params, strings }) {
    // Checked here too, since an overridden document may delete any request.
    const { status } = await raindrop.intake.get(params.id);
    if (status?.toLowerCase() !== strings.text("INTAKE.DRAFT_STATUS").toLowerCase()) {
      throw new ActionError(`Request ${params.id} is ${status}, and only a draft can be deleted. Nothing was changed.`);
    }
    return { ...(await raindrop.intake.deleteDraft(params.id)), deleted: true };
  },
});
