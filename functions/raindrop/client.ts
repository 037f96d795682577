import { GraphQLClient } from "graphql-request";
import { type Data, own } from "../../core/data.ts";
import { type Environment, readEnv } from "../../core/env.ts";
import { GuideError } from "../../core/errors.ts";
import { LIMITS } from "../../core/limits.ts";
import { retry } from "../../core/retry.ts";
import { seconds, withTimeout } from "../../core/timing.ts";
import { USER_AGENT } from "../../core/version.ts";
import { readOperation, type Variable } from "../../strings/documents.ts";
import type { Named } from "../../strings/index.ts";
import type { ApiAccess } from "../press.ts";
import { didNothing } from "./effect.ts";
import { type Call, type Reply, readReply, retryDelay, transportError } from "./reply.ts";

export interface Client {
  /** Sends the variables that the document declares, and no others. Throws only GuideErrors. */
  request(document: Named, variables: Data): Promise<Data>;
}

export interface ClientOptions {
  /** Once it aborts, nothing more is sent. A mutation already sent is waited for, so that its effect is known. */
  signal?: AbortSignal;
  timeoutMs?: number;
  onRequest?(): void;
  onMutated?(operation: string, result: Data): void;
}

/** The one client. It acts as one persona. */
export function createClient(access: ApiAccess, env: Environment, options: ClientOptions = {}): Client {
  const secret = secretOf(access, env);
  const { header, cookie, secret: secretName } = access.auth;
  const credential: Record<string, string> = cookie
    ? { Cookie: `${cookie}=${secret}` }
    : { [header ?? "Authorization"]: header ? secret : `Bearer ${secret}` };
  // A Worker sends none by itself, and firewalls turn such requests away.
  const headers = { "User-Agent": USER_AGENT, ...credential };
  const { timeoutMs = LIMITS.graphqlMs } = options;

  const send = async ({ name, value: source }: Named, offered: Data, timeout: AbortSignal): Promise<Data> => {
    options.signal?.throwIfAborted();
    const { isMutation, variables } = readOperation(source);
    const call: Call = { operation: name, isMutation, personaId: access.personaId, secretName, secret };
    const signal = options.signal && !isMutation ? AbortSignal.any([timeout, options.signal]) : timeout;
    let delay: number | undefined;
    const attempt = async (): Promise<Data> => {
      const reply = await post(access.url, headers, source, declared(variables, offered), signal);
      delay = reply ? retryDelay(reply) : 0;
      if (reply) return readReply(call, reply);
      if (!isMutation) options.signal?.throwIfAborted();
      const late = `did not answer in ${seconds(timeoutMs)}`;
      throw transportError(call, timeout.aborted ? late : "could not be reached, or its reply was cut off");
    };
    options.onRequest?.();
    const data = await retry(attempt, {
      attempts: isMutation ? 1 : 3,
      firstMs: 200,
      maxMs: 1_000,
      budgetMs: timeoutMs,
      waitAfter: () => (signal.aborted ? undefined : delay),
      signal: options.signal,
    });
    if (isMutation && Object.values(data).some((result) => !didNothing(result))) options.onMutated?.(name, data);
    return data;
  };
  return {
    request: (document, offered) => withTimeout(timeoutMs, "late", (timeout) => send(document, offered, timeout)),
  };
}

function secretOf({ auth, personaId }: ApiAccess, env: Environment): string {
  const secret = readEnv(env, auth.secret);
  if (secret && (auth.cookie ? /^[ -:<-~]+$/ : /^[ -~]+$/).test(secret)) return secret;
  const problem = secret ? "has a character that a header can't carry" : "is not set";
  const fix = "Put it in .env in the config folder, then serve or deploy again. Plain wrangler reads .dev.vars.";
  throw new GuideError("PERSONA_ERROR", `The secret ${auth.secret} of the persona "${personaId}" ${problem}. ${fix}`);
}

/** Undefined if no whole reply came. */
async function post(
  url: string,
  headers: Record<string, string>,
  source: string,
  variables: Data,
  signal: AbortSignal,
): Promise<Reply | undefined> {
  let reply: Reply | undefined;
  const keepReply = async (input: RequestInfo | URL, init?: RequestInit): Promise<Response> => {
    const response = await fetch(input, { ...init, signal, redirect: "manual" });
    reply = { status: response.status, headers: response.headers, body: await response.text() };
    return new Response(reply.body, response);
  };
  // The library's errors quote the variables and the reply, and it refuses some sound replies, such as one with
  // `"errors": null`. So it makes the request, and the reply is judged as it came.
  await new GraphQLClient(url, { headers, fetch: keepReply }).rawRequest(source, variables).catch(() => undefined);
  return reply;
}

/** Ids are text to us, and an override may declare them as numbers; YAML gives numbers where text is declared. */
function fit(value: unknown, type: string): unknown {
  if (Array.isArray(value)) return value.map((item) => fit(item, type));
  if (type === "String" && (typeof value === "number" || typeof value === "boolean")) return String(value);
  const isNumber = (type === "Int" || type === "Float") && typeof value === "string" && /^-?\d+(\.\d+)?$/.test(value);
  return isNumber ? Number(value) : value;
}

function declared(variables: Variable[], offered: Data): Data {
  return Object.fromEntries(variables.map(({ name, type }) => [name, fit(own(offered, name), type)]));
}
