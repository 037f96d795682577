import type { CDPSession } from "playwright-core";
import { LIMITS } from "../../core/limits.ts";

/** An answer that has stopped coming for this long is a stream, or one whose body the app never reads. */
const STALLED_MS = 300;

interface Request {
  isData: boolean;
  frameId?: string;
  at: number;
  /** When a part of its answer last came. */
  heardAt?: number;
}

/** What a tab is waiting for from the network. Times are by `performance.now`. */
export class Activity {
  readonly #pending = new Map<string, Request>();
  lastBegan = 0;
  lastEnded = 0;

  /** Playwright's own request events would do, but it then keeps thousands of requests in memory. */
  async follow(session: CDPSession): Promise<void> {
    session.on("Network.requestWillBeSent", ({ requestId, type, frameId }) => {
      // One that never reports its end is forgotten in time.
      this.#forget(({ at }) => performance.now() - at > LIMITS.loadMs);
      const isData = type === "Fetch" || type === "XHR";
      if (!isData && type !== "Document" && type !== "Script") return;
      this.lastBegan = performance.now();
      this.#pending.set(requestId, { isData, frameId, at: this.lastBegan });
    });
    const heard = ({ requestId }: { requestId: string }): void => {
      const request = this.#pending.get(requestId);
      if (request?.isData) request.heardAt = performance.now();
    };
    const ended = ({ requestId }: { requestId: string }): void => {
      if (this.#pending.delete(requestId)) this.lastEnded = performance.now();
    };
    session.on("Network.responseReceived", heard).on("Network.dataReceived", heard);
    session.on("Network.loadingFinished", ended).on("Network.loadingFailed", ended);
    // A frame that moves to another process reports no end to its request.
    session.on("Page.frameDetached", ({ frameId }) => this.#forget((request) => request.frameId === frameId));
    await session.send("Network.enable", { maxTotalBufferSize: 0, maxResourceBufferSize: 0, maxPostDataSize: 0 });
    // In a navigation that was already under way, Chrome tells of a redirect's request, but often not of its end.
    this.#pending.clear();
  }

  /** A page or its code is on its way. */
  get loading(): boolean {
    return this.#has(({ isData, at }) => !isData && performance.now() - at < LIMITS.loadMs);
  }

  /** Data is on its way. An older request is taken for a long poll, which may never end. */
  get fetching(): boolean {
    return this.#has(({ isData, at }) => isData && performance.now() - at < LIMITS.findMs);
  }

  /** Whether a request that began between these times is still on its way. */
  awaits(from: number, to: number): boolean {
    return this.#has(({ at }) => at >= from && at <= to);
  }

  #has(fits: (request: Request) => boolean): boolean {
    const isComing = ({ heardAt }: Request): boolean =>
      heardAt === undefined || performance.now() - heardAt < STALLED_MS;
    return [...this.#pending.values()].some((request) => isComing(request) && fits(request));
  }

  #forget(fits: (request: Request) => boolean): void {
    for (const [id, request] of this.#pending) if (fits(request)) this.#pending.delete(id);
  }
}
