/** A stay in the person's Chrome: in the tenant tab where they are, and in those that it opens. */
import { PresentersChrome } from "../../agent/browser/presenters-chrome.ts";
import { noTenantTab, type Tab } from "../../agent/browser/tab.ts";
import { BrowserError } from "../../core/errors.ts";
import { LIMITS } from "../../core/limits.ts";
import { abortable, deferred, sleep, within } from "../../core/timing.ts";
import type { Tenant } from "../../core/tunnel.ts";
import type { Setup } from "./messages.ts";
import { sourceFor } from "./source.ts";
import { type Listener, WatchedTab } from "./watched-tab.ts";

const LOOK_MS = 40;
const ASKING = /Allow remote debugging/;

export interface Venue {
  endpoint: string;
  tenant: Tenant;
  say(line: string): void;
  /** Aborts when the person has had enough. */
  signal: AbortSignal;
}

export class Visit {
  readonly tabs = new Set<WatchedTab>();
  readonly #venue: Venue;
  readonly #source: string;
  readonly #listener: Listener;
  readonly #chrome: PresentersChrome;
  readonly #met = new WeakSet<Tab>();
  readonly #ids = new Set<string>();
  readonly #lost = deferred<void>();
  #status = "";
  #isOver = false;

  constructor(venue: Venue, setup: Setup, listener: Listener) {
    this.#venue = venue;
    this.#source = sourceFor(setup);
    this.#listener = listener;
    const browser = (text: string): void => {
      if (ASKING.test(text) && text !== this.#status) venue.say(text);
      this.#status = text;
    };
    const { endpoint, tenant } = venue;
    this.#chrome = new PresentersChrome({ endpoint, tenant, env: process.env, status: { browser, tab: () => {} } });
  }

  /** Resolves when Chrome has closed, or the last of our tabs has. */
  get lost(): Promise<void> {
    return this.#lost.promise;
  }

  async begin(): Promise<WatchedTab> {
    const { signal } = this.#venue;
    await abortable(this.#getIn(), signal).catch((error: unknown) => {
      throw signal.aborted ? new BrowserError("Stopped before Chrome had answered. Nothing was written.") : error;
    });
    const tab = await this.#chrome.tab({ signedOutToo: true, missing: "allow", bringForward: true });
    if (!tab) throw noTenantTab(this.#venue.tenant);
    const watched = await within(LIMITS.loadMs, this.#meet(tab));
    if (!watched) throw new BrowserError("The tenant tab is not responding. Answer its dialog, or reload it.");
    tab.page
      .context()
      .browser()
      ?.once("disconnected", () => this.#lost.resolve());
    void this.#follow(tab).catch(() => this.#lost.resolve());
    return watched;
  }

  async end(): Promise<void> {
    this.#isOver = true;
    await Promise.all([...this.tabs].map((tab) => tab.release()));
    await this.#chrome.close();
  }

  /** Chrome's own question is waited on for as long as it takes. */
  async #getIn(): Promise<void> {
    for (;;) {
      try {
        return void (await this.#chrome.version());
      } catch (error) {
        if (ASKING.test(this.#status) && !this.#isOver) continue;
        if (!this.#status.startsWith("No Chrome")) throw error;
        const fix = "Start `guide dev`, turn on chrome://inspect/#remote-debugging in Chrome, or give --cdp.";
        throw new BrowserError(`No Chrome answers at ${this.#venue.endpoint}. ${fix}`);
      }
    }
  }

  /** A tab that has been to another site comes back as a new one, with the same id. */
  async #follow(first: Tab): Promise<void> {
    const browser = await first.page.context().browser()?.newBrowserCDPSession();
    while (!this.#isOver) {
      for (const tab of await this.#chrome.tabs()) void this.#meet(tab).catch(() => undefined);
      const open = this.tabs.size === 0 ? await browser?.send("Target.getTargets") : undefined;
      if (open?.targetInfos.every(({ targetId }) => !this.#ids.has(targetId))) return this.#lost.resolve();
      await sleep(LOOK_MS);
    }
  }

  async #meet(tab: Tab): Promise<WatchedTab | undefined> {
    if (this.#met.has(tab) || !tab.session) return undefined;
    this.#met.add(tab);
    const { targetId, openerId = "" } = (await tab.session.send("Target.getTargetInfo")).targetInfo;
    if (this.#isOver || (this.#ids.size > 0 && !this.#ids.has(targetId) && !this.#ids.has(openerId))) return undefined;
    this.#ids.add(targetId);
    const watched = new WatchedTab(tab.page, targetId, this.#source, this.#listener);
    this.tabs.add(watched);
    tab.page.once("close", () => {
      this.tabs.delete(watched);
      void watched.release();
    });
    await watched.begin();
    return watched;
  }
}
