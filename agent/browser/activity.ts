import type { CDPSession } from "playwright-core";
import { LIMITS } from "../../core/limits.ts";

/** What a tab is waiting for from the network. */
export class Activity {
  readonly #pending = new Map<string, { isData: boolean; at: number }>();
  /** When a request last began, and when one last ended, by `performance.now`. */
  lastBegan = 0;
  lastEnded = 0;

  /** Playwright's own request events would do, but it then keeps thousands of requests in memory. */
  async follow(session: CDPSession): Promise<void> {
    session.on("Network.requestWillBeSent", ({ requestId, type }) => {
      // One that never reports its end, such as a frame's that moved to another process, is forgotten in time.
      for (const [id, { at }] of this.#pending) if (performance.now() - at > LIMITS.loadMs) this.#pending.delete(id);
      const isData = type === "Fetch" || type === "XHR";
      if (!isData && type !== "Document" && type !== "Script") return;
      this.lastBegan = performance.now();
      this.#pending.set(requestId, { isData, at: this.lastBegan });
    });
    const ended = ({ requestId }: { requestId: string }): void => {
      if (this.#pending.delete(requestId)) this.lastEnded = performance.now();
    };
    session.on("Network.loadingFinished", ended).on("Network.loadingFailed", ended);
    await session.send("Network.enable", { maxTotalBufferSize: 0, maxResourceBufferSize: 0, maxPostDataSize: 0 });
    // In a navigation that was already under way, Chrome tells of a redirect's request, but often not of its end.
    this.#pending.clear();
  }

  /** A page or its code is on its way. */
  get loading(): boolean {
    return this.#has(false, LIMITS.loadMs);
  }

  /** Data is on its way. An older request is taken for a long poll, which may never end. */
  get fetching(): boolean {
    return this.#has(true, LIMITS.findMs);
  }

  /** Whether a request that began between these times is still on its way. */
  awaits(from: number, to: number): boolean {
    return [...this.#pending.values()].some(({ at }) => at >= from && at <= to);
  }

  #has(isData: boolean, youngerThanMs: number): boolean {
    return [...this.#pending.values()].some(
      (each) => each.isData === isData && performance.now() - each.at < youngerThanMs,
    );
  }
}
