/** How the plugin reaches the gateway. */
import type { Socket } from "node:net";
import { text } from "node:stream/consumers";
import WebSocket from "ws";
import { variableFor } from "../../../core/env.ts";
import { messageOf, systemCode } from "../../../core/errors.ts";
import { couldBeKey } from "../../../core/ids.ts";
import { LIMITS } from "../../../core/limits.ts";
import { joinUrl, originOf } from "../../../core/urls.ts";
import { type Route, requestBy, routeTo } from "../../../network/route.ts";
import { isUntrusted } from "../../../network/trust.ts";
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
  proxy?: string;
  caFile?: string;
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

/** Throws a Problem if there is no point in calling. */
function routeFor(caller: Caller): Route {
  const problem = setUpProblem(caller);
  if (problem) throw problem;
  const { url, key, proxy, caFile } = caller;
  try {
    return routeTo(url, key, { proxy, env: { ...process.env, ...(caFile && { [variableFor("ca_file")]: caFile }) } });
  } catch (error) {
    throw new Problem("Set up", messageOf(error));
  }
}

function neverSent(origin: string, error: unknown): Problem {
  const code = systemCode(error);
  if (!isUntrusted(error)) return unreachable(origin, code === undefined || code === "ABORT_ERR" ? "timed out" : code);
  const fix = "If your network inspects connections, give your company's CA file under Gateway.";
  return new Problem("Not trusted", `The certificate of ${origin} is not trusted (${code}). ${fix}`);
}

/** Through a proxy, a socket is handed over once its tunnel is open. */
function whenOpen(socket: Socket, listener: () => void): void {
  if ("encrypted" in socket) socket.once("secureConnect", listener);
  else if (socket.connecting) socket.once("connect", listener);
  else listener();
}

function send(caller: Caller, { path, body, headers }: Call): Promise<Reply> {
  return new Promise((resolve, reject) => {
    const request = requestBy(routeFor(caller), joinUrl(caller.url, path), {
      method: body ? "POST" : "GET",
      headers: { ...headers, ...(body && { "Content-Type": "application/json" }) },
      signal: AbortSignal.timeout(body ? LIMITS.answerMs : LISTING_MS),
    });
    let connected = false;
    const fail = (error: unknown): void => {
      clearTimeout(timer);
      reject(body && connected ? answerLost() : neverSent(originOf(caller.url) ?? "", error));
      request.destroy();
    };
    const timer = setTimeout(() => fail(new Error("no connection")), CONNECT_MS);
    request.on("proxyConnect", ({ statusCode }: { statusCode: number }) => {
      if (statusCode === 200) return;
      const fix = "Check its address, user and password under Gateway.";
      reject(new Problem("Proxy", `The proxy turned the plugin away (HTTP ${statusCode}). ${fix}`));
    });
    request.on("error", fail).on("socket", (socket) =>
      whenOpen(socket, () => {
        connected = true;
        clearTimeout(timer);
        socket.setKeepAlive(true, PROBE_MS);
      }),
    );
    request.on("response", (response) => {
      const { statusCode: status = 0, headers } = response;
      text(response).then((answer) => resolve({ status, date: headers.date, text: answer }), fail);
    });
    request.end(body && JSON.stringify(body));
  });
}

function dial(caller: Caller, path: string, onText: (text: string) => void, onClose: () => void): Line {
  const route = routeFor(caller);
  const socket = new WebSocket(joinUrl(caller.url, path), route);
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
