/** What a press of a playbook's key does. */
import type { Playhead } from "../../../core/playhead.ts";
import { playheadOf } from "../../common/knowledge.ts";
import type { Monitor } from "../../common/monitor.ts";
import type { Outcome } from "../../common/outcome.ts";
import { Problem } from "../../common/problem.ts";
import type { CueKind, KeySettings } from "../settings.ts";

/** Whether a slip of the finger would cost the demo its place and what it has made. */
export function isDrastic(kind: CueKind, playhead: Playhead | undefined): boolean {
  return kind === "reset" || (kind === "start" && (playhead?.next?.number ?? 1) > 1);
}

function send({ client, known }: Monitor, kind: CueKind, settings: KeySettings, host?: string): Promise<Outcome> {
  if (known.playbooks === null) throw new Problem("Old gateway", "This gateway has no playbooks. Upgrade, and deploy.");
  if (kind === "start") {
    if (!settings.playbook) throw new Problem("Pick playbook", "Choose this key's playbook.");
    return client.start(settings.playbook, host, settings.params);
  }
  if (kind === "jump" && !settings.cue) throw new Problem("Pick cue", "Give this key its cue's number.");
  return client.cue(kind, {
    browser_host_id: host,
    revision: playheadOf(known, host)?.revision,
    pace: settings.pace || undefined,
    cue: kind === "jump" ? Number(settings.cue) : undefined,
  });
}

/** Ends once the keys can show where the playhead now is. Rejects with a Problem if nothing could be sent. */
export async function pressCue(
  monitor: Monitor,
  kind: CueKind,
  settings: KeySettings,
  host?: string,
): Promise<Outcome> {
  const outcome = await send(monitor, kind, settings, host);
  monitor.learn(outcome);
  const refreshed = monitor.refresh();
  if (outcome.envelope) await refreshed;
  return outcome;
}
