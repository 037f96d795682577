import { chromium } from "playwright-core";
import type { Environment } from "../../core/env.ts";
import { BrowserError, type GuideError, isGuideError, reasonOf, systemCode } from "../../core/errors.ts";
import { LIMITS } from "../../core/limits.ts";
import { poll, sleep, within } from "../../core/timing.ts";
import type { Tenant } from "../../core/tunnel.ts";
import { isLoopback } from "../../core/urls.ts";
import { CdpSocket } from "./cdp-socket.ts";
import { chooseTab } from "./choose-tab.ts";
import { discoverSocket, isSwitch } from "./discover.ts";
import { raise } from "./raise.ts";
import { type BrowserStatus, type HostBrowser, noTenantTab, type Tab, type TabNeeds, tenantOrigin } from "./tab.ts";
import { TenantTabs } from "./tenant-tabs.ts";

const RECONNECT_MS = 1_000;
/** A Chrome that asks nobody lets the agent in well within this. */
const ASKING_AFTER_MS = 500;
/** How long to wait for one that isn't asking. */
const HANDSHAKE_MS = 60_000;
const ASKING = 'Chrome is asking "Allow remote debugging?". Click Allow in its window.';
const DECLINED = "Remote debugging was refused in Chrome. Press again to have it ask, and click Allow.";

interface Attachment {
  cdp: CdpSocket;
  socketUrl: string;
  tabs: TenantTabs;
  version: string;
}

export interface ChromeOptions {
  endpoint: string;
  tenant: Tenant;
  env: Environment;
  status: BrowserStatus;
  /** Tried once, before the first connection. */
  launch?(): Promise<void>;
}

/** The presenter's own Chrome, kept attached so that a press finds it warm. */
export class PresentersChrome implements HostBrowser {
  readonly #options: ChromeOptions;
  readonly #launched: Promise<void> | undefined;
  readonly #keeper: NodeJS.Timeout;
  readonly #closing = new AbortController();
  #attachment: Promise<Attachment> | undefined;
  /** Chrome's question is on screen. It is asked once, and waited on for as long as it takes. */
  #asking = false;
  /** The presenter said no to Chrome's question. Only a press asks again. */
  #declined = false;

  constructor(options: ChromeOptions) {
    this.#options = options;
    this.#launched = options.launch?.().catch((error: unknown) => options.status.browser(reasonOf(error)));
    const keepAttached = (): unknown => this.#attach().catch(() => undefined);
    this.#keeper = setInterval(keepAttached, RECONNECT_MS);
    keepAttached();
  }

