/** Calls to the gateway that served the page. Each is sent once, and never throws. */
import type { Envelope } from "../../../core/envelope.ts";
import { stopwatch } from "../../../core/timing.ts";
import { recall } from "./memory.ts";

/** A proxy's error page counts as `lost`: it doesn't say what the gateway did. */
export type Reply<Body> = { kind: "ok"; body: Body } | { kind: "error"; envelope: Envelope } | { kind: "lost" };

/** How long a call that runs no action may take. */
const PROMPT_MS = 5_000;

/** How long a tap may take to reach the gateway, counting the second that a Date header can be behind. */
const TRAVEL_MS = 5_000;

let clock: { read: number; since: () => number } | undefined;

/** The time, by the gateway's clock, after which a tap made now is too late to be wanted. */
export function tapDeadline(): number | undefined {
  return clock && clock.read + clock.since() + TRAVEL_MS;
}

async function call<Body>(path: string, init: RequestInit, headers?: Record<string, string>): Promise<Reply<Body>> {
  const since = stopwatch();
  try {
    const response = await fetch(path, {
      ...init,
      headers: { ...headers, Authorization: `Bearer ${recall().key}` },
      redirect: "error",
    });
    const read = Date.parse(response.headers.get("Date") ?? "");
    // Only a prompt answer says much about the time.
    if (read && since() < PROMPT_MS) clock = { read, since };
    const body: unknown = await response.json();
    if (response.ok) return { kind: "ok", body: body as Body };
    const isEnvelope = typeof body === "object" && body !== null && "correlation_id" in body;
    return isEnvelope ? { kind: "error", envelope: body as Envelope } : { kind: "lost" };
  } catch {
    return { kind: "lost" };
  }
}

export function get<Body>(path: string): Promise<Reply<Body>> {
  return call(path, { signal: AbortSignal.timeout(PROMPT_MS) });
}

/** `crypto.randomUUID` is missing on a plain-http address. */
function newIdempotencyKey(): string {
  return Array.from(crypto.getRandomValues(new Uint8Array(16)), (byte) => byte.toString(16).padStart(2, "0")).join("");
}

/** A browser resends by itself when a kept-alive connection drops. The Idempotency-Key makes that harmless. */
export function post(path: string, body: object, signal = AbortSignal.timeout(PROMPT_MS)): Promise<Reply<Envelope>> {
  const headers = { "Content-Type": "application/json", "Idempotency-Key": newIdempotencyKey() };
  return call(path, { method: "POST", body: JSON.stringify(body), signal }, headers);
}
