/** Rejects with the signal's reason as soon as it aborts. */
export function sleep(ms: number, signal?: AbortSignal): Promise<void> {
  let cancel = (): void => {};
  const slept = new Promise<void>((resolve) => {
    const timer = setTimeout(resolve, ms);
    cancel = () => clearTimeout(timer);
  });
  return signal ? abortable(slept, signal).finally(cancel) : slept;
}

/** Stops waiting for `work` when the signal aborts. The work itself is not stopped. */
export function abortable<T>(work: Promise<T>, signal: AbortSignal): Promise<T> {
  return new Promise<T>((resolve, reject) => {
    const abort = (): void => reject(signal.reason);
    if (signal.aborted) abort();
    signal.addEventListener("abort", abort, { once: true });
    work.then(resolve, reject).finally(() => signal.removeEventListener("abort", abort));
  });
}

/** Undefined if `work` takes longer than `ms`. The work itself is not stopped. */
export function within<T>(ms: number, work: Promise<T>): Promise<T | undefined> {
  return new Promise((resolve, reject) => {
    const timer = setTimeout(() => resolve(undefined), ms);
    work.then(resolve, reject).finally(() => clearTimeout(timer));
  });
}

/** Asks until there is an answer other than undefined or false; undefined if there is none within `ms`. */
export async function poll<T>(
  ms: number,
  ask: () => Promise<T | undefined | false> | T | undefined | false,
  signal?: AbortSignal,
): Promise<T | undefined> {
  const elapsed = stopwatch();
  for (;;) {
    const answer = await ask();
    if (answer !== undefined && answer !== false) return answer;
    if (elapsed() >= ms) return undefined;
    await sleep(pollInterval(elapsed()), signal);
  }
}

/** Eager at first, when the answer is most likely to be near. */
export function pollInterval(waitedMs: number): number {
  return Math.min(50, 4 + waitedMs / 20);
}

/**
 * Milliseconds since the call, erring on the long side: the monotonic clock stands still while a laptop sleeps, and
 * the wall clock can be set back, so it reads whichever has moved further.
 */
export function stopwatch(): () => number {
  const wall = Date.now();
  const monotonic = performance.now();
  return () => Math.round(Math.max(Date.now() - wall, performance.now() - monotonic));
}

/** As AbortSignal.timeout, but it leaves no timer behind to keep a Durable Object awake. */
export async function withTimeout<T>(
  ms: number,
  reason: unknown,
  work: (signal: AbortSignal) => Promise<T>,
): Promise<T> {
  const controller = new AbortController();
  const timer = setTimeout(() => controller.abort(reason), ms);
  try {
    return await work(controller.signal);
  } finally {
    clearTimeout(timer);
  }
}

export function seconds(ms: number): string {
  return `${Number((ms / 1000).toFixed(1))} s`;
}

export interface Deferred<T> {
  promise: Promise<T>;
  resolve(value: T): void;
}

export function deferred<T>(): Deferred<T> {
  let resolve: (value: T) => void = () => {};
  const promise = new Promise<T>((settle) => {
    resolve = settle;
  });
  return { promise, resolve };
}
