/** The page's link to the gateway: live while the page is in view, and silent while it is hidden. */
import { Client } from "../../common/client.ts";
import type { Knowledge } from "../../common/knowledge.ts";
import type { Intervals } from "../../common/listings.ts";
import { Monitor, type MonitorOptions } from "../../common/monitor.ts";
import { transportWith } from "./transport.ts";

/** With no feed. */
const POLL_MS: Intervals = { hosts: 5_000, personas: 15_000, catalog: 60_000 };
const SIGNING_IN_MS: Intervals = { ...POLL_MS, personas: 1_000 };

export interface LinkOptions extends Omit<MonitorOptions, "every"> {
  isSigningIn(): boolean;
}

export class Link {
  readonly monitor: Monitor;
  readonly #closed = new AbortController();

  constructor(key: string, options: LinkOptions) {
    const every = (): Intervals => (options.isSigningIn() ? SIGNING_IN_MS : POLL_MS);
    const monitor = new Monitor(new Client(transportWith(key)), { ...options, every });
    const { signal } = this.#closed;
    const follow = (): void => {
      if (document.hidden) monitor.stop();
      else monitor.start();
      options.onChange();
    };
    document.addEventListener("visibilitychange", follow, { signal });
    // A gateway on this very device still answers while the browser is offline, so its answer has the last word.
    for (const event of ["online", "offline"]) window.addEventListener(event, () => monitor.reconnect(), { signal });
    this.monitor = monitor;
    if (!document.hidden) monitor.start();
  }

  get client(): Client {
    return this.monitor.client;
  }

  get known(): Knowledge {
    return this.monitor.known;
  }

  /** False once a check has gone unanswered. A proxy's error page is no answer. */
  get isReachable(): boolean {
    const { link, problem } = this.known;
    return link === "live" || problem === undefined || problem.code !== undefined;
  }

  close(): void {
    this.#closed.abort();
    this.monitor.stop();
  }
}
