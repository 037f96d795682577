import { canonicalJson, own } from "../../core/data.ts";
import { type Envelope, envelopeOf, failure } from "../../core/envelope.ts";
import { GuideError, RequestError } from "../../core/errors.ts";
import { LIMITS } from "../../core/limits.ts";
import { type Cue, type Playbook, titleOf } from "../../core/playbooks.ts";
import type { Call, Order, Sighting, Ticket } from "./orders.ts";
import {
  adopt,
  afterCorrection,
  afterRun,
  failureBlocks,
  hasFailed,
  moveTo,
  nameOf,
  type Place,
  refuse,
  requireValues,
  resetCuesOf,
  viewOf,
} from "./place.ts";

const KEY = "playhead";
/** How long the Worker may take between two cues of a reset, during which nothing else may move the playhead. */
const RESET_GAP_MS = 3_000;

interface Stored {
  version: 1;
  revision: number;
  lastNextAt: number;
  resettingUntil: number;
  place?: Place;
}

/** What an order was answered with: a run, whose envelope the run log has, or else the whole answer. */
export type Receipt = { runId: string } | { runId?: undefined; answer: Envelope };

/** One host's place in a playbook, kept in its Durable Object. No method waits, so each is one indivisible move. */
export class StoredPlayhead {
  readonly #storage: DurableObjectStorage;
  readonly #onChange: () => void;
  #stored: Stored;

  /** The run log has made the table of receipts. */
  constructor(storage: DurableObjectStorage, onChange: () => void) {
    this.#storage = storage;
    this.#onChange = onChange;
    this.#stored = storage.kv.get<Stored>(KEY) ?? { version: 1, revision: 0, lastNextAt: 0, resettingUntil: 0 };
  }

  sighting(hostId: string): Sighting {
    const { revision, place } = this.#stored;
    return { playhead: viewOf(hostId, revision, place), lastPersonaId: place?.last?.personaId ?? null };
  }

  get runningId(): string | undefined {
    return this.#stored.place?.running?.runId;
  }

  /** Catches up with a deploy. A cue that is running ends in the playbook that it began in. */
  sync(playbooks: Record<string, Playbook>): void {
    const { place } = this.#stored;
    if (!place || place.running) return;
    const current = own(playbooks, place.playbookId);
    if (canonicalJson(current) !== canonicalJson(place.playbook)) this.#keep(current && adopt(place, current));
  }

