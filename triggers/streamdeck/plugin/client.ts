/** The plugin's side of the gateway's HTTP interface. Nothing here retries, follows a redirect or logs. */

import { request as http } from "node:http";
import { request as https } from "node:https";
import { text } from "node:stream/consumers";
import type * as z from "zod";
import { type Data, parseJson } from "../../../core/data.ts";
import { envelopeSchema } from "../../../core/envelope.ts";
import { systemCode } from "../../../core/errors.ts";
import { couldBeKey } from "../../../core/ids.ts";
import { LIMITS } from "../../../core/limits.ts";
import { joinUrl, originOf } from "../../../core/urls.ts";
import { warningsOf } from "../../../core/warnings.ts";
import { Problem, refusal } from "./problem.ts";

/** A press that can't leave within this is dropped, since it would land too late to be wanted. */
const CONNECT_MS = 5_000;
const LISTING_MS = 10_000;
/** TCP probes after this much silence find a link that died during a run. */
const PROBE_MS = 5_000;

export interface Caller {
  url: string;
  key: string;
}

interface Reply {
  status: number;
  body: unknown;
}

/** Why there is no point in calling, if so. */
function setUpProblem({ url, key }: Caller): Problem | undefined {
  if (!url || !key) return new Problem("Set up", "Enter the gateway's URL and a key from `guide key create`.");
  if (!originOf(url) || /[?#@]/.test(url)) {
    return new Problem("Wrong URL", "The URL is wrong. Give the gateway's address alone, as https://demo.example.");
  }
  if (couldBeKey(key)) return undefined;
  return new Problem("Wrong key", "The key is wrong. Paste it as `guide key create` printed it.");
}

function unreachable(url: string, error: unknown): Problem {
  const code = systemCode(error);
  const cause = code === undefined || code === "ABORT_ERR" ? "timed out" : code;
  const fix = "Check the URL and the network, and that the gateway is served or deployed.";
  return new Problem("No gateway", `Nothing answered at ${originOf(url)} (${cause}). ${fix}`);
}

function outcomeUnknown(): Problem {
  return refusal("OUTCOME_UNKNOWN", "The press was sent, but no outcome came back. Look before you press again.");
}

/** Each call has its own connection: a kept one may have died unnoticed, and a press gets only one try. */
function send(caller: Caller, path: string, body?: Data): Promise<Reply> {
  return new Promise((resolve, reject) => {
    const problem = setUpProblem(caller);
    if (problem) return reject(problem);
    const url = new URL(joinUrl(caller.url, path));
    const isSecure = url.protocol === "https:";
    let connected = false;
    const fail = (error: unknown): void => {
      clearTimeout(timer);
      reject(body && connected ? outcomeUnknown() : unreachable(caller.url, error));
    };
    const request = (isSecure ? https : http)(url, {
      method: body ? "POST" : "GET",
      headers: { Authorization: `Bearer ${caller.key}`, ...(body && { "Content-Type": "application/json" }) },
      agent: false,
      signal: AbortSignal.timeout(body ? LIMITS.answerMs : LISTING_MS),
    });
    const timer = setTimeout(() => request.destroy(new Error("no connection")), CONNECT_MS);
    request.on("error", fail).on("socket", (socket) => {
      socket.once(isSecure ? "secureConnect" : "connect", () => {
        connected = true;
        clearTimeout(timer);
        socket.setKeepAlive(true, PROBE_MS);
      });
    });
    request.on("response", (response) => {
      text(response).then((answer) => resolve({ status: response.statusCode ?? 0, body: parseJson(answer) }), fail);
    });
    request.end(body && JSON.stringify(body));
  });
}

function problemIn({ status, body }: Reply, caller: Caller, wasPress: boolean): Problem {
  const { error_code, message, details } = envelopeSchema.safeParse(body).data ?? {};
  if (error_code) return refusal(error_code, [message ?? error_code, ...warningsOf({ details })].join(" "));
  const answered = `${originOf(caller.url)} answered (HTTP ${status}), but not as the gateway does.`;
  if (status < 500 && status !== 429) return new Problem("Wrong URL", `The URL is wrong: ${answered}`);
  // A proxy on the way can give up on a run that goes on.
  return wasPress ? outcomeUnknown() : new Problem("No gateway", `${answered} Check that it is running.`);
}

/** Rejects with a Problem. */
export async function list<T>(caller: Caller, path: string, schema: z.ZodType<T>): Promise<T> {
  const reply = await send(caller, path);
  const parsed = schema.safeParse(reply.body);
  if (!parsed.success) throw problemIn(reply, caller, false);
  return parsed.data;
}

/**
 * Sends one POST, with no Idempotency-Key so that the gateway joins a double press. Resolves with the run's warnings,
 * and rejects with a Problem.
 */
export async function post(caller: Caller, path: string, body: Data): Promise<string[]> {
  const reply = await send(caller, path, body);
  const envelope = envelopeSchema.safeParse(reply.body).data;
  if (envelope?.status !== "success") throw problemIn(reply, caller, true);
  return warningsOf(envelope);
}