  async version(): Promise<string> {
    return (await this.#attached()).version;
  }

  async tab(needs: TabNeeds): Promise<Tab | undefined> {
    if (needs.bringForward) this.#declined = false;
    const choosing = this.#choose(await this.#attached(), needs).catch((error: unknown) => {
      throw isGuideError(error) ? error : new BrowserError("Chrome or its tab closed just now. Press again.");
    });
    const chosen = await within(LIMITS.findMs + RECONNECT_MS, choosing);
    if (!chosen) throw new BrowserError("Chrome is not responding. Restart it.");
    return chosen.tab;
  }

  async tabs(): Promise<Tab[]> {
    return (await this.#attached()).tabs.all().flatMap(({ tab, crashed }) => (tab && !crashed ? [tab] : []));
  }

  async close(): Promise<void> {
    clearInterval(this.#keeper);
    this.#closing.abort();
    const detached = this.#attachment?.then(({ cdp }) => cdp.close()).catch(() => undefined);
    await within(RECONNECT_MS, Promise.resolve(detached));
  }

  async #choose({ cdp, socketUrl, tabs }: Attachment, needs: TabNeeds): Promise<{ tab?: Tab }> {
    const { presence } = tabs;
    const choice = { cdp, socketUrl, presence, isPress: needs.bringForward };
    let entry = await chooseTab(choice, tabs.list(needs.signedOutToo));
    if (!entry || entry.crashed) {
      if (needs.missing === "allow") return {};
      if (needs.missing === "open") entry = await tabs.open();
      else throw entry ? new BrowserError("The tenant tab has crashed. Reload it.") : noTenantTab(this.#options.tenant);
    }
    if (entry.outdated && !entry.tab?.dialog.aborted) entry = tabs.renew(entry);
    if (needs.bringForward) await raise(cdp, presence, entry, "if hidden");
    const chosen = entry;
    const tab = await poll(LIMITS.findMs, () => chosen.tab);
    if (tab) return { tab };
    throw new BrowserError(
      "The tenant tab is not responding, as when a dialog is in the way. Answer it, or reload the tab.",
    );
  }

  async #attached(): Promise<Attachment> {
    const attachment = await within(LIMITS.findMs, this.#attach());
    if (attachment) return attachment;
    throw new BrowserError(
      this.#asking
        ? `${ASKING} Then press again.`
        : "Chrome has not let the agent in yet. Press again, and restart it if this lasts.",
    );
  }

  #attach(): Promise<Attachment> {
    if (this.#declined) return Promise.reject(new BrowserError(DECLINED));
    this.#attachment ??= this.#connect().catch((error: unknown) => {
      this.#attachment = undefined;
      this.#declined = /\b403\b/.test(reasonOf(error));
      const failure = this.#explain(error);
      if (!this.#closing.signal.aborted) this.#options.status.browser(failure.message);
      throw failure;
    });
    return this.#attachment;
  }

  #explain(error: unknown): GuideError {
    if (this.#declined) return new BrowserError(DECLINED);
    const fix = "Start the agent with `guide agent --launch`, or turn on chrome://inspect/#remote-debugging in Chrome.";
    return new BrowserError(
      `No Chrome answers at ${this.#options.endpoint} (${systemCode(error) ?? reasonOf(error)}). ${fix}`,
    );
  }

  /**
   * Chrome keeps its question on screen for a caller who has gone, so giving up and trying again would pile them up.
   */
  async #knock(socketUrl: string): Promise<CdpSocket> {
    const knocking = new AbortController();
    const signal = AbortSignal.any([knocking.signal, this.#closing.signal]);
    const watch = async (): Promise<void> => {
      await sleep(ASKING_AFTER_MS, signal);
      const asking = await poll(HANDSHAKE_MS, () => isSwitch(socketUrl), signal);
      signal.throwIfAborted();
      if (!asking) return knocking.abort();
      this.#asking = true;
      this.#options.status.browser(ASKING);
    };
    watch().catch(() => undefined);
    try {
      return await CdpSocket.open(socketUrl, signal);
    } finally {
      knocking.abort();
      this.#asking = false;
    }
  }

  async #connect(): Promise<Attachment> {
    const { endpoint, tenant, env, status } = this.#options;
    await this.#launched;
    const socketUrl = await discoverSocket(endpoint, env);
    const cdp = await this.#knock(socketUrl);
    try {
      // Without noDefaults, Playwright would turn dark pages light and divert the presenter's downloads.
      // A Chrome on this machine reads an upload from the disk, and any other is sent it.
      const isLocal = isLoopback(new URL(socketUrl).hostname);
      const browser = await chromium.connectOverCDP(cdp, { noDefaults: true, isLocal, timeout: LIMITS.loadMs });
      const [context] = browser.contexts();
      if (!context) throw new Error("it has no profile open");
      const report = (): void => {
        const count = tabs.list(false).length;
        status.tab(count > 0 ? `${count} open at ${tenantOrigin(tenant)}` : noTenantTab(tenant).message);
      };
      const tabs: TenantTabs = new TenantTabs(cdp, context, tenant, report);
      const version = `Chrome ${browser.version()}`;
      status.browser(`${version} at ${endpoint}`);
      await tabs.watch();
      report();
      void cdp.closed.then(() => {
        this.#attachment = undefined;
      });
      return { cdp, socketUrl, tabs, version };
    } catch (error) {
      cdp.close();
      throw error;
    }
  }
}
