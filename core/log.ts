import type { Data } from "./data.ts";
import type { Envelope } from "./envelope.ts";

export type Log = (event: string, fields: Data) => void;

export function logLine(event: string, fields: Data): string {
  return JSON.stringify({ time: new Date().toISOString(), event, ...fields });
}

export const log: Log = (event, fields) => console.log(logLine(event, fields));

/** One line as a run starts and one as it ends. Params, results and messages stay out: they hold users' data. */
export function logRun(envelope: Envelope, to: Log = log): void {
  const { action_id, browser_host_id, correlation_id, duration_ms, status, error_code } = envelope;
  const event = status === "pending" ? "run_started" : "run_finished";
  to(event, { action_id, browser_host_id, correlation_id, duration_ms, outcome: status, error_code });
}
