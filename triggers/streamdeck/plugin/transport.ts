/** How the plugin reaches the gateway. */
import { request as http } from "node:http";
import { request as https } from "node:https";
import { text } from "node:stream/consumers";
import WebSocket from "ws";
import { parseJson } from "../../../core/data.ts";
import { systemCode } from "../../../core/errors.ts";
import { couldBeKey } from "../../../core/ids.ts";
import { LIMITS } from "../../../core/limits.ts";
import { joinUrl, originOf } from "../../../core/urls.ts";
import type { Call, Line, Reply, Transport } from "../../common/client.ts";
import { answerLost, Problem, unreachable } from "../../common/problem.ts";

/** A press that can't leave within this is dropped, since it would land too late to be wanted. */
const CONNECT_MS = 5_000;
const LISTING_MS = 10_000;
/** TCP probes after this much silence find a link that died during a run. */
const PROBE_MS = 5_000;

export interface Caller {
  url: string;
  key: string;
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

/** Each call has its own connection: a kept one may have died unnoticed, and a press gets only one try. */
function send(caller: Caller, { path, body, headers }: Call): Promise<Reply> {
  return new Promise((resolve, reject) => {
    const problem = setUpProblem(caller);
    if (problem) return reject(problem);
    const url = new URL(joinUrl(caller.url, path));
    const isSecure = url.protocol === "https:";
    let connected = false;
    const fail = (error: unknown): void => {
      clearTimeout(timer);
      const code = systemCode(error);
      const cause = code === undefined || code === "ABORT_ERR" ? "timed out" : code;
      reject(body && connected ? answerLost() : unreachable(url.origin, cause));
    };
    const request = (isSecure ? https : http)(url, {
      method: body ? "POST" : "GET",
      headers: {
        ...headers,
        Authorization: `Bearer ${caller.key}`,
        ...(body && { "Content-Type": "application/json" }),
      },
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
      const {
        statusCode: status = 0,
        headers: { date },
      } = response;
      text(response).then((answer) => resolve({ status, date, body: parseJson(answer) }), fail);
    });
    request.end(body && JSON.stringify(body));
  });
}

function dial(caller: Caller, path: string, onText: (text: string) => void, onClose: () => void): Line {
  const problem = setUpProblem(caller);
  if (problem) throw problem;
  const socket = new WebSocket(joinUrl(caller.url, path), { headers: { Authorization: `Bearer ${caller.key}` } });
  socket.on("message", (frame) => onText(String(frame)));
  socket.on("error", onClose).on("close", onClose);
  // Unreferenced, so that the process ends when the Stream Deck app closes its socket.
  socket.on("upgrade", (response) => response.socket.unref());
  return { send: (frame) => socket.send(frame), close: () => socket.terminate() };
}

export function transportTo(caller: Caller): Transport {
  return {
    origin: originOf(caller.url) ?? "",
    mayResend: false,
    send: (call) => send(caller, call),
    dial: (...rest) => dial(caller, ...rest),
  };
}
