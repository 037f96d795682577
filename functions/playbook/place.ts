/** Where a host is in a playbook, and the rules that move it. Nothing here touches storage or runs anything. */
import { canonicalJson, type Data, own } from "../../core/data.ts";
import type { Envelope } from "../../core/envelope.ts";
import { GuideError } from "../../core/errors.ts";
import { type Cue, type Playbook, savedNamesIn, titleOf, viewsOf } from "../../core/playbooks.ts";
import type { Playhead, Refusal } from "../../core/playhead.ts";

export interface Place {
  playbookId: string;
  /** As the triggers were last shown it, which a deploy may since have changed. */
  playbook: Playbook;
  /** The coming cue, from 0. At the end it is their number. */
  position: number;
  values: Record<string, string>;
  saved: Data;
  startedAt: number;
  running?: Running;
  last?: Running & { run: Envelope; blocks: boolean };
  /** A deploy has put another cue here, and no Next has been told so yet. */
  isUnseen?: boolean;
  /** The reset cues that have run, so that a second try at a reset doesn't repeat them. */
  resetDone: string[];
}

export interface Running {
  runId: string;
  cue: Cue;
  personaId: string | null;
  isReset: boolean;
}

/** Well under the 2 MB that a stored value can be. */
const MOST_SAVED = 500_000;

export function refuse(reason: Refusal, message: string): GuideError {
  return new GuideError("PLAYBOOK_CONFLICT", `${message} Nothing ran.`, { reason });
}

export function nameOf({ cues }: Playbook, position: number): string {
  const cue = cues[position];
  return cue ? `cue ${position + 1}, "${titleOf(cue)}"` : "the end";
}

export function moveTo(place: Place, position: number): Place {
  return { ...place, position, last: undefined, isUnseen: undefined };
}

/** Whether the coming cue is one that has just failed. */
export function hasFailed({ last }: Place): boolean {
  return last !== undefined && !last.isReset && last.run.status === "error";
}

export function failureBlocks(place: Place): boolean {
  return hasFailed(place) && place.last?.blocks === true;
}

/** Its notes may be corrected without making it another cue. */
function identityOf(cue: Cue | undefined): string {
  return canonicalJson({ ...cue, notes: undefined });
}

/** The place in a playbook that a deploy has changed: at the same cue, wherever that is now. */
export function adopt(place: Place, playbook: Playbook): Place {
  const { position } = place;
  const coming = identityOf(place.playbook.cues[position]);
  const placesIn = ({ cues }: Playbook): number[] =>
    cues.flatMap((cue, index) => (identityOf(cue) === coming ? index : []));
  const [before, now] = [placesIn(place.playbook), placesIn(playbook)];
  // Of cues that are alike, it is the one with as many before it.
  const found = before.length === now.length ? now[before.indexOf(position)] : undefined;
  const next = { ...place, playbook };
  if (position >= place.playbook.cues.length) return { ...next, position: playbook.cues.length };
  return found === undefined
    ? { ...next, position: Math.min(position, playbook.cues.length), isUnseen: true }
    : { ...next, position: found };
}

/** Throws if the cue uses a value that was never saved. */
export function requireValues({ playbook, saved }: Place, cue: Cue): void {
  const missing = savedNamesIn(playbook, cue).find((name) => own(saved, name) === undefined);
  if (missing === undefined) return;
  const maker = playbook.cues.findIndex(({ save_as }) => save_as === missing);
  const message = `"${titleOf(cue)}" needs "${missing}" from ${nameOf(playbook, maker)}. Jump back to that, or Skip.`;
  throw refuse("missing_value", message).with({ value: missing, made_by: maker + 1 });
}

/** The reset cues that are still to run: those whose values exist. */
export function resetCuesOf({ playbook, saved, resetDone }: Place): Cue[] {
  const isDue = (cue: Cue): boolean => savedNamesIn(playbook, cue).every((name) => own(saved, name) !== undefined);
  const done = [...resetDone];
  const isDone = (cue: Cue): boolean =>
    done.includes(identityOf(cue)) && done.splice(done.indexOf(identityOf(cue)), 1).length > 0;
  return playbook.reset.filter((cue) => !isDone(cue) && isDue(cue));
}

function withResult(place: Place, { cue }: Running, { result }: Envelope): Place {
  if (!cue.save_as || !result) return place;
  const saved = { ...place.saved, [cue.save_as]: result };
  // With no room for it, the value is missing, and not the one from an earlier pass.
  return {
    ...place,
    saved: JSON.stringify(saved).length > MOST_SAVED ? { ...place.saved, [cue.save_as]: undefined } : saved,
  };
}

function summaryOf(run: Envelope): Envelope {
  return { ...run, result: null, details: run.details && { ...run.details, created: undefined } };
}

/** The place once a cue's run has ended. It advances only on success. */
export function afterRun(place: Place, running: Running, run: Envelope): Place {
  const blocks = run.error_code === "OUTCOME_UNKNOWN" || run.details?.partial === true;
  const next = {
    ...withResult(place, running, run),
    running: undefined,
    last: { ...running, run: summaryOf(run), blocks },
  };
  if (run.status !== "success") return next;
  if (running.isReset) return { ...next, resetDone: [...place.resetDone, identityOf(running.cue)] };
  // What this cue has made is still to be cleared away.
  return { ...next, resetDone: [], position: Math.min(place.position + 1, place.playbook.cues.length) };
}

/** The agent has said what became of a cue whose outcome was unknown. Only the presenter moves on from there. */
export function afterCorrection(place: Place, run: Envelope): Place {
  const { last } = place;
  if (!last) return place;
  const message = "This cue did finish, though its answer was lost. Skip to go on.";
  const shown = run.status === "success" ? { ...last.run, message } : summaryOf(run);
  return { ...withResult(place, last, run), last: { ...last, run: shown } };
}

function stateOf(place: Place): Playhead["state"] {
  if (place.running) return "running";
  if (hasFailed(place)) return failureBlocks(place) ? "blocked" : "failed";
  return place.position < place.playbook.cues.length ? "ready" : "ended";
}

export function viewOf(hostId: string, revision: number, place: Place | undefined): Playhead {
  const cues = place ? viewsOf(place.playbook) : [];
  return {
    browser_host_id: hostId,
    revision,
    state: place ? stateOf(place) : "idle",
    playbook_id: place?.playbookId ?? null,
    title: place?.playbook.title ?? null,
    started_at: place?.startedAt ?? null,
    values: place?.values ?? {},
    cues,
    next: cues[place?.position ?? 0] ?? null,
    has_reset: (place?.playbook.reset.length ?? 0) > 0,
    last: place?.last ? { title: titleOf(place.last.cue), run: place.last.run } : null,
  };
}
