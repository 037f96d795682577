import type { ActionList, HostList, PersonaList } from "../../../core/listings.ts";
import type { Reply } from "./gateway.ts";
import type { Listings } from "./listings.ts";
import { Poller } from "./poller.ts";

/** About 1,000 requests for each hour in view. Cloudflare's free plan allows 100,000 a day. */
const EVERY_MS = { hosts: 5_000, personas: 15_000, signIn: 1_000, actions: 60_000, firstAnswer: 5_000 };

export interface WatcherEvents {
  /** `listings` is undefined until every list has been answered. */
  onChange(listings: Listings | undefined, isReachable: boolean): void;
  /** A check went unanswered. */
  onSilence(): void;
  /** The gateway won't take this key. Polling has stopped. */
  onRefusal(message: string): void;
  isSigningIn(): boolean;
}

/** Keeps the gateway's lists fresh, and knows from the host checks whether it can be reached. */
export class Watcher {
  readonly #events: WatcherEvents;
  readonly #pollers: { actions: Poller<ActionList>; hosts: Poller<HostList>; personas: Poller<PersonaList> };
  #lists: { actions?: ActionList; hosts?: HostList; personas?: PersonaList } = {};
  #isWatching = false;
  #isReachable = true;

  constructor(events: WatcherEvents) {
    this.#events = events;
    const personasMs = (): number => (events.isSigningIn() ? EVERY_MS.signIn : EVERY_MS.personas);
    this.#pollers = {
      actions: new Poller(
        "/actions",
        () => (this.#lists.actions ? EVERY_MS.actions : EVERY_MS.firstAnswer),
        (reply) => this.#take("actions", reply),
      ),
      hosts: new Poller(
        "/config/browser-hosts",
        () => EVERY_MS.hosts,
        (reply) => this.#take("hosts", reply),
      ),
      personas: new Poller(
        "/config/personas",
        () => (this.#lists.personas ? personasMs() : EVERY_MS.firstAnswer),
        (reply) => this.#take("personas", reply),
      ),
    };
    // On a hidden page, starting a poller only stops it.
    document.addEventListener("visibilitychange", () => this.#refreshAll());
    window.addEventListener("online", () => this.#refreshAll());
    // A gateway on this very device still answers while the browser is offline, so the next check has the last word.
    window.addEventListener("offline", () => {
      if (!this.#isWatching) return;
      this.#isReachable = false;
      this.#report();
      this.refresh("hosts");
    });
  }

  get isReachable(): boolean {
    return this.#isReachable;
  }

  /** Starts afresh, with the remembered key. */
  start(): void {
    this.#lists = {};
    this.#isWatching = true;
    this.#isReachable = true;
    this.#report();
    this.#refreshAll();
  }

  stop(): void {
    this.#isWatching = false;
    for (const poller of Object.values(this.#pollers)) poller.stop();
  }

  refresh(name: "hosts" | "personas"): void {
    if (this.#isWatching) void this.#pollers[name].start();
  }

  #refreshAll(): void {
    if (this.#isWatching) for (const poller of Object.values(this.#pollers)) void poller.start();
  }

  #take(name: "actions" | "hosts" | "personas", reply: Reply<ActionList | HostList | PersonaList>): void {
    if (reply.kind === "error" && ["UNAUTHORIZED", "FORBIDDEN"].includes(reply.envelope.error_code ?? "")) {
      this.stop();
      this.#events.onRefusal(reply.envelope.message ?? "The gateway refused this key.");
      return;
    }
    if (reply.kind === "ok") this.#lists = { ...this.#lists, [name]: reply.body };
    if (name === "hosts") {
      this.#isReachable = reply.kind !== "lost";
      if (!this.#isReachable) this.#events.onSilence();
    }
    this.#report();
  }

  #report(): void {
    const { actions, hosts, personas } = this.#lists;
    const listings = actions &&
      hosts &&
      personas && {
        actions: actions.filter(({ allowed }) => allowed),
        hosts: Object.values(hosts.browser_hosts),
        defaultHost: hosts.default_browser_host_id,
        personas: Object.values(personas.personas),
      };
    this.#events.onChange(listings, this.#isReachable);
  }
}
