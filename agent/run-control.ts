import { GuideError } from "../core/errors.ts";
import { LIMITS } from "../core/limits.ts";
import { abortable, stopwatch } from "../core/timing.ts";

const TICK_MS = 250;

/** Decides whether a run may take its next step. Once stopped (cancelled, out of time, or frozen), it stays stopped. */
export class RunControl {
  readonly #controller = new AbortController();
  readonly signal = this.#controller.signal;
  /** Whether anything has been done to the page. */
  acted = false;
  /** What deserves a look, though the run may succeed. Each is a whole sentence that holds no secret. */
  readonly warnings = new Set<string>();
  readonly #undo: (() => void)[] = [];
  #sinceTick = stopwatch();
  #deadline: NodeJS.Timeout | undefined;
  readonly #ticker = setInterval(() => {
    this.#noticeFreeze();
    this.#sinceTick = stopwatch();
  }, TICK_MS);

  stop(reason: GuideError): void {
    this.#controller.abort(reason);
  }

  /** Replaces any earlier limit. */
  limit(ms: number, reason: () => GuideError): void {
    clearTimeout(this.#deadline);
    this.#deadline = setTimeout(() => this.stop(reason()), ms);
  }

  isGoing(): boolean {
    this.#noticeFreeze();
    return !this.signal.aborted;
  }

  /** Starts `work` unless the run is stopped, and gives up on it as soon as it is. */
  async step<T>(work: () => Promise<T>): Promise<T> {
    if (!this.isGoing()) throw this.signal.reason;
    return abortable(work(), this.signal);
  }

  /** Puts something back when the run ends, however it ends. */
  atEnd(undo: (() => void) | undefined): void {
    if (undo) this.#undo.push(undo);
  }

  dispose(): void {
    for (const undo of this.#undo.splice(0).reverse()) undo();
    clearInterval(this.#ticker);
    clearTimeout(this.#deadline);
  }

  #noticeFreeze(): void {
    if (this.#sinceTick() < LIMITS.freezeMs) return;
    const message = "The laptop slept or froze during the action, so the rest was dropped rather than run late.";
    this.stop(new GuideError("ACTION_TIMEOUT", message));
  }
}
