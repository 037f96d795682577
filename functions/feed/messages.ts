/** Turns news into the messages that one key may be sent. */
import { canonicalJson } from "../../core/data.ts";
import type { AwaitedCodes, FeedMessage, HostState } from "../../core/feed.ts";
import { covers } from "../access.ts";
import { playheadFor } from "../playbook/access.ts";
import type { WaitingSignIn } from "../sign-in-object.ts";
import type { Bulletin, HostNews, RunNews, Watcher } from "./news.ts";

export function hostStateOf(id: string, news: Pick<HostNews, "agentVersion"> | undefined): HostState {
  const agent_version = news?.agentVersion ?? null;
  return { id, online: agent_version !== null, agent_version };
}

function maySee(watcher: Watcher, { run, personaId }: RunNews): boolean {
  return covers(watcher, "actions", run.action_id) && covers(watcher, "personas", personaId);
}

export function codesFor(watcher: Watcher, waiting: WaitingSignIn[]): AwaitedCodes {
  return waiting
    .filter(({ persona_id, host_id }) => covers(watcher, "personas", persona_id) && watcher.hosts.includes(host_id))
    .map(({ persona_id, host_id }) => ({ persona_id, browser_host_id: host_id }));
}

/** `news` has the watcher's hosts that have told of themselves, and the log of runs that need no browser. */
export function snapshotFor(watcher: Watcher, news: HostNews[], waiting: WaitingSignIn[]): FeedMessage {
  const byName = new Map(news.map((each) => [each.name, each]));
  return {
    type: "snapshot",
    now: Date.now(),
    hosts: watcher.hosts.map((id) => hostStateOf(id, byName.get(id))),
    runs: news.flatMap(({ open }) => open.filter((each) => maySee(watcher, each)).map(({ run }) => run)),
    codes: codesFor(watcher, waiting),
    playheads: watcher.hosts
      .flatMap((id) => byName.get(id) ?? [])
      .map(({ sighting }) => playheadFor(watcher, watcher.playbooks, sighting)),
  };
}

export function changesFor(watcher: Watcher, before: HostNews | undefined, now: Bulletin): FeedMessage[] {
  const isHost = watcher.hosts.includes(now.name);
  const known = new Set(before?.open.map(({ run }) => run.correlation_id));
  const runs = [...now.ended, ...now.open.filter(({ run }) => !known.has(run.correlation_id))];
  const host = hostStateOf(now.name, now);
  const messages: FeedMessage[] = runs.filter((each) => maySee(watcher, each)).map(({ run }) => ({ type: "run", run }));
  if (isHost && canonicalJson(host) !== canonicalJson(hostStateOf(now.name, before)))
    messages.push({ type: "host", host });
  if (isHost && now.sighting.playhead.revision !== (before?.sighting.playhead.revision ?? 0)) {
    messages.push({ type: "playhead", playhead: playheadFor(watcher, watcher.playbooks, now.sighting) });
  }
  return messages;
}
