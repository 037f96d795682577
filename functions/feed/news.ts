/** What host objects and the Worker tell the feed's object. */
import type { Region } from "../../config/schema.ts";
import type { Envelope } from "../../core/envelope.ts";
import type { Playbook } from "../../core/playbooks.ts";
import type { Lists } from "../access.ts";
import type { Sighting } from "../playbook/orders.ts";

/** Up to this many hosts are asked one by one. With more, each keeps the feed's object told, and that is asked. */
export const MOST_HOSTS_ASKED = 40;

/** What a host's object is told with each call, since it can't read the configuration. */
export interface HostContext {
  name: string;
  /** Differs after any deploy that changes the configuration. */
  epoch: string;
  /** Whether there are more hosts than are asked one by one. */
  isCrowded: boolean;
  region?: Region;
  /** A hash of what its agent must have been welcomed with. */
  terms?: string;
}

export interface RunNews {
  run: Envelope;
  personaId: string | null;
}

/** All that a host has to say of itself. */
export interface HostNews {
  name: string;
  agentVersion: string | null;
  sighting: Sighting;
  open: RunNews[];
}

export interface Bulletin extends HostNews {
  ended: RunNews[];
  /** Only where the Worker has just said it. */
  epoch?: string;
}

/** A key that has a feed. */
export interface Watcher extends Lists {
  hash: string;
  epoch: string;
  /** Every host that it may use. */
  hosts: string[];
  playbooks: string[];
  expiresAt?: number;
}

/** A host to be asked for its news as a feed opens. */
export interface Summons {
  context: HostContext;
  agentKeys: string[];
  playbooks: Record<string, Playbook>;
}

/** A socket can't cross an RPC, so the Worker opens a feed with a request that names its watcher in this header. */
export const WATCHER_HEADER = "X-Watcher";
