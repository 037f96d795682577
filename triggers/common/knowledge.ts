/** What a trigger knows of the gateway, and how news changes it. */
import { mapValues, own } from "../../core/data.ts";
import type { Envelope } from "../../core/envelope.ts";
import type { AwaitedCodes, FeedMessage, HostState } from "../../core/feed.ts";
import type { ActionList, HostList, PersonaList } from "../../core/listings.ts";
import type { PlaybookList, Playhead } from "../../core/playhead.ts";
import type { Problem } from "./problem.ts";

/** The last good ones, which outlive a problem. Each is undefined until its first answer. */
export interface Lists {
  hosts?: HostList;
  actions?: ActionList;
  personas?: PersonaList["personas"];
  /** Null for a gateway from before playbooks, which has no feed either. */
  playbooks?: PlaybookList | null;
}

export interface Knowledge extends Lists {
  /** While it is `connecting`, all the rest may be out of date. */
  link: "connecting" | "live" | "polling";
  problem?: Problem;
  playheads: Record<string, Playhead>;
  /** Any trigger's that are waiting or running. Known only while live. */
  runs: Envelope[];
}

/** What only a live feed knows. It is newer than any listing. */
export interface Pushed {
  hosts: Map<string, HostState>;
  codes: AwaitedCodes;
  runs: Envelope[];
}

export function pushedAfter(before: Pushed | undefined, message: FeedMessage): Pushed | undefined {
  if (message.type === "snapshot") {
    return { hosts: new Map(message.hosts.map((host) => [host.id, host])), codes: message.codes, runs: message.runs };
  }
  if (!before || message.type === "playhead") return before;
  if (message.type === "codes") return { ...before, codes: message.codes };
  if (message.type === "host") return { ...before, hosts: new Map(before.hosts).set(message.host.id, message.host) };
  const others = before.runs.filter(({ correlation_id }) => correlation_id !== message.run.correlation_id);
  return { ...before, runs: message.run.status === "pending" ? [...others, message.run] : others };
}

export function withPushed({ hosts, personas, ...rest }: Lists, pushed: Pushed): Lists {
  const awaits = (id: string): boolean => pushed.codes.some(({ persona_id }) => persona_id === id);
  return {
    ...rest,
    hosts: hosts && {
      ...hosts,
      browser_hosts: mapValues(hosts.browser_hosts, (host, id) => ({ ...host, ...pushed.hosts.get(id) })),
    },
    personas: personas && mapValues(personas, (persona, id) => ({ ...persona, awaiting_code: awaits(id) })),
  };
}

export function byHost(playheads: Playhead[]): Record<string, Playhead> {
  return Object.fromEntries(playheads.map((playhead) => [playhead.browser_host_id, playhead]));
}

/** Undefined while it isn't known. A feed leaves out a host on which no playbook was ever started. */
export function playheadOf({ playheads, link }: Knowledge, hostId: string | undefined): Playhead | undefined {
  if (hostId === undefined) return undefined;
  const known = own(playheads, hostId);
  if (known || link !== "live") return known;
  const nothing = { playbook_id: null, title: null, started_at: null, next: null, last: null };
  return { ...nothing, browser_host_id: hostId, revision: 0, state: "idle", values: {}, cues: [], has_reset: false };
}
