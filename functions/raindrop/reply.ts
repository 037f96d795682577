/** Tells what a tenant's reply means. Nothing of a reply is passed on but its GraphQL errors' messages. */
import * as z from "zod";
import { type Data, isData, parseJson } from "../../core/data.ts";
import { GuideError } from "../../core/errors.ts";

export interface Reply {
  status: number;
  headers: Headers;
  body: string;
}

const graphqlErrors = z
  .array(z.object({ message: z.string(), extensions: z.object({ code: z.unknown().optional() }).nullish() }))
  .min(1);

/** Hasura answers a bad token with HTTP 200 and one of these. */
const AUTH_CODES: unknown[] = [
  "invalid-jwt",
  "jwt-invalid-claims",
  "jwt-missing-role-claims",
  "invalid-headers",
  "access-denied",
  "UNAUTHENTICATED",
];

export interface Call {
  operation: string;
  isMutation: boolean;
  personaId: string;
  secretName: string;
  /** Removed from messages, in case the server repeats it. */
  secret: string;
}

export function transportError({ operation, isMutation }: Call, problem: string, details?: Data): GuideError {
  const doubt = isMutation ? " The change may have been made, and was not tried again." : "";
  const message = `${operation}: the Raindrop API ${problem}.${doubt} Check the tenant, and raindrop_graphql_url.`;
  return new GuideError("GRAPHQL_TRANSPORT_ERROR", message, { operation, ...details });
}

/** The reply's data, or the error that it amounts to. */
export function readReply(call: Call, { status, body }: Reply): Data {
  const json = parseJson(body);
  const errors = graphqlErrors.safeParse(isData(json) ? json.errors : undefined).data ?? [];
  const messages = errors.slice(0, 10).map(({ message }) => message.replaceAll(call.secret, "[secret]").slice(0, 500));
  const details = { operation: call.operation, http_status: status, errors: messages };
  if (status === 401 || status === 403 || errors.some(({ extensions }) => AUTH_CODES.includes(extensions?.code))) {
    const said = messages.length > 0 ? messages.join("; ") : `HTTP ${status}`;
    const message = `Raindrop refused the persona "${call.personaId}" (${said}). Check the secret ${call.secretName}.`;
    throw new GuideError("AUTH_ERROR", message, details);
  }
  if (messages.length > 0) {
    throw new GuideError("GRAPHQL_OPERATION_ERROR", `${call.operation} failed: ${messages.join("; ")}`, details);
  }
  const isClean = isData(json) && (!json.errors || (Array.isArray(json.errors) && json.errors.length === 0));
  if (status >= 200 && status < 300 && isClean && isData(json.data)) return json.data;
  const what = status >= 300 && status < 400 ? "a redirect, which is never followed" : "no GraphQL reply";
  throw transportError(call, `answered HTTP ${status} with ${what}`, { http_status: status });
}

/** How long a 429 or 5xx asks us to wait; undefined for any other status. */
export function retryDelay({ status, headers }: Reply): number | undefined {
  if (status !== 429 && status < 500) return undefined;
  const after = headers.get("Retry-After") ?? "0";
  return Math.max(0, (/^[\d.]+$/.test(after) ? Number(after) * 1_000 : Date.parse(after) - Date.now()) || 0);
}
