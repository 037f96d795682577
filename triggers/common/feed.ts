/** One connection to the live feed. It is live from its snapshot until it closes or a ping goes unanswered. */
import { FEED_PATH, FEED_PING_MS, type FeedMessage, readFeedMessage } from "../../core/feed.ts";
import { stopwatch } from "../../core/timing.ts";
import type { Line, Transport } from "./client.ts";
import { later, type Timer } from "./later.ts";

/** The tunnel's own. Importing it would bring the whole step format to the phone. */
const PING = "ping";
const SNAPSHOT_MS = 10_000;

export interface FeedListener {
  onMessage(message: FeedMessage): void;
  /** Called once, unless `close` came first. `liveMs` is undefined if it was never live. */
  onEnd(liveMs: number | undefined): void;
}

export class Feed {
  readonly #listener: FeedListener;
  #line: Line | undefined;
  #timer: Timer;
  #sinceLive: (() => number) | undefined;
  #wasHeard = false;
  #isClosed = false;

  constructor(transport: Transport, listener: FeedListener) {
    this.#listener = listener;
    try {
      this.#line = transport.dial(
        FEED_PATH,
        (text) => this.#hear(text),
        () => this.#end(),
      );
    } catch {
      // The listings that follow say what is wrong with the URL or the key.
    }
    this.#timer = later(this.#line ? SNAPSHOT_MS : 0, () => this.#end());
  }

  close(): void {
    this.#isClosed = true;
    clearTimeout(this.#timer);
    this.#line?.close();
  }

  #hear(text: string): void {
    if (this.#isClosed) return;
    this.#wasHeard = true;
    const message = readFeedMessage(text);
    if (message?.type === "snapshot" && !this.#sinceLive) {
      this.#sinceLive = stopwatch();
      this.#beat();
    }
    if (message && this.#sinceLive) this.#listener.onMessage(message);
  }

  #beat(): void {
    clearTimeout(this.#timer);
    this.#wasHeard = false;
    this.#line?.send(PING);
    this.#timer = later(FEED_PING_MS, () => (this.#wasHeard ? this.#beat() : this.#end()));
  }

  #end(): void {
    if (this.#isClosed) return;
    this.close();
    this.#listener.onEnd(this.#sinceLive?.());
  }
}
