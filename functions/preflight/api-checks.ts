/** Tries the personas' secrets and the documents on the tenant. */
import { buildClientSchema, type GraphQLSchema, type IntrospectionQuery, validate } from "graphql";
import { toGuideError } from "../../core/envelope.ts";
import { GuideError } from "../../core/errors.ts";
import { SERVICE_PERSONA } from "../../core/sign-in.ts";
import { INTROSPECTION, NO_RIGHTS, PING, readOperation } from "../../strings/documents.ts";
import type { ApiAccess } from "../press.ts";
import { type Client, createClient } from "../raindrop/client.ts";
import { about, type Check } from "./check.ts";
import type { Document } from "./plan.ts";

const MOST_QUERIES_TRIED = 3;
/** Stands for any id. It fits a variable of text and one of numbers. */
const NO_RECORD = "0";

/** A persona may rightly be barred from another's query, but the service account from none. */
function isRefusal({ code, message }: GuideError, personaId: string): boolean {
  const isBarred = personaId === SERVICE_PERSONA && /forbidden|permission|denied|not allowed/i.test(message);
  return isBarred || code === "AUTH_ERROR" || /unauthori[sz]ed|unauthenticated/i.test(message);
}

/**
 * Some servers answer the test query for anybody, and ask who is calling only about data. So this also reads a record
 * that isn't there, by the user's own queries first. It throws if the persona is refused, and gives the last complaint
 * if no query could tell.
 */
async function tryPersona(client: Client, personaId: string, documents: Document[]): Promise<string | undefined> {
  await client.request(PING, {});
  const queries = documents.filter(({ value }) => !readOperation(value).isMutation).reverse();
  const errors: GuideError[] = [];
  for (const query of queries.slice(0, MOST_QUERIES_TRIED)) {
    const needed = readOperation(query.value).variables.filter(({ required }) => required);
    const variables = Object.fromEntries(needed.map(({ name }) => [name, NO_RECORD]));
    const error = await client.request(query, variables).then(() => undefined, toGuideError);
    if (!error) return undefined;
    errors.push(error);
  }
  const refusal = errors.find((error) => isRefusal(error, personaId));
  if (refusal) throw refusal;
  if (errors.length > 0 && (await client.request(NO_RIGHTS, {}).catch(() => undefined))?.no_queries_available) {
    throw new GuideError("AUTH_ERROR", "Raindrop lets this persona in, but its role may read nothing.");
  }
  return errors.at(-1)?.message;
}

function fixFor({ code, details }: GuideError): string {
  const what = code === "GRAPHQL_TRANSPORT_ERROR" ? "raindrop_graphql_url in settings.yaml" : "the secret in .env";
  const listed =
    code === "GRAPHQL_OPERATION_ERROR" && details?.operation === PING.name
      ? ` A tenant that lists its queries must allow \`${PING.value}\`.`
      : "";
  return `Correct ${what}, then serve or deploy again.${listed}`;
}

async function checkPersona(access: ApiAccess, documents: Document[]): Promise<{ check: Check; client?: Client }> {
  const report = about(`persona ${access.personaId}`);
  try {
    const client = createClient(access, access.secrets ?? {});
    const complaint = await tryPersona(client, access.personaId, documents);
    const { secret } = access.auth;
    const check = complaint
      ? report.info("API secret", `${secret} is set, but no query showed that it works. ${complaint}`, "Try a button.")
      : report.pass("API secret", `${secret} is set, and Raindrop accepts it.`);
    return { client, check };
  } catch (error) {
    const failure = toGuideError(error);
    return { check: report.fail("API secret", failure.message, fixFor(failure)) };
  }
}

async function schemaOf(client: Client): Promise<GraphQLSchema | undefined> {
  try {
    const reply: unknown = await client.request(INTROSPECTION, {});
    return buildClientSchema(reply as IntrospectionQuery, { assumeValid: true });
  } catch {
    return undefined;
  }
}

async function checkDocuments(client: Client, documents: Document[]): Promise<Check[]> {
  const report = about("graphql");
  const schema = await schemaOf(client);
  if (!schema) {
    return [report.info("schema", "The tenant gave no schema (is introspection off?), so no document was checked.")];
  }
  return documents.map(({ name, value, hiddenWith }) => {
    const { document, isMutation } = readOperation(value);
    // Validation passes any mutation where the schema has none, as it is for a role that may only read.
    const isBarred = isMutation && !schema.getMutationType();
    const errors = isBarred
      ? [{ message: "The schema has no mutations for this persona." }]
      : validate(schema, document);
    if (errors.length === 0) return report.pass(name, "Fits the tenant's schema.");
    const orHide = hiddenWith.length > 0 ? `, or add ${hiddenWith.join(", ")} to hidden_actions in settings.yaml` : "";
    const fix = `Set graphql.${name} in strings.yaml to a document that fits${orHide}.`;
    return report.fail(name, errors.map(({ message }) => message).join(" "), fix);
  });
}

export async function checkApi(personas: ApiAccess[], documents: Document[]): Promise<Check[]> {
  const tried = await Promise.all(personas.map((access) => checkPersona(access, documents)));
  // A schema can differ by role, and the service account's is the widest.
  const service = tried[personas.findIndex(({ personaId }) => personaId === SERVICE_PERSONA)];
  const client = service?.client ?? tried.find((each) => each.client)?.client;
  const fitted = client && documents.length > 0 ? await checkDocuments(client, documents) : [];
  return [...tried.map(({ check }) => check), ...fitted];
}
