import { get, type Reply } from "./gateway.ts";

/** Asks for one path again and again while the page is visible. A reply that a later ask has overtaken is dropped. */
export class Poller<Body> {
  readonly #path: string;
  readonly #everyMs: () => number;
  readonly #onReply: (reply: Reply<Body>) => void;
  #timer: number | undefined;
  #turn = 0;

  constructor(path: string, everyMs: () => number, onReply: (reply: Reply<Body>) => void) {
    this.#path = path;
    this.#everyMs = everyMs;
    this.#onReply = onReply;
  }

  /** Asks now, and goes on from there. */
  async start(): Promise<void> {
    this.stop();
    if (document.hidden) return;
    const turn = this.#turn;
    const reply = await get<Body>(this.#path);
    if (turn === this.#turn) this.#onReply(reply);
    // The listener may have stopped or restarted it.
    if (turn === this.#turn) this.#timer = window.setTimeout(() => this.start(), this.#everyMs());
  }

  stop(): void {
    this.#turn++;
    clearTimeout(this.#timer);
  }
}
