import { setImmediate } from "node:timers/promises";
import { isGuideError } from "../../core/errors.ts";
import { LIMITS } from "../../core/limits.ts";
import { poll } from "../../core/timing.ts";
import type { Doc } from "./doc.ts";
import type { Patience, Work } from "./in-page/work.ts";

/** Between the keys of one text, or the press and release of one click. */
export const BRIEF: Patience = { timerMs: 80, animations: true };
/** Before a step that names its element, which must also be there, enabled and uncovered. */
export const USUAL: Patience = { timerMs: 750 };
/** Before a step that has nothing else to tell it that the page is ready, such as a key. */
export const THOROUGH: Patience = { timerMs: 1_500, animations: true };

/** How long a page may take to draw an answer that has come. */
const RENDER_MS = 50;
/** An answer may lead to one more request. Any more, and the app is taken to be polling. */
const ROUNDS = 2;

/**
 * What the last input has set going in the page: timers, frames and requests. A step waits for it, to not outrun it.
 */
export class Wake {
  readonly doc: Doc;
  /** Says which input it was, where a step may repeat it. */
  readonly what: string | undefined;
  #from = performance.now();
  #rounds = ROUNDS;
  #calmFor = -1;

  constructor(doc: Doc, what?: string) {
    this.doc = doc;
    this.what = what;
  }

  /** Undefined if the page has gone, or its tab has. */
  async work(patience: Patience): Promise<Work | undefined> {
    return this.doc.call("workSoon", patience).catch((error: unknown) => {
      if (isGuideError(error) && this.doc.tab.isGone) return undefined;
      throw error;
    });
  }

  /** For a move that has just seen for itself that no timer is left. */
  noteCalm({ timerMs }: Patience): void {
    this.#calmFor = timerMs;
  }

  /** Waits for the page's timers and frames alone. */
  async timers(patience: Patience): Promise<void> {
    if (this.#calmFor >= patience.timerMs) return;
    await poll(2 * patience.timerMs, async () => !(await this.work(patience))?.busy, this.doc.tab.control.signal);
  }

  /** Waits for its requests too. Both waits have an end, since some apps are never still. */
  async settled(patience: Patience, requestMs: number = LIMITS.findMs): Promise<void> {
    const { tab } = this.doc;
    const { activity } = tab.tab;
    await this.timers(patience);
    this.#calmFor = Math.max(this.#calmFor, patience.timerMs);
    // The news of a request comes through Playwright, a moment behind the page's own answer.
    await setImmediate();
    for (; this.#rounds > 0 && activity.lastBegan >= this.#from; this.#rounds--) {
      const [from, to] = [this.#from, performance.now()];
      await poll(requestMs, () => !activity.awaits(from, to) || tab.page.isClosed(), tab.control.signal);
      await tab.pause(Math.max(0, activity.lastEnded + RENDER_MS - performance.now()));
      this.#from = to;
    }
    this.#from = Math.max(this.#from, performance.now() - RENDER_MS);
  }
}
