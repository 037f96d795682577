import * as z from "zod";
import type { Data } from "../../core/data.ts";
import { GuideError, isGuideError } from "../../core/errors.ts";
import * as field from "../../core/fields.ts";
import { defineAction } from "../define.ts";
import { MOST_PER_RUN, recordId } from "../params.ts";

export const updateRequestMetadata = defineAction({
  id: "update-request-metadata",
  description: "Set metadata on one or many intake requests",
  category: "intake",
  params: {
    ids: field.list(z.array(recordId).min(1).max(MOST_PER_RUN)).describe("One id, or several"),
    metadata: field.object().describe("The names and values to set"),
  },
  documents: ["INTAKE.UPDATE_METADATA"],
  async api({ raindrop, params }) {
    const requests: Data[] = [];
    const refusals: string[] = [];
    for (const id of new Set(params.ids)) {
      try {
        await raindrop.intake.setMetadata(id, params.metadata);
        requests.push({ id, updated: true });
      } catch (error) {
        if (!isGuideError(error)) throw error;
        // One refused record needn't stop the others. Any other failure would only repeat itself.
        if (error.code !== "GRAPHQL_OPERATION_ERROR") throw error.with({ requests });
        requests.push({ id, updated: false, message: error.message });
        refusals.push(`${id}: ${error.message}`);
      }
    }
    if (refusals.length === 0) return { requests };
    const message = `${refusals.length} of ${requests.length} requests were not updated. ${refusals.join(" ")}`;
    throw new GuideError("GRAPHQL_OPERATION_ERROR", message, { requests });
  },
});
