/** Keeps what is known of one gateway fresh: by its live feed, and by polling only while there is none. */
import { own } from "../../core/data.ts";
import type { Envelope } from "../../core/envelope.ts";
import type { FeedMessage } from "../../core/feed.ts";
import { type Playhead, playheadSchema } from "../../core/playhead.ts";
import { backoffDelay } from "../../core/retry.ts";
import { stopwatch } from "../../core/timing.ts";
import type { Client } from "./client.ts";
import { Feed } from "./feed.ts";
import { byHost, type Knowledge, type Lists, type Pushed, pushedAfter, withPushed } from "./knowledge.ts";
import { later, type Timer } from "./later.ts";
import { type Intervals, Listings } from "./listings.ts";
import type { Outcome } from "./outcome.ts";
import { Problem, toProblem } from "./problem.ts";

const REDIAL = { firstMs: 500, maxMs: 5 * 60_000 };
/** A feed that ends sooner counts as a failure, so that one that keeps dropping is dialled less and less. */
const STEADY_MS = 30_000;
/** How long a first reading waits for the feed, after whose snapshot it would have to be made again. */
const HEAD_START_MS = 1_000;

export interface MonitorOptions {
  /** How often to poll while there is no feed. */
  every(): Intervals;
  /** The hosts whose playheads are on show. */
  cuedHosts(known: Knowledge): (string | undefined)[];
  onChange(): void;
  /** A run of any trigger's began or ended. */
  onRun?(run: Envelope): void;
}

export class Monitor {
  known: Knowledge = { link: "connecting", playheads: {}, runs: [] };
  readonly client: Client;
  readonly #options: MonitorOptions;
  readonly #listings: Listings;
  #isWatching = false;
  #feed: Feed | undefined;
  /** Set while the feed is live. */
  #pushed: Pushed | undefined;
  #failures = 0;
  #redial: Timer | undefined;
  #poll: Timer | undefined;
  #sinceAsked: (() => number) | undefined;
  /** Readings are numbered, so that a slow answer can't replace a newer one. */
  #asked = 0;
  #settled = 0;

  constructor(client: Client, options: MonitorOptions) {
    this.client = client;
    this.#options = options;
    this.#listings = new Listings(client);
  }

  start(): void {
    if (this.#isWatching) return;
    this.#isWatching = true;
    this.#dial();
    this.#schedule();
  }

  /** Closes the feed, and drops any answer that is on its way. */
  stop(): void {
    this.#isWatching = false;
    this.#hangUp();
    this.#sinceAsked = undefined;
    this.#schedule();
  }

  /** For when the network has changed: trusts no feed that is open, and asks at once. */
  async reconnect(): Promise<void> {
    if (!this.#isWatching) return;
    this.#hangUp();
    this.#options.onChange();
    this.#dial();
    await this.refresh();
  }

  /** Asks now, unless the feed is live. `everything` includes lists that were read lately. Never rejects. */
  async refresh(everything = false): Promise<void> {
    if (this.#pushed && !this.known.problem) return;
    if (everything) this.#listings.expire();
    else this.#listings.expire("hosts");
    await this.#read();
  }

  /** Takes the playhead from the answer to a move, which may come before the feed's. */
  learn({ envelope }: Outcome): void {
    const playhead = playheadSchema.safeParse(envelope?.result?.playbook ?? envelope?.result).data;
    if (playhead) this.#update({ playheads: this.#playheadsWith(playhead) });
  }

  #playheadsWith(playhead: Playhead): Knowledge["playheads"] {
    const { playheads } = this.known;
    const isOlder = playhead.revision < (own(playheads, playhead.browser_host_id)?.revision ?? 0);
    return isOlder ? playheads : { ...playheads, ...byHost([playhead]) };
  }

  #dial(): void {
    clearTimeout(this.#redial);
    if (!this.#isWatching || this.#feed) return;
    this.#feed = new Feed(this.client.transport, {
      onMessage: (message) => this.#hear(message),
      onEnd: (liveMs) => this.#lose(liveMs),
    });
  }

  #hangUp(): void {
    clearTimeout(this.#redial);
    this.#feed?.close();
    this.#feed = this.#pushed = undefined;
    this.#settled = this.#asked;
    this.#listings.expire("hosts", "personas");
    this.known = { ...this.known, link: "connecting", runs: [] };
  }

  #hear(message: FeedMessage): void {
    this.#pushed = pushedAfter(this.#pushed, message);
    if (message.type !== "snapshot") {
      this.#update(message.type === "playhead" ? { playheads: this.#playheadsWith(message.playhead) } : {});
      if (message.type === "run") this.#options.onRun?.(message.run);
      return;
    }
    this.client.setClock(message.now);
    // The configuration may be another than before.
    this.#settled = this.#asked;
    this.#listings.expire();
    void this.#read();
    this.#update({ link: "live", problem: undefined, playheads: byHost(message.playheads) });
  }

  /** A browser can't see why a connection failed, so the listings are asked. */
  #lose(liveMs: number | undefined): void {
    this.#feed = undefined;
    if (liveMs !== undefined) this.#hangUp();
    if ((liveMs ?? 0) >= STEADY_MS) this.#failures = 0;
    this.#redial = later(backoffDelay(this.#failures++, REDIAL), () => this.#mayHaveFeed() && this.#dial());
    void this.refresh();
    this.#options.onChange();
  }

  #mayHaveFeed(): boolean {
    return this.known.playbooks !== null && !this.known.problem?.refusesKey;
  }

  #cuedHosts(lists: Lists): string[] {
    const known = { ...this.known, ...lists };
    if (this.#pushed || !known.playbooks?.length) return [];
    const listed = (id: string | undefined): string | [] => own(known.hosts?.browser_hosts ?? {}, id ?? "")?.id ?? [];
    return [...new Set(this.#options.cuedHosts(known).flatMap(listed))];
  }

  async #read(): Promise<void> {
    const turn = ++this.#asked;
    this.#sinceAsked = stopwatch();
    this.#schedule();
    const reading = await this.#listings
      .read(this.#options.every(), (lists) => this.#cuedHosts(lists))
      .catch(toProblem);
    if (turn <= this.#settled) return;
    this.#settled = turn;
    if (reading instanceof Problem) {
      // A gateway that was away may come back with another configuration.
      this.#listings.expire();
      this.#update({ problem: reading, link: this.#pushed ? "live" : "connecting" });
    } else {
      reading.keep();
      const wasAway = this.known.problem !== undefined || !this.#mayHaveFeed();
      const playheads = { ...this.known.playheads, ...byHost(reading.playheads) };
      this.#update({ ...reading.lists, playheads, problem: undefined, link: this.#pushed ? "live" : "polling" });
      if (wasAway && this.#mayHaveFeed()) this.#dial();
    }
    this.#schedule();
  }

  #update(news: Partial<Knowledge>): void {
    const known = { ...this.known, ...news };
    this.known = this.#pushed ? { ...known, ...withPushed(known, this.#pushed), runs: this.#pushed.runs } : known;
    this.#options.onChange();
  }

  #schedule(): void {
    clearTimeout(this.#poll);
    if (!this.#isWatching || (this.#pushed && !this.known.problem)) return;
    const { hosts, personas } = this.#options.every();
    const wait = this.#sinceAsked ? Math.min(hosts, personas) - this.#sinceAsked() : HEAD_START_MS;
    this.#poll = later(Math.max(0, wait), () => void this.#read());
  }
}
