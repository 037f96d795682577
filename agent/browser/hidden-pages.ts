import type { CDPSession } from "playwright-core";
import { type Data, dig, isData, parseJson } from "../../core/data.ts";
import { LIMITS } from "../../core/limits.ts";
import { within } from "../../core/timing.ts";
import { htmlReply } from "./stub-page.ts";

/** Evaluates an expression in a page, and gives its value. Rejects if it throws. */
export type Evaluate = (expression: string) => Promise<unknown>;

type Send = (method: string, params: Data) => Promise<unknown>;

export function evaluateBy(send: Send): Evaluate {
  return async (expression) => {
    const reply = await send("Runtime.evaluate", { expression, awaitPromise: true, returnByValue: true });
    if (!dig(reply, "result") || dig(reply, "exceptionDetails")) throw new Error("The page's script failed.");
    return dig(reply, "result.value");
  };
}

/**
 * Empty pages of a tab's profile that are in no window. One reaches its origin's storage without the tab having to go
 * there and back. It runs none of the site's code, asks nothing of its server, and ends with the tab or the agent.
 */
export class HiddenPages {
  readonly #session: CDPSession;
  readonly #profile: string | undefined;
  readonly #pages = new Map<string, Promise<Evaluate | undefined>>();

  constructor(session: CDPSession, profile: string | undefined) {
    this.#session = session;
    this.#profile = profile;
  }

  /** Undefined where Chrome won't open one. */
  at(url: string): Promise<Evaluate | undefined> {
    const page = this.#pages.get(url) ?? within(LIMITS.findMs, this.#open(url)).catch(() => undefined);
    this.#pages.set(url, page);
    return page;
  }

  async #open(url: string): Promise<Evaluate | undefined> {
    const session = this.#session;
    const target = { url: "about:blank", hidden: true, background: true, browserContextId: this.#profile };
    const { targetId } = await session.send("Target.createTarget", target);
    const close = (): undefined => void session.send("Target.closeTarget", { targetId }).catch(() => undefined);
    // Playwright would take a flat session for its own, so messages go wrapped in the tab's.
    const { sessionId } = await session.send("Target.attachToTarget", { targetId, flatten: false });
    const waiting = new Map<unknown, (result: unknown) => void>();
    let lastId = 0;
    const send: Send = (method, params) =>
      new Promise((resolve, reject) => {
        waiting.set(++lastId, resolve);
        const message = JSON.stringify({ id: lastId, method, params });
        session.send("Target.sendMessageToTarget", { sessionId, message }).catch(reject);
      });
    const lose = (): void => {
      this.#pages.delete(url);
      for (const settle of waiting.values()) settle(undefined);
      close();
    };
    session.on("Target.detachedFromTarget", (event) => event.sessionId === sessionId && lose());
    session.on("Target.receivedMessageFromTarget", (event) => {
      const message = event.sessionId === sessionId && parseJson(event.message);
      if (!isData(message)) return;
      waiting.get(message.id)?.(message.result);
      waiting.delete(message.id);
      if (message.method === "Inspector.targetCrashed") lose();
      if (message.method !== "Fetch.requestPaused") return;
      const reply = { requestId: dig(message, "params.requestId"), ...htmlReply("") };
      send("Fetch.fulfillRequest", reply).catch(() => undefined);
    });
    await Promise.all([
      send("Network.enable", {}),
      send("Network.setBypassServiceWorker", { bypass: true }),
      send("Fetch.enable", {}),
    ]);
    await send("Page.navigate", { url });
    const evaluate = evaluateBy(send);
    return (await evaluate("location.href")) === url ? evaluate : close();
  }
}
