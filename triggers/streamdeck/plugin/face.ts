/** What a key says while no press is showing on it. */
import { own } from "../../../core/data.ts";
import type { Knowledge } from "../../common/knowledge.ts";
import { AUTOMATIC, isCueKind, type KeySettings, type Kind } from "../settings.ts";
import { cueFace } from "./cue-face.ts";
import { type Face, hostStatus, linkStatus, RUNNING, type Status, warning } from "./status.ts";
import { currentHost, keyHost, runHost } from "./target.ts";

function runStatus(settings: KeySettings, chosen: string, known: Knowledge): Status {
  if (!settings.action) return warning("Pick action");
  const action = known.actions?.find(({ id }) => id === settings.action);
  if (!action) return warning("No action");
  if (!action.allowed) return warning("Not allowed");
  if (settings.persona ? !own(known.personas ?? {}, settings.persona) : action.needs_persona) {
    return warning("Pick persona");
  }
  const host = runHost(settings, chosen, known);
  if (known.runs.some((run) => run.action_id === action.id && run.browser_host_id === (host ?? null))) return RUNNING;
  if (action.kind === "api") return { tone: "ready", note: "API" };
  return hostStatus(host, known, { tone: "ready", note: host ?? "" });
}

function switchStatus({ host }: KeySettings, chosen: string, known: Knowledge): Status {
  const inUse: Status = { tone: "chosen", note: "In use" };
  const spare: Status = { tone: "ready", note: "Switch" };
  if (host === AUTOMATIC) return chosen ? spare : inUse;
  const current = currentHost(chosen, known);
  const isInUse = !host || host === current;
  const status = hostStatus(host || current, known, isInUse ? inUse : spare);
  return host && isInUse && status.tone === "offline" ? { tone: "offline", note: "In use, offline" } : status;
}

function statusOf(kind: Kind, settings: KeySettings, chosen: string, known: Knowledge): Status {
  if (kind === "run") return runStatus(settings, chosen, known);
  if (kind === "switch") return switchStatus(settings, chosen, known);
  const host = keyHost(settings, chosen, known);
  return hostStatus(host, known, { tone: "ready", note: host ?? "" });
}

function labelOf(kind: Kind, { action, host }: KeySettings, chosen: string, known: Knowledge): string {
  if (kind === "run") return action.replace(/[-_]/g, " ") || "Run";
  if (kind === "stop") return "Stop";
  return host === AUTOMATIC ? "Automatic" : host || (currentHost(chosen, known) ?? "Machine");
}

/** `settings` is undefined when this release can't read them. `chosen` is the machine that a Switch key chose. */
export function restingFace(kind: Kind, settings: KeySettings | undefined, chosen: string, known: Knowledge): Face {
  if (!settings) return { kind, label: "Unknown settings", ...warning("Upgrade") };
  if (isCueKind(kind)) return cueFace(kind, settings, keyHost(settings, chosen, known), known);
  const label = settings.label.trim() || labelOf(kind, settings, chosen, known);
  return { kind, label, ...(linkStatus(known) ?? statusOf(kind, settings, chosen, known)) };
}
