/** What the Worker asks of a host's playhead, and what it is told. */
import type { Data } from "../../core/data.ts";
import type { Envelope } from "../../core/envelope.ts";
import type { Cue, Playbook } from "../../core/playbooks.ts";
import type { Playhead, Verb } from "../../core/playhead.ts";

/** An order without the configuration: all that a cue's press must carry. */
export interface Ticket {
  hostId: string;
  /** The id of its answer, and of the run if it makes one. */
  id: string;
  verb: Verb | "start";
  /** A hash of the key and its Idempotency-Key. */
  idempotency?: string;
  receivedAt: number;
  doublePressMs: number;
  /** The revision that its sender saw. */
  revision?: number;
  /** Whether it is a later part of a reset that has begun. */
  continues?: boolean;
}

export interface Order extends Ticket {
  playbooks: Record<string, Playbook>;
  /** The playbooks that its key may use. */
  allowed: string[];
  wait: boolean;
  cue?: number;
  start?: { playbookId: string; values: Record<string, string> };
}

/** The cues to run, of which the first is due now. It may start only while the playhead is still at `revision`. */
export interface Call {
  cues: [Cue, ...Cue[]];
  values: Record<string, string>;
  saved: Data;
  revision: number;
}

export type Reply = { answer: Envelope } | { answer?: undefined; call: Call };

/** A playhead, with what decides who may see its last run. */
export interface Sighting {
  playhead: Playhead;
  lastPersonaId: string | null;
}
