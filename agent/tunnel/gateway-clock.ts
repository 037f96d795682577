import { type Deferred, deferred, stopwatch, within } from "../../core/timing.ts";

/** Allows for a laptop clock that runs slow by up to 200 parts in a million. */
const DRIFT = 1.0002;

/**
 * The latest that the gateway's clock can read. The gateway gave its time at some moment after we asked, so that
 * time plus all that has passed here since asking is never too early. What the laptop thinks the date is plays no part.
 */
export class GatewayClock {
  readonly #questions: { since: () => number; answered: Deferred<void> }[] = [];
  #latest = (): number => Number.POSITIVE_INFINITY;

  /** Call just before sending `hello` or `sync`. Resolves when the answer has come, or after `waitMs`. */
  asked(waitMs: number): Promise<void> {
    const answered = deferred<void>();
    this.#questions.push({ since: stopwatch(), answered });
    return within(waitMs, answered.promise);
  }

  answered(now: number): void {
    const question = this.#questions.shift();
    if (!question) return;
    this.#latest = () => now + question.since() * DRIFT;
    question.answered.resolve();
  }

  isSurelyBefore(gatewayTime: number): boolean {
    return this.#latest() < gatewayTime;
  }
}
