/** What a key's lists mean for playbooks. */
import type { Key } from "../../config/schema.ts";
import { type Cue, type Playbook, viewsOf } from "../../core/playbooks.ts";
import type { PlaybookList, Playhead } from "../../core/playhead.ts";
import { SERVICE_PERSONA } from "../../core/sign-in.ts";
import { covers, type Lists, mayRun } from "../access.ts";
import type { Setup } from "../gateway.ts";
import type { Sighting } from "./orders.ts";
import { viewOf } from "./place.ts";

export function mayCue({ registry }: Setup, key: Key, { run, persona }: Cue): boolean {
  const action = run === undefined ? undefined : registry.find(run);
  return !action || (mayRun(key, action) && covers(key, "personas", persona ?? (action.api ? SERVICE_PERSONA : null)));
}

/** A key may see and move a playbook of which it may run any cue. Each cue is checked again as it runs. */
export function playbooksFor(setup: Setup, key: Key): [string, Playbook][] {
  return Object.entries(setup.config.playbooks ?? {}).filter(([, { cues }]) => {
    const runs = cues.filter(({ run }) => run !== undefined);
    return runs.length === 0 || runs.some((cue) => mayCue(setup, key, cue));
  });
}

export function playheadFor(lists: Lists, allowed: string[], { playhead, lastPersonaId }: Sighting): Playhead {
  const { playbook_id, browser_host_id, revision, last } = playhead;
  if (playbook_id !== null && !allowed.includes(playbook_id)) return viewOf(browser_host_id, revision, undefined);
  const maySee = covers(lists, "actions", last?.run.action_id ?? null) && covers(lists, "personas", lastPersonaId);
  return maySee ? playhead : { ...playhead, last: null };
}

export function listPlaybooks(gateway: Setup, key: Key): PlaybookList {
  return playbooksFor(gateway, key).map(([id, playbook]) => ({
    id,
    title: playbook.title,
    values: playbook.values,
    cues: viewsOf(playbook),
    has_reset: playbook.reset.length > 0,
    allowed: playbook.cues.every((cue) => mayCue(gateway, key, cue)),
  }));
}
