import * as z from "zod";
import type { IntakeOperations } from "../../actions/raindrop.ts";
import type { Strings } from "../../strings/index.ts";
import type { Client } from "./client.ts";
import { id, label, requestRecord } from "./record.ts";

const request = z.object({ id, title: label, status: label });
const deleted = z.object({ id });

export function intakeOperations(client: Client, { graphql }: Strings): IntakeOperations {
  return {
    get: (id) => requestRecord(client, graphql("INTAKE.GET_REQUEST"), { id }, "intakeRequest", request),
    create: (title, description) =>
      requestRecord(client, graphql("INTAKE.CREATE_REQUEST"), { title, description }, "createIntakeRequest", request),
    setStatus: (id, status) =>
      requestRecord(client, graphql("INTAKE.UPDATE_STATUS"), { id, status }, "updateRequestStatus", request),
    setMetadata: (id, metadata) =>
      requestRecord(client, graphql("INTAKE.UPDATE_METADATA"), { id, metadata }, "updateRequestMetadata", request),
    deleteDraft: (id) => requestRecord(client, graphql("INTAKE.DELETE_DRAFT"), { id }, "deleteDraft", deleted),
  };
}
