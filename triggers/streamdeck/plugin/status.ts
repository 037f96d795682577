/** What any kind of key can show. */
import { own } from "../../../core/data.ts";
import type { Knowledge } from "../../common/knowledge.ts";
import type { Kind } from "../settings.ts";

export type Tone = "ready" | "cued" | "spare" | "chosen" | "running" | "done" | "failed" | "offline" | "warning";

export interface Status {
  tone: Tone;
  /** The key's bottom line. */
  note: string;
}

export interface Face extends Status {
  kind: Kind;
  label: string;
}

export const RUNNING: Status = { tone: "running", note: "Running" };

export function warning(note: string): Status {
  return { tone: "warning", note };
}

export function hostStatus(id: string | undefined, known: Knowledge, ready: Status): Status {
  if (id === undefined) return warning("No machine");
  const host = own(known.hosts?.browser_hosts ?? {}, id);
  if (!host) return warning("No machine");
  return host.online ? ready : { tone: "offline", note: "Offline" };
}

/** What every key says instead of news that may be out of date. */
export function linkStatus({ problem, hosts, link }: Knowledge): Status | undefined {
  if (problem) return warning(problem.reason);
  return hosts && link !== "connecting" ? undefined : { tone: "ready", note: "Connecting" };
}
