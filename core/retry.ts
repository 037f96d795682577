import { sleep, stopwatch } from "./timing.ts";

export interface Backoff {
  firstMs: number;
  maxMs: number;
}

/** Doubles from `firstMs` to `maxMs`, with jitter in the upper half so that clients that failed together part. */
export function backoffDelay(failures: number, { firstMs, maxMs }: Backoff): number {
  return Math.min(maxMs, firstMs * 2 ** failures) * (0.5 + Math.random() / 2);
}

export interface RetryOptions extends Backoff {
  attempts: number;
  /** No wait ends later than this after the first attempt began. */
  budgetMs: number;
  /** The least time to wait before trying again after this error; undefined if it is final. */
  waitAfter(error: unknown): number | undefined;
  signal?: AbortSignal;
}

/** Throws the last error once it is final, or the attempts or the budget are spent. */
export async function retry<T>(work: () => Promise<T>, options: RetryOptions): Promise<T> {
  const elapsed = stopwatch();
  for (let failures = 0; ; failures++) {
    try {
      return await work();
    } catch (error) {
      const least = options.waitAfter(error);
      if (least === undefined || failures + 1 >= options.attempts) throw error;
      const delay = Math.max(least, backoffDelay(failures, options));
      if (elapsed() + delay >= options.budgetMs) throw error;
      await sleep(delay, options.signal);
    }
  }
}
