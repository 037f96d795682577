import type { Raindrop } from "../../actions/raindrop.ts";
import type { Data } from "../../core/data.ts";
import { GuideError } from "../../core/errors.ts";
import { readOperation } from "../../strings/documents.ts";
import type { Named, Strings } from "../../strings/index.ts";
import type { Client } from "./client.ts";
import { didNothing, isOnlyNulls } from "./effect.ts";
import { intakeOperations } from "./intake.ts";
import { notFound } from "./record.ts";
import { sourcingOperations } from "./sourcing.ts";

type Warn = (warning: string) => void;

/** A field that is null beside others, or that met no row, may be a tidying that had nothing to do: it only warns. */
function judgeMutation({ name }: Named, data: Data, warn: Warn): void {
  for (const [field, value] of Object.entries(data)) {
    const fix = "Check the id, and that this persona may change the record.";
    if (value !== null && isOnlyNulls(value)) {
      const message = `${name} answered with only nulls under ${field}: the record was not found, or was refused.`;
      throw new GuideError("GRAPHQL_OPERATION_ERROR", `${message} ${fix}`, { operation: name });
    }
    if (didNothing(value)) warn(`${name} changed nothing in ${field}. ${fix}`);
  }
}

export function createRaindrop(client: Client, strings: Strings, warn: Warn = () => undefined): Raindrop {
  return {
    intake: intakeOperations(client, strings),
    sourcing: sourcingOperations(client, strings),
    async request(document, variables) {
      const data = await client.request(document, variables);
      if (Object.values(data).every((record) => record === null)) throw notFound(document, variables);
      if (readOperation(document.value).isMutation) judgeMutation(document, data, warn);
      return data;
    },
  };
}
