/** Keeps what is known of the gateway fresh, within the free plan's 100,000 requests a day. */
import {
  type ActionList,
  actionListSchema,
  type HostList,
  hostListSchema,
  type PersonaList,
  personaListSchema,
} from "../../../core/listings.ts";
import { stopwatch } from "../../../core/timing.ts";
import { type Caller, list } from "./client.ts";
import { type Problem, toProblem } from "./problem.ts";

const POLL_MS = 15_000;
/** Actions and personas change only with a deploy. */
const CATALOG_MS = 10 * 60_000;

/** The lists are the last good ones, and outlive a `problem`. All is undefined until the first answer. */
export interface Knowledge {
  hosts?: HostList;
  actions?: ActionList;
  personas?: PersonaList["personas"];
  problem?: Problem;
}

export class Monitor {
  known: Knowledge = {};
  readonly #onChange: () => void;
  #caller: Caller | undefined;
  #watching = false;
  #timer: NodeJS.Timeout | undefined;
  #sinceAsked: (() => number) | undefined;
  #sinceCatalog: (() => number) | undefined;
  /** Requests are numbered, so that a slow answer can't replace a newer one, or one from another gateway. */
  #asked = 0;
  #settled = 0;

  constructor(onChange: () => void) {
    this.#onChange = onChange;
  }

  /** Forgets all that was known, unless the URL and key are the same. */
  use({ url, key }: Caller): void {
    if (url === this.#caller?.url && key === this.#caller.key) return;
    this.#caller = { url, key };
    this.known = {};
    this.#settled = this.#asked;
    this.#sinceAsked = undefined;
    this.#sinceCatalog = undefined;
    this.#schedule();
  }

  /** Polls only while this is on. Turning it off and on, as a page change does, brings no poll forward. */
  watch(watching: boolean): void {
    this.#watching = watching;
    this.#schedule();
  }

  /** Asks now, and never rejects. `everything` fetches the actions and personas even if they are recent. */
  async refresh(everything = false): Promise<void> {
    const caller = this.#caller;
    if (!caller) return;
    const turn = ++this.#asked;
    this.#sinceAsked = stopwatch();
    this.#schedule();
    if (everything) this.#sinceCatalog = undefined;
    const news = await this.#ask(caller).catch((error: unknown): Knowledge => ({ problem: toProblem(error) }));
    if (turn <= this.#settled) return;
    this.#settled = turn;
    // A gateway that was away may have come back with another configuration.
    if (news.problem) this.#sinceCatalog = undefined;
    if (news.actions) this.#sinceCatalog = stopwatch();
    this.known = { ...this.known, problem: undefined, ...news };
    this.#onChange();
  }

  async #ask(caller: Caller): Promise<Knowledge> {
    const needsCatalog = !this.#sinceCatalog || this.#sinceCatalog() >= CATALOG_MS;
    const hosts = await list(caller, "/config/browser-hosts", hostListSchema);
    if (!needsCatalog) return { hosts };
    const [actions, { personas }] = await Promise.all([
      list(caller, "/actions", actionListSchema),
      list(caller, "/config/personas", personaListSchema),
    ]);
    return { hosts, actions, personas };
  }

  #schedule(): void {
    clearTimeout(this.#timer);
    if (!this.#watching || !this.#caller) return;
    const wait = this.#sinceAsked ? Math.max(0, POLL_MS - this.#sinceAsked()) : 0;
    // Unreferenced, so that the process ends when the Stream Deck app closes its socket.
    this.#timer = setTimeout(() => void this.refresh(), wait).unref();
  }
}
