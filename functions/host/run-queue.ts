import type { Data } from "../../core/data.ts";
import {
  type Envelope,
  envelopeOf,
  errorOf,
  failure,
  type Outcome,
  settle,
  withWarnings,
} from "../../core/envelope.ts";
import { GuideError, reasonOf } from "../../core/errors.ts";
import { LIMITS } from "../../core/limits.ts";
import { log, logRun } from "../../core/log.ts";
import { abortable, seconds, within } from "../../core/timing.ts";
import type { Press } from "../press.ts";
import type { RunLog } from "./run-log.ts";

/** How a run and its queue keep each other informed. */
export interface Turn {
  /** Aborts when the run is cancelled. */
  signal: AbortSignal;
  /** Records that the run may now take effect, and what it has done so far. */
  progress(details: Data | null): void;
  /** What deserves a look. It goes into the envelope's details. */
  warnings: string[];
}

export type Work = (press: Press, turn: Turn) => Promise<Data>;

/** Is told of each run as it ends, and again if its outcome is corrected. */
export type OnEnd = (envelope: Envelope, personaId: string | null) => void;

interface OpenRun {
  press: Press;
  controller: AbortController;
  ended: Promise<Envelope>;
}

/** At most once, and in order: joins repeats to their original, and gives each new press its turn. */
export class RunQueue {
  readonly #log: RunLog;
  readonly #work: Work;
  readonly #onEnd: OnEnd;
  /** In order of arrival. */
  readonly #open = new Map<string, OpenRun>();
  /** Ended runs that the log has yet to take, each with its persona. No other starts before it has. */
  readonly #unstored = new Map<Envelope, string | null>();

  /** Runs that the log shows unfinished were cut off by a restart. None is resumed. */
  constructor(log: RunLog, work: Work, onEnd: OnEnd) {
    this.#onEnd = onEnd;
    this.#log = log;
    this.#work = work;
    for (const { state, envelope, at, personaId } of log.unfinished()) {
      const error =
        state === "waiting"
          ? new GuideError("HOST_BUSY", "The gateway restarted before this run's turn. Nothing ran; press again.")
          : new GuideError("OUTCOME_UNKNOWN", "The gateway restarted during this run. Check before you press again.");
      this.#finish(
        envelopeOf(envelope, failure(envelope.details ? error.with(envelope.details) : error), Date.now() - at),
        personaId,
      );
    }
  }

  /** The run's envelope as it stands, and as it will end. */
  submit(press: Press): { now: Envelope; ended: Promise<Envelope> } {
    this.#store();
    const original = this.#log.original(press)?.envelope;
    if (original) {
      this.#log.noteJoined(press, original.correlation_id);
      return { now: original, ended: this.endOf(original) };
    }
    const now = envelopeOf(press.run);
    this.#log.add(press, now);
    logRun(now);
    const controller = new AbortController();
    const warnings: string[] = [];
    const ended = settle(this.#run(press, controller.signal, warnings)).then((outcome) => {
      this.#open.delete(now.correlation_id);
      return this.#finish(
        envelopeOf(press.run, withWarnings(outcome, warnings), Date.now() - press.receivedAt),
        press.personaId,
      );
    });
    this.#open.set(now.correlation_id, { press, controller, ended });
    return { now, ended };
  }

  /** How a run that is in the log will end. */
  endOf(logged: Envelope): Promise<Envelope> {
    return this.#open.get(logged.correlation_id)?.ended ?? Promise.resolve(logged);
  }

  /** Those that are waiting or running. */
  get presses(): Press[] {
    return [...this.#open.values()].map(({ press }) => press);
  }

  pressOf(runId: string): Press | undefined {
    return this.#open.get(runId)?.press;
  }

  /** Returns the ids of the runs that were told to stop. */
  cancel(): string[] {
    const reason = new GuideError("ACTION_CANCELLED", "The run was cancelled, and no further step ran.");
    for (const { controller } of this.#open.values()) controller.abort(reason);
    return [...this.#open.keys()];
  }

  /** Replaces OUTCOME_UNKNOWN with what the agent says happened. */
  correct(runId: string, outcome: Outcome, durationMs: number): void {
    const { envelope: logged, personaId = null } = this.#log.get(runId) ?? {};
    if (logged?.error_code !== "OUTCOME_UNKNOWN") return;
    const known = outcome.ok || !logged.details ? outcome : failure(errorOf(outcome).with(logged.details));
    this.#finish(envelopeOf(logged, known, durationMs), personaId);
  }

  async #run(press: Press, signal: AbortSignal, warnings: string[]): Promise<Data> {
    if (Date.now() > Math.min(press.receivedAt + LIMITS.arrivalMs, press.notAfter ?? Number.POSITIVE_INFINITY)) {
      throw new GuideError("ACTION_TIMEOUT", "The press was held up on its way, so nothing ran. Press again.");
    }
    // Runs that need no browser have nothing to share, and go side by side.
    if (press.run.browser_host_id !== null && this.#open.size > 0) await this.#turn(press, signal);
    const progress: Turn["progress"] = (details) => this.#log.update("started", { ...envelopeOf(press.run), details });
    return this.#work(press, { signal, progress, warnings });
  }

  async #turn(press: Press, signal: AbortSignal): Promise<void> {
    const busy = (reason: string): GuideError =>
      new GuideError(
        "HOST_BUSY",
        `${reason} Nothing ran. Wait, or cancel what "${press.run.browser_host_id}" is doing.`,
      );
    const ahead = [...this.#open.values()].map(({ ended }) => ended);
    if (ahead.length > LIMITS.waitingPerHost) throw busy(`${LIMITS.waitingPerHost} presses are already waiting.`);
    const left = press.receivedAt + LIMITS.queueMs - Date.now();
    if (!(await abortable(within(left, Promise.all(ahead)), signal))) {
      throw busy(`This press waited ${seconds(LIMITS.queueMs)} for its turn, which is too late.`);
    }
  }

  #store(): void {
    for (const [envelope, personaId] of this.#unstored) {
      this.#log.update("done", envelope);
      this.#onEnd(envelope, personaId);
      this.#unstored.delete(envelope);
    }
  }

  #finish(envelope: Envelope, personaId: string | null): Envelope {
    logRun(envelope);
    this.#unstored.set(envelope, personaId);
    try {
      this.#store();
    } catch (error) {
      // Storage may refuse, as when the day's allowance runs out. The caller is owed the outcome all the same.
      log("run_not_stored", { correlation_id: envelope.correlation_id, reason: reasonOf(error) });
    }
    return envelope;
  }
}
