import type { Envelope } from "../core/envelope.ts";
import { type Log, logRun } from "../core/log.ts";
import { warningsOf } from "../core/warnings.ts";

export type Subject = "gateway" | "browser" | "tab" | "picture" | "files";

/** What the agent tells its user. */
export interface Reporter {
  status(subject: Subject, text: string): void;
  /** Called as a run starts, and as it ends. */
  run(envelope: Envelope): void;
}

/** Plain lines for a person, a state only when it changes; JSON lines for a machine. */
export function createReporter(print: (line: string) => void, log: Log): Reporter {
  const shown = new Map<Subject, string>();
  const say = (label: string, text: string): void =>
    print(`${new Date().toTimeString().slice(0, 8)}  ${label.padEnd(8)} ${text}`);
  return {
    status(subject, text) {
      if (shown.get(subject) !== text) say(subject, text);
      shown.set(subject, text);
    },
    run(envelope) {
      const { status, action_id, duration_ms, error_code, message } = envelope;
      logRun(envelope, log);
      if (status === "success") say("done", `${action_id} in ${duration_ms} ms`);
      if (status === "error") say("FAILED", `${action_id}: ${error_code}. ${message}`);
      for (const warning of warningsOf(envelope)) say("warning", warning);
    },
  };
}
