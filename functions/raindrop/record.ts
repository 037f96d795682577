import * as z from "zod";
import { type Data, isData, own } from "../../core/data.ts";
import { GuideError } from "../../core/errors.ts";
import * as field from "../../core/fields.ts";
import { describeProblem, validate } from "../../core/validate.ts";
import type { Named } from "../../strings/index.ts";
import type { Client } from "./client.ts";
import { didNothing, fieldsOf } from "./effect.ts";

export const id = field.text(z.string().min(1));
export const label = field.text().nullable();

export function notFound(document: Named, variables: Data): GuideError {
  const which = variables.id === undefined ? "The record" : `The record ${JSON.stringify(variables.id)}`;
  const message = `${which} was not found (${document.name}). Check the id, and that this persona may see it.`;
  return new GuideError("GRAPHQL_OPERATION_ERROR", message, { operation: document.name });
}

/** The records one level down, as in `{ request: {…} }` or `{ returning: [{…}] }`, which no alias can lift. */
function wrappedIn<T>(wrapper: unknown, schema: z.ZodType<T>): T[] {
  const inner = isData(wrapper) ? fieldsOf(wrapper).map(([, value]) => value) : [wrapper];
  return inner.flat().flatMap((value) => schema.safeParse(value).data ?? []);
}

/** Sends a document, and reads the one record under `root`, or one level below it. */
export async function requestRecord<T extends { id: string }>(
  client: Client,
  document: Named,
  variables: Data,
  root: string,
  schema: z.ZodType<T>,
): Promise<T> {
  const record = own(await client.request(document, variables), root);
  if (didNothing(record) || (Array.isArray(record) && record.length === 0)) throw notFound(document, variables);
  const checked = validate(schema, record);
  if (checked.ok) return checked.value;
  // Where the record is known by its id, another beside it in the wrapper is not mistaken for it.
  const wrapped = wrappedIn(record, schema);
  const isAlone = wrapped.length === 1 && !(isData(record) && fieldsOf(record).some(([, value]) => value === null));
  const [only, ...others] = wrapped.filter(
    ({ id }) => isAlone || variables.id === undefined || id === String(variables.id),
  );
  if (only && others.length === 0) return only;
  const problems = checked.problems.map(({ path, message }) => describeProblem({ path: [root, ...path], message }));
  const fix = `Use aliases in graphql.${document.name} to give those names.`;
  const message = `The reply to ${document.name} has an unexpected shape. ${problems.join(" ")} ${fix}`;
  throw new GuideError("GRAPHQL_OPERATION_ERROR", message, { operation: document.name });
}
