/** What became of a press, in the words that every trigger uses. */
import { own } from "../../core/data.ts";
import type { Envelope } from "../../core/envelope.ts";
import type { Refusal } from "../../core/playhead.ts";
import { warningsOf } from "../../core/warnings.ts";
import { glanceAt } from "./glance.ts";
import { CODE_WORDS, type Problem } from "./problem.ts";

export const STATE_WORDS = {
  ready: "Ready",
  running: "Running",
  done: "Done",
  warned: "Done, but look",
  failed: "Failed",
  stopped: "Stopped",
  refused: "Nothing ran",
  /** The second half of a double press, which is no failure. */
  ignored: "Not now",
  unsent: "Not sent",
  unknown: "Outcome unknown",
};
export type State = keyof typeof STATE_WORDS;

export interface Outcome {
  state: State;
  /** Fits on a key. */
  reason: string;
  /** Reads at a glance on a phone. */
  glance: string;
  /** The whole cause and fix, or the warnings. Empty if there is no more to say. */
  message: string;
  envelope?: Envelope;
}

const REFUSALS: Record<Refusal, [state: State, reason: string, glance?: string]> = {
  running: ["ignored", "Running", "Something is still running"],
  too_soon: ["ignored", "Pressed twice", "Only the first press counts"],
  not_started: ["refused", "Not started", "Start a playbook first"],
  stale: ["refused", "Cue moved", "The cue had moved: look, then press again"],
  changed: ["refused", "Changed", "The playbook has changed"],
  blocked: ["refused", "Retry or Skip", "Look at the screen, then Retry or Skip"],
  ended: ["refused", "The end", "That was the last cue"],
  nothing_to_retry: ["refused", "No failure", "No cue has failed"],
  missing_value: ["refused", "Needs a cue"],
};

export function plainly(state: State, glance: string): Outcome {
  return { state, reason: STATE_WORDS[state], glance, message: "" };
}

/** A browser action's result is on the big screen. One that ran in the API has nowhere else to be seen. */
function successOf({ action_id, browser_host_id, duration_ms, result }: Envelope): string {
  if (action_id === null) return "";
  const ms = duration_ms ?? 0;
  const took = ms < 1_000 ? `${Math.round(ms)} ms` : `${(ms / 1_000).toFixed(1)} s`;
  if (browser_host_id !== null) return `On ${browser_host_id}, in ${took}.`;
  const facts = Object.entries(result ?? {}).filter(([, value]) => typeof value !== "object");
  return facts.map(([name, value]) => `${name}: ${value}`).join(" · ") || `In ${took}.`;
}

function failureOf(envelope: Envelope): Outcome {
  const { error_code, details } = envelope;
  const code = error_code ?? "UNHANDLED_EXCEPTION";
  const told = envelope.message ?? STATE_WORDS.failed;
  const ending = code === "ACTION_CANCELLED" ? "stopped" : code === "OUTCOME_UNKNOWN" ? "unknown" : "failed";
  const conflict = code === "PLAYBOOK_CONFLICT" ? own(REFUSALS, String(details?.reason)) : undefined;
  const [state, reason, glance = glanceAt(told)] = conflict ?? [ending, ...CODE_WORDS[code]];
  const partly = details?.partial === true ? ["Part of it had already run."] : [];
  return { state, reason, glance, message: [told, ...partly, ...warningsOf(envelope)].join(" "), envelope };
}

export function outcomeOf(envelope: Envelope): Outcome {
  if (envelope.status === "error") return failureOf(envelope);
  if (envelope.status === "pending") {
    return { ...plainly("running", envelope.browser_host_id ? `On ${envelope.browser_host_id}.` : ""), envelope };
  }
  const message = warningsOf(envelope).join(" ");
  if (message) return { ...plainly("warned", glanceAt(message)), message, envelope };
  return { ...plainly("done", successOf(envelope)), envelope };
}

/** Of a press that the gateway didn't answer. */
export function outcomeOfProblem({ code, reason, message }: Problem): Outcome {
  const glance = (code && CODE_WORDS[code][1]) ?? glanceAt(message);
  return { state: code === "OUTCOME_UNKNOWN" ? "unknown" : "unsent", reason, glance, message };
}
