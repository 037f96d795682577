/** What a playbook's keys say while no press is showing on them. */
import type { Playhead } from "../../../core/playhead.ts";
import { type Knowledge, playheadOf } from "../../common/knowledge.ts";
import { outcomeOf } from "../../common/outcome.ts";
import type { CueKind, KeySettings } from "../settings.ts";
import { type Face, hostStatus, linkStatus, RUNNING, type Status, warning } from "./status.ts";

const ready = (note: string): Status => ({ tone: "ready", note });
/** For a key whose press would do nothing now. */
const spare = (note: string): Status => ({ tone: "spare", note });

function nextStatus({ state, next, cues, last }: Playhead, host: string | undefined, known: Knowledge): Status {
  if (state === "running") return RUNNING;
  if (!next) return spare(`${cues.length} of ${cues.length}`);
  if (state === "blocked") return warning("Retry or Skip");
  const cued: Status = { tone: "cued", note: `${next.number} of ${cues.length}` };
  const status: Status = state === "failed" && last ? { tone: "failed", note: outcomeOf(last.run).reason } : cued;
  const needsNoBrowser = !next.action_id || known.actions?.find(({ id }) => id === next.action_id)?.kind === "api";
  return needsNoBrowser ? status : hostStatus(host, known, status);
}

function moveStatus(kind: CueKind, settings: KeySettings, { state, next, cues, has_reset }: Playhead): Status {
  const place = next?.number ?? cues.length + 1;
  if (state === "running") return spare("Wait");
  if (kind === "back") return place > 1 ? ready(`To cue ${place - 1}`) : spare("At the top");
  if (kind === "skip") return next ? ready(`Cue ${place}`) : spare("The end");
  if (kind === "retry") return state === "failed" || state === "blocked" ? ready(`Cue ${place}`) : spare("No failure");
  if (kind === "reset") return ready(has_reset ? "Clean up" : "To the top");
  return cues[Number(settings.cue) - 1] ? ready(`To cue ${settings.cue}`) : warning("No such cue");
}

function statusOf(kind: CueKind, settings: KeySettings, host: string | undefined, known: Knowledge): Status {
  if (known.playbooks === null) return warning("Old gateway");
  if (!known.playbooks?.length) return warning("No playbook");
  const listed = hostStatus(host, known, ready("Start"));
  if (listed.tone === "warning") return listed;
  const playhead = playheadOf(known, host);
  if (kind === "start") {
    if (!settings.playbook) return warning("Pick playbook");
    if (!known.playbooks.some(({ id }) => id === settings.playbook)) return warning("No playbook");
    return playhead?.playbook_id === settings.playbook ? { tone: "chosen", note: "Start again" } : ready("Start");
  }
  if (kind === "jump" && !settings.cue) return warning("Pick cue");
  if (!playhead) return ready("Connecting");
  if (playhead.state === "idle") return spare("Not started");
  return kind === "next" ? nextStatus(playhead, host, known) : moveStatus(kind, settings, playhead);
}

function labelOf(kind: CueKind, settings: KeySettings, host: string | undefined, known: Knowledge): string {
  const playhead = playheadOf(known, host);
  const name = kind.replace(/^./, (first) => first.toUpperCase());
  if (kind === "next") return playhead?.state === "ended" ? "The end" : (playhead?.next?.title ?? name);
  if (settings.label.trim()) return settings.label.trim();
  if (kind === "start") return known.playbooks?.find(({ id }) => id === settings.playbook)?.title ?? name;
  return (kind === "jump" && playhead?.cues[Number(settings.cue) - 1]?.title) || name;
}

export function cueFace(kind: CueKind, settings: KeySettings, host: string | undefined, known: Knowledge): Face {
  const status = linkStatus(known) ?? statusOf(kind, settings, host, known);
  return { kind, label: labelOf(kind, settings, host, known), ...status };
}
