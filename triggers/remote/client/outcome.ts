/** What became of the last tap, in words. */
import type { Envelope } from "../../../core/envelope.ts";
import { warningsOf } from "../../../core/warnings.ts";
import { element, part } from "./dom.ts";
import type { Reply } from "./gateway.ts";

export const STATE_WORDS = {
  ready: "Ready",
  running: "Running",
  done: "Done",
  warned: "Done, but look",
  failed: "Failed",
  stopped: "Stopped",
  unsent: "Not sent",
  unknown: "Outcome unknown",
};

export interface Outcome {
  state: keyof typeof STATE_WORDS;
  subject?: string;
  message: string;
}

export const READY: Outcome = { state: "ready", message: "Tap an action to run it." };

const region = part("outcome", HTMLElement);
let shown: Outcome | undefined;

export function show(outcome: Outcome): void {
  shown = outcome;
  const { state, subject, message } = outcome;
  region.dataset.state = state;
  region.replaceChildren(
    element("span", { class: "mark", "aria-hidden": "true" }),
    element("b", {}, STATE_WORDS[state], subject && `: ${subject}`),
    element("p", {}, message),
  );
}

export function isShowing(outcome: Outcome): boolean {
  return shown === outcome;
}

export function unsent(subject: string): Outcome {
  const message = "The phone is offline, or the gateway is down. Nothing ran, and nothing is queued.";
  return { state: "unsent", subject, message };
}

/** A browser action's result is on the big screen. One that ran in the API has nowhere else to be seen. */
function successMessage({ browser_host_id, duration_ms, result }: Envelope): string {
  const ms = duration_ms ?? 0;
  const took = ms < 1_000 ? `${Math.round(ms)} ms` : `${(ms / 1_000).toFixed(1)} s`;
  if (browser_host_id !== null) return `On ${browser_host_id}, in ${took}.`;
  const facts = Object.entries(result ?? {}).filter(([, value]) => typeof value !== "object");
  return facts.map(([name, value]) => `${name}: ${value}`).join(" · ") || `In ${took}.`;
}

export function outcomeOf(subject: string, reply: Reply<Envelope>): Outcome {
  if (reply.kind === "ok") {
    const warnings = warningsOf(reply.body);
    if (warnings.length > 0) return { state: "warned", subject, message: warnings.join(" ") };
    return { state: "done", subject, message: successMessage(reply.body) };
  }
  if (reply.kind === "lost") {
    return { state: "unknown", subject, message: "No answer came back. Look at the screen before you tap again." };
  }
  const { error_code, message } = reply.envelope;
  const state = error_code === "ACTION_CANCELLED" ? "stopped" : error_code === "OUTCOME_UNKNOWN" ? "unknown" : "failed";
  return { state, subject, message: [message ?? "", ...warningsOf(reply.envelope)].join(" ") };
}
