/** What a press of a playbook's key does. */

import { LIMITS } from "../../../core/limits.ts";
import type { Playhead } from "../../../core/playhead.ts";
import { sleep, stopwatch } from "../../../core/timing.ts";
import { playheadOf } from "../../common/knowledge.ts";
import type { Monitor } from "../../common/monitor.ts";
import type { Outcome } from "../../common/outcome.ts";
import { Problem } from "../../common/problem.ts";
import type { CueKind, KeySettings } from "../settings.ts";

const AGAIN_MS = 250;

/** Whether a slip of the finger would cost the demo its place and what it has made. */
export function isDrastic(kind: CueKind, playhead: Playhead | undefined): boolean {
  return kind === "reset" || (kind === "start" && (playhead?.next?.number ?? 1) > 1);
}

/** A step that `follows` others of a Multi Action is for wherever those have left the playbook. */
async function send(
  { client, known }: Monitor,
  kind: CueKind,
  settings: KeySettings,
  host: string | undefined,
  follows: boolean,
): Promise<Outcome> {
  if (known.playbooks === null) throw new Problem("Old gateway", "This gateway has no playbooks. Upgrade, and deploy.");
  if (kind === "start") {
    if (!settings.playbook) throw new Problem("Pick playbook", "Choose this key's playbook.");
    return client.start(settings.playbook, host, settings.params);
  }
  if (kind === "jump" && !settings.cue) throw new Problem("Pick cue", "Give this key its cue's number.");
  const fields = {
    browser_host_id: host,
    revision: (follows ? await client.playhead(host) : playheadOf(known, host))?.revision,
    pace: settings.pace || undefined,
    cue: kind === "jump" ? Number(settings.cue) : undefined,
  };
  // The gateway takes a Next that comes too soon after another for a double press, and runs nothing.
  for (const waited = stopwatch(); ; await sleep(AGAIN_MS)) {
    const outcome = await client.cue(kind, fields);
    if (!follows || outcome.envelope?.details?.reason !== "too_soon" || waited() > LIMITS.queueMs) return outcome;
  }
}

/** Ends once the keys can show where the playhead now is. Rejects with a Problem if nothing could be sent. */
export async function pressCue(
  monitor: Monitor,
  kind: CueKind,
  settings: KeySettings,
  host?: string,
  follows = false,
): Promise<Outcome> {
  const outcome = await send(monitor, kind, settings, host, follows);
  monitor.learn(outcome);
  const refreshed = monitor.refresh();
  if (outcome.envelope) await refreshed;
  return outcome;
}
