import * as z from "zod";
import { type Data, own } from "../../core/data.ts";
import { GuideError } from "../../core/errors.ts";
import * as field from "../../core/fields.ts";
import { describeProblem, validate } from "../../core/validate.ts";
import type { Named } from "../../strings/index.ts";
import type { Client } from "./client.ts";

export const id = field.text(z.string().min(1));
export const label = field.text().nullable();

export function notFound(document: Named, variables: Data): GuideError {
  const which = variables.id === undefined ? "The record" : `The record ${JSON.stringify(variables.id)}`;
  const message = `${which} was not found (${document.name}). Check the id, and that this persona may see it.`;
  return new GuideError("GRAPHQL_OPERATION_ERROR", message, { operation: document.name });
}

/** Sends a document, and reads the one record under `root`. */
export async function requestRecord<T>(
  client: Client,
  document: Named,
  variables: Data,
  root: string,
  schema: z.ZodType<T>,
): Promise<T> {
  const record = own(await client.request(document, variables), root);
  if (record === null) throw notFound(document, variables);
  const checked = validate(schema, record);
  if (checked.ok) return checked.value;
  const problems = checked.problems.map(({ path, message }) => describeProblem({ path: [root, ...path], message }));
  const fix = `Use aliases in graphql.${document.name} to give those names.`;
  const message = `The reply to ${document.name} has an unexpected shape. ${problems.join(" ")} ${fix}`;
  throw new GuideError("GRAPHQL_OPERATION_ERROR", message, { operation: document.name });
}
