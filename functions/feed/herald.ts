import { canonicalJson } from "../../core/data.ts";
import type { Envelope } from "../../core/envelope.ts";
import { log } from "../../core/log.ts";
import { sleep } from "../../core/timing.ts";
import type { Env } from "../gateway.ts";
import { feedObject } from "../objects.ts";
import type { Bulletin, HostContext, HostNews, RunNews } from "./news.ts";

const KEY = "context";
/** Changes that come together go as one, and after the answer to a quick press. */
const GATHER_MS = 50;
/** A laptop that is shut says nothing, so its host must wake to notice. Each waking counts as a request. */
const WATCH_MS = 60_000;

/** Keeps the feed's object told of one host, for as long as anyone is listening. */
export class Herald {
  readonly #state: DurableObjectState;
  readonly #env: Env;
  readonly #newsOf: (name: string) => HostNews;
  #host: Pick<HostContext, "name" | "isCrowded"> | undefined;
  #epoch: string | undefined;
  #ended: RunNews[] = [];
  /** Taken to be so until the feed's object says otherwise. It asks again when someone comes. */
  #isWatched = true;
  #summonses = 0;
  #isDue = false;
  #turn: Promise<void> = Promise.resolve();

  constructor(state: DurableObjectState, env: Env, newsOf: (name: string) => HostNews) {
    this.#state = state;
    this.#env = env;
    this.#newsOf = newsOf;
    this.#host = state.storage.kv.get(KEY);
  }

  /** Undefined from a Worker of an earlier release, during a deploy. */
  hear(context: HostContext | undefined): void {
    if (!context) return;
    const { epoch, name, isCrowded } = context;
    const host = { name, isCrowded };
    this.#epoch = epoch;
    if (canonicalJson(host) === canonicalJson(this.#host)) return;
    this.#host = host;
    this.#state.storage.kv.put(KEY, host);
  }

  runEnded(run: Envelope, personaId: string | null): void {
    if (this.#isHeard)
      this.#ended.push({
        run: { ...run, result: null, details: run.details && { ...run.details, created: undefined } },
        personaId,
      });
    this.changed();
  }

  changed(): void {
    if (!this.#isHeard || this.#isDue) return;
    this.#isDue = true;
    this.#state.waitUntil(sleep(GATHER_MS).then(() => this.#tell()));
  }

  /** Resolves once the feed's object has this host's news. */
  speakUp(): Promise<void> {
    this.#isWatched = true;
    this.#summonses++;
    return this.#tell();
  }

  get #isHeard(): boolean {
    return this.#host !== undefined && (this.#isWatched || this.#host.isCrowded);
  }

  /** One at a time, so that the last to arrive is the latest. */
  #tell(): Promise<void> {
    this.#turn = this.#turn.then(async () => {
      this.#isDue = false;
      if (!this.#host) return;
      const bulletin: Bulletin = { ...this.#newsOf(this.#host.name), ended: this.#ended.splice(0), epoch: this.#epoch };
      const summonses = this.#summonses;
      this.#epoch = undefined;
      try {
        this.#isWatched = (await feedObject(this.#env).tell(bulletin)) || summonses !== this.#summonses;
        const mustWake =
          this.#isHeard && bulletin.agentVersion !== null && (await this.#state.storage.getAlarm()) === null;
        if (mustWake) await this.#state.storage.setAlarm(Date.now() + WATCH_MS);
      } catch {
        log("feed_not_told", { browser_host_id: bulletin.name });
      }
    });
    return this.#turn;
  }

  /** For the alarm: tells only of an agent that has fallen silent. */
  async watch(): Promise<void> {
    if (!this.#host) return;
    const isOnline = this.#newsOf(this.#host.name).agentVersion !== null;
    if (isOnline) await this.#state.storage.setAlarm(Date.now() + WATCH_MS);
    else await this.#tell();
  }
}
