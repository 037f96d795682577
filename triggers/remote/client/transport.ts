/** How the page reaches the gateway that served it. */
import { FEED_PROTOCOL, KEY_PROTOCOL } from "../../../core/feed.ts";
import type { Call, Line, Reply, Transport } from "../../common/client.ts";
import { answerLost, unreachable } from "../../common/problem.ts";

/** How long a call that runs no action may take. */
const PROMPT_MS = 5_000;

async function send(key: string, { path, body, headers, signal }: Call): Promise<Reply> {
  try {
    const response = await fetch(path, {
      method: body ? "POST" : "GET",
      body: body && JSON.stringify(body),
      headers: { ...headers, Authorization: `Bearer ${key}`, ...(body && { "Content-Type": "application/json" }) },
      redirect: "error",
      signal: signal ?? AbortSignal.timeout(PROMPT_MS),
    });
    const date = response.headers.get("Date") ?? undefined;
    return { status: response.status, date, text: await response.text() };
  } catch {
    throw body ? answerLost() : unreachable(location.origin, "no connection");
  }
}

function dial(key: string, path: string, onText: (text: string) => void, onClose: () => void): Line {
  const socket = new WebSocket(location.origin.replace(/^http/, "ws") + path, [FEED_PROTOCOL, KEY_PROTOCOL + key]);
  socket.addEventListener("message", ({ data }) => onText(String(data)));
  socket.addEventListener("close", onClose);
  return socket;
}

/** A browser resends by itself when a kept-alive connection drops. */
export function transportWith(key: string): Transport {
  return {
    origin: location.origin,
    mayResend: true,
    send: (call) => send(key, call),
    dial: (...rest) => dial(key, ...rest),
  };
}
