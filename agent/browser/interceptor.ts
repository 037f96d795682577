import type { CDPSession } from "playwright-core";

export interface PausedRequest {
  requestId: string;
  networkId?: string;
  frameId: string;
  resourceType: string;
  request: { url: string; method: string };
  responseStatusCode?: number;
  responseHeaders?: { name: string; value: string }[];
}

export interface Rule {
  pattern: { urlPattern: string; resourceType?: "Document"; requestStage?: "Response" };
  /** A service worker answers a request before it can be paused. */
  bypassesWorker?: boolean;
  /** True if the rule has taken charge of the request. */
  take(paused: PausedRequest): boolean;
}

/** Shares a session's one set of request patterns among rules. Chrome drops them all if the agent goes away. */
export class Interceptor {
  readonly #session: CDPSession;
  readonly #rules = new Set<Rule>();

  constructor(session: CDPSession) {
    this.#session = session;
    session.on("Fetch.requestPaused", (paused) => {
      if (![...this.#rules].reverse().some((rule) => rule.take(paused))) this.pass(paused);
    });
  }

  /** The newest rule is asked first. Calls keep their order, so `end` needs no wait. */
  add(rule: Rule): { ready: Promise<unknown>; end(): void } {
    this.#rules.add(rule);
    const end = (): void => void (this.#rules.delete(rule) && this.#apply(rule).catch(() => undefined));
    return { ready: this.#apply(rule), end };
  }

  pass({ requestId }: PausedRequest): void {
    this.#session.send("Fetch.continueRequest", { requestId }).catch(() => undefined);
  }

  drop({ requestId }: PausedRequest): void {
    this.#session.send("Fetch.failRequest", { requestId, errorReason: "Aborted" }).catch(() => undefined);
  }

  #apply(changed: Rule): Promise<unknown> {
    const rules = [...this.#rules];
    const patterns = rules.map(({ pattern }) => pattern);
    const bypass = rules.some(({ bypassesWorker }) => bypassesWorker);
    return Promise.all([
      patterns.length > 0 ? this.#session.send("Fetch.enable", { patterns }) : this.#session.send("Fetch.disable"),
      changed.bypassesWorker && this.#session.send("Network.setBypassServiceWorker", { bypass }),
    ]);
  }
}