  /** What this order was told before, if it is a repeat. */
  receiptFor({ id, idempotency, continues }: Ticket): Receipt | undefined {
    const keys = [id, continues ? id : (idempotency ?? id), Date.now() - LIMITS.idempotencyMs];
    const [row] = this.#storage.sql.exec<{ receipt: string }>(
      "SELECT receipt FROM receipts WHERE key IN (?, ?) AND at >= ?",
      ...keys,
    );
    return row && JSON.parse(row.receipt);
  }

  /** Makes a move, or says which cue to run. A refusal is kept too, so that its repeat can't run a later cue. */
  obey(order: Order, isHostBusy: boolean): Envelope | Call {
    return this.#answering(order, () => {
      if (order.verb === "start") return this.#start(order);
      const place = this.#admit(order);
      if (!order.allowed.includes(place.playbookId)) {
        throw new GuideError("FORBIDDEN", "This key may run no cue of the playbook that is started on this host.");
      }
      if (order.verb === "next" || order.verb === "retry") return this.#next(order, place, isHostBusy);
      if (order.verb !== "reset") return this.#moved(order, moveTo(place, destinationOf(order, place)));
      const [first, ...rest] = resetCuesOf(place);
      if (first) return this.#call(place, [first, ...rest]);
      this.#stored.resettingUntil = 0;
      return this.#moved(order, { ...moveTo(place, 0), saved: {}, resetDone: [], startedAt: order.receivedAt });
    });
  }

  /** Takes the playhead for the cue that `obey` called, whose run begins at once. Gives the refusal, if any. */
  claim(ticket: Ticket, cue: Cue, personaId: string | null, isHostBusy: boolean): Envelope | undefined {
    return this.#answering(ticket, () => {
      const place = this.#admit(ticket);
      if (isHostBusy && ticket.verb !== "reset") throw busy();
      this.#remember(ticket, { runId: ticket.id });
      if (ticket.verb !== "reset") this.#stored.lastNextAt = ticket.receivedAt;
      this.#keep({
        ...place,
        isUnseen: undefined,
        running: { runId: ticket.id, cue, personaId, isReset: ticket.verb === "reset" },
      });
      return undefined;
    });
  }

  /** Is told of every run that ends on the host, and again if its outcome is corrected. */
  ended(run: Envelope): void {
    const { place } = this.#stored;
    if (place?.running?.runId === run.correlation_id) {
      const goesOn = place.running.isReset && run.status === "success";
      this.#stored.resettingUntil = goesOn ? Date.now() + RESET_GAP_MS : 0;
      this.#keep(afterRun(place, place.running, run));
    } else if (place?.last?.runId === run.correlation_id && !place.running) this.#keep(afterCorrection(place, run));
  }

  #answering<T>(ticket: Ticket, decide: () => T): T | Envelope {
    try {
      return decide();
    } catch (error) {
      const answer = answerTo(ticket, failure(error));
      if (ticket.idempotency || answer.details?.reason === "changed") this.#remember(ticket, { answer });
      return answer;
    }
  }

  #requireStill({ verb, receivedAt, doublePressMs, revision, continues }: Ticket): void {
    const { place, lastNextAt, resettingUntil } = this.#stored;
    if (place?.running) throw refuse("running", `"${titleOf(place.running.cue)}" is still running.`);
    if (!continues && Date.now() < resettingUntil) throw refuse("running", "The reset is still running.");
    if (verb === "next" && Math.abs(receivedAt - lastNextAt) < doublePressMs)
      throw refuse("too_soon", "Next was pressed just now.");
    if (revision !== undefined && revision !== this.#stored.revision) {
      const at = place ? ` It is at ${nameOf(place.playbook, place.position)}.` : "";
      throw refuse("stale", `The playbook has moved since this press was made.${at}`);
    }
  }

  #admit(ticket: Ticket): Place {
    const { place } = this.#stored;
    if (!place) throw refuse("not_started", `No playbook is started on "${ticket.hostId}". Start one first.`);
    this.#requireStill(ticket);
    return place;
  }

  #start(order: Order): Envelope {
    this.#requireStill(order);
    const playbook = order.start && own(order.playbooks, order.start.playbookId);
    if (!order.start || !playbook) throw new RequestError("Name the playbook to start.");
    return this.#moved(order, {
      ...order.start,
      playbook,
      position: 0,
      saved: {},
      resetDone: [],
      startedAt: order.receivedAt,
    });
  }

  #next(order: Order, place: Place, isHostBusy: boolean): Envelope | Call {
    const { playbook, position } = place;
    const cue = playbook.cues[position];
    // A press that carries this very revision has seen it.
    if (place.isUnseen && order.revision === undefined) {
      this.#keep({ ...place, isUnseen: undefined });
      throw refuse(
        "changed",
        `A deploy has changed the playbook, which is now at ${nameOf(playbook, position)}. Press again.`,
      );
    }
    if (order.verb === "retry" && !hasFailed(place))
      throw refuse("nothing_to_retry", "No cue has failed here. Press Next.");
    if (!cue) throw refuse("ended", "The playbook is at its end. Reset it, or start it again.");
    if (order.verb === "next" && failureBlocks(place)) {
      throw refuse("blocked", `"${titleOf(cue)}" may have run in part. Look at the screen, then Retry or Skip.`);
    }
    if (cue.run !== undefined && isHostBusy) throw busy();
    requireValues(place, cue);
    if (cue.run !== undefined) return this.#call(place, [cue]);
    this.#stored.lastNextAt = order.receivedAt;
    this.#keep(moveTo(place, position + 1));
    return this.#accepted(order, {});
  }

  #call({ values, saved }: Place, cues: Call["cues"]): Call {
    return { cues, values, saved, revision: this.#stored.revision };
  }

  #moved(ticket: Ticket, place: Place): Envelope {
    this.#keep(place);
    return this.#accepted(ticket, this.sighting(ticket.hostId).playhead);
  }

  #accepted(ticket: Ticket, result: Envelope["result"] & object): Envelope {
    const answer = answerTo(ticket, { ok: true, result });
    this.#remember(ticket, { answer });
    return answer;
  }

  #remember({ id, idempotency }: Ticket, receipt: Receipt): void {
    const { sql } = this.#storage;
    sql.exec("DELETE FROM receipts WHERE at < ?", Date.now() - LIMITS.idempotencyMs);
    sql.exec(
      "INSERT OR REPLACE INTO receipts VALUES (?, ?, ?)",
      idempotency ?? id,
      Date.now(),
      JSON.stringify(receipt),
    );
  }

  #keep(place: Place | undefined): void {
    this.#stored = { ...this.#stored, place, revision: this.#stored.revision + 1 };
    this.#storage.kv.put(KEY, this.#stored);
    this.#onChange();
  }
}

function busy(): GuideError {
  return refuse("running", "Another action is running on this host, and a cue never waits in line.");
}

function answerTo({ hostId, id, receivedAt }: Ticket, outcome: Parameters<typeof envelopeOf>[1]): Envelope {
  return envelopeOf({ browser_host_id: hostId, correlation_id: id }, outcome, Date.now() - receivedAt);
}

function destinationOf({ verb, cue = 0 }: Order, { position, playbook: { cues } }: Place): number {
  if (verb === "back") return Math.max(0, position - 1);
  if (verb === "skip" && position >= cues.length) throw refuse("ended", "The playbook is at its end.");
  if (verb === "skip") return position + 1;
  if (cue >= 1 && cue <= cues.length) return cue - 1;
  throw new RequestError(`cue: Give a number from 1 to ${cues.length}.`, { fields: ["cue"] });
}
