import { chromium } from "playwright-core";
import type { Environment } from "../../core/env.ts";
import { BrowserError, type GuideError, isGuideError, reasonOf, systemCode } from "../../core/errors.ts";
import { LIMITS } from "../../core/limits.ts";
import { poll, within } from "../../core/timing.ts";
import type { Tenant } from "../../core/tunnel.ts";
import { CdpSocket } from "./cdp-socket.ts";
import { chooseTab } from "./choose-tab.ts";
import { discoverSocket } from "./discover.ts";
import { type BrowserStatus, type HostBrowser, noTenantTab, type Tab, type TabNeeds, tenantOrigin } from "./tab.ts";
import { TenantTabs } from "./tenant-tabs.ts";

const RECONNECT_MS = 1_000;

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
  #attachment: Promise<Attachment> | undefined;
  #lastUsed: string | undefined;
  /** The presenter said no to Chrome's question. Only a press asks again. */
  #declined = false;

  constructor(options: ChromeOptions) {
    this.#options = options;
    this.#launched = options.launch?.().catch((error: unknown) => options.status.browser(reasonOf(error)));
    const keepAttached = (): unknown => this.#declined || this.#attach().catch(() => undefined);
    this.#keeper = setInterval(keepAttached, RECONNECT_MS);
    keepAttached();
  }

  async version(): Promise<string> {
    return (await this.#attached()).version;
  }

  async tab(needs: TabNeeds): Promise<Tab | undefined> {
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
    const detached = this.#attachment?.then(({ cdp }) => cdp.close()).catch(() => undefined);
    await within(RECONNECT_MS, Promise.resolve(detached));
  }

  async #choose({ cdp, socketUrl, tabs }: Attachment, needs: TabNeeds): Promise<{ tab?: Tab }> {
    let entry = await chooseTab(cdp, socketUrl, tabs.list(needs.signedOutToo), this.#lastUsed);
    if (!entry || entry.crashed) {
      if (needs.missing === "allow") return {};
      if (needs.missing === "open") entry = await tabs.open();
      else throw entry ? new BrowserError("The tenant tab has crashed. Reload it.") : noTenantTab(this.#options.tenant);
    }
    if (entry.outdated && !entry.tab?.dialog.aborted) entry = tabs.renew(entry);
    if (needs.bringForward) {
      // This also wakes a tab that Chrome has frozen or discarded.
      await cdp.call("Target.activateTarget", { targetId: entry.id });
      this.#lastUsed = entry.id;
    }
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
    throw new BrowserError("Chrome has not let the agent in yet. If it is asking about remote debugging, allow it.");
  }

  #attach(): Promise<Attachment> {
    this.#attachment ??= this.#connect().catch((error: unknown) => {
      this.#attachment = undefined;
      this.#declined = /\b403\b/.test(reasonOf(error));
      const failure = this.#explain(error);
      this.#options.status.browser(failure.message);
      throw failure;
    });
    return this.#attachment;
  }

  #explain(error: unknown): GuideError {
    if (this.#declined) return new BrowserError("Chrome refused remote debugging. Press again, and allow it.");
    const fix = "Start the agent with `guide agent --launch`, or turn on chrome://inspect/#remote-debugging in Chrome.";
    return new BrowserError(
      `No Chrome answers at ${this.#options.endpoint} (${systemCode(error) ?? reasonOf(error)}). ${fix}`,
    );
  }

  async #connect(): Promise<Attachment> {
    const { endpoint, tenant, env, status } = this.#options;
    await this.#launched;
    const socketUrl = await discoverSocket(endpoint, env);
    const cdp = await CdpSocket.open(socketUrl);
    try {
      // Without noDefaults, Playwright would turn dark pages light and divert the presenter's downloads.
      const browser = await chromium.connectOverCDP(cdp, { noDefaults: true, timeout: LIMITS.loadMs });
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
      this.#declined = false;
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
