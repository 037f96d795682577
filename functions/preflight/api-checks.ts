import { buildClientSchema, type GraphQLSchema, type IntrospectionQuery, validate } from "graphql";
import type { Key } from "../../config/schema.ts";
import { toGuideError } from "../../core/envelope.ts";
import type { GuideError } from "../../core/errors.ts";
import { INTROSPECTION, PING, readOperation } from "../../strings/documents.ts";
import { createStrings } from "../../strings/index.ts";
import { namesIn } from "../../strings/table.ts";
import { covers } from "../access.ts";
import type { Gateway } from "../gateway.ts";
import { type Client, createClient } from "../raindrop/client.ts";
import { about, type Check } from "./check.ts";

/** Tries each persona's secret with a query that reads nothing, then checks the documents against the schema. */
export async function checkApi(gateway: Gateway, key: Key): Promise<Check[]> {
  const { config, env } = gateway;
  const tried = Object.entries(config.personas).map(async ([personaId, { api_auth: auth }]) => {
    if (!auth || !covers(key, "personas", personaId)) return [];
    const report = about(`persona ${personaId}`);
    try {
      const client = createClient({ url: config.settings.raindrop_graphql_url, personaId, auth }, env);
      await client.request(PING, {}).catch(unlessRefusedQuery);
      return [
        { personaId, client, check: report.pass("API secret", `${auth.secret} is set, and Raindrop accepts it.`) },
      ];
    } catch (error) {
      return [
        { personaId, check: report.fail("API secret", toGuideError(error).message, fixFor(toGuideError(error))) },
      ];
    }
  });
  const personas: { personaId: string; check: Check; client?: Client }[] = (await Promise.all(tried)).flat();
  const working = personas.filter(({ client }) => client);
  // A schema can differ by role, and the service account's is the widest.
  const client = (working.find(({ personaId }) => personaId === "service") ?? working[0])?.client;
  return [...personas.map(({ check }) => check), ...(client ? await checkDocuments(gateway, client) : [])];
}

/** A server that turns a query down has at least let the persona in. */
function unlessRefusedQuery(error: unknown): undefined {
  if (toGuideError(error).code !== "GRAPHQL_OPERATION_ERROR") throw error;
  return undefined;
}

function fixFor({ code }: GuideError): string {
  const what = code === "GRAPHQL_TRANSPORT_ERROR" ? "raindrop_graphql_url in settings.yaml" : "the secret in .env";
  return `Correct ${what}, then serve or deploy again.`;
}

async function schemaOf(client: Client): Promise<GraphQLSchema | undefined> {
  try {
    const reply: unknown = await client.request(INTROSPECTION, {});
    return buildClientSchema(reply as IntrospectionQuery, { assumeValid: true });
  } catch {
    return undefined;
  }
}

async function checkDocuments({ config }: Gateway, client: Client): Promise<Check[]> {
  const report = about("graphql");
  const schema = await schemaOf(client);
  if (!schema)
    return [report.info("schema", "The tenant gave no schema (is introspection off?), so no document was checked.")];
  const strings = createStrings(config.strings);
  return namesIn(config.strings, "graphql").map((name) => {
    const errors = validate(schema, readOperation(strings.graphql(name).value).document);
    if (errors.length === 0) return report.pass(name, "Fits the tenant's schema.");
    const fix = `Set graphql.${name} in strings.yaml to a document that fits.`;
    return report.fail(name, errors.map(({ message }) => message).join(" "), fix);
  });
}
