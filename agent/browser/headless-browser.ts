import playwright, { type Browser, type BrowserContext } from "playwright-core";
import type { Environment } from "../../core/env.ts";
import { BrowserError, reasonOf } from "../../core/errors.ts";
import { LIMITS } from "../../core/limits.ts";
import type { BrowserHost, Tenant } from "../../core/tunnel.ts";
import { originOf } from "../../core/urls.ts";
import { findBrowser } from "./find-browser.ts";
import {
  type BrowserStatus,
  createTab,
  type HostBrowser,
  signInOrigins,
  type Tab,
  type TabNeeds,
  tenantOrigin,
} from "./tab.ts";

type Engine = (BrowserHost & { kind: "headless" })["browser"];

interface Running {
  browser: Browser;
  context: BrowserContext;
}

/** The agent's own browser, with one page that lasts between actions. Nobody is there, so dialogs are dismissed. */
export class HeadlessBrowser implements HostBrowser {
  readonly #engine: Engine;
  readonly #tenant: Tenant;
  readonly #env: Environment;
  readonly #status: BrowserStatus;
  #running: Promise<Running> | undefined;
  #tab: Promise<Tab | undefined>;

  constructor(engine: Engine, tenant: Tenant, env: Environment, status: BrowserStatus) {
    this.#engine = engine;
    this.#tenant = tenant;
    this.#env = env;
    this.#status = status;
    this.#tab = this.#onTenant(undefined, true).catch(() => undefined);
  }

  async version(): Promise<string> {
    return `${this.#engine} ${(await this.#start()).browser.version()}`;
  }

  tab({ signedOutToo }: TabNeeds): Promise<Tab> {
    const earlier = this.#tab;
    const tab = earlier.then((kept) => this.#onTenant(kept, signedOutToo));
    this.#tab = tab.catch(() => earlier);
    return tab;
  }

  async close(): Promise<void> {
    await this.#running?.then(({ browser }) => browser.close()).catch(() => undefined);
  }

  async #onTenant(kept: Tab | undefined, signedOutToo: boolean): Promise<Tab> {
    const { context } = await this.#start();
    const tab = kept && !kept.page.isClosed() ? kept : await this.#newTab(context);
    const origins = signedOutToo ? signInOrigins(this.#tenant) : [tenantOrigin(this.#tenant)];
    if (origins.includes(originOf(tab.page.url()) ?? "")) return tab;
    try {
      await tab.page.goto(this.#tenant.base_url, { waitUntil: "domcontentloaded", timeout: LIMITS.loadMs });
    } catch (error) {
      await tab.page.close().catch(() => undefined);
      const failure = new BrowserError(`The tenant did not load (${reasonOf(error)}). Check raindrop_base_url.`);
      this.#status.tab(failure.message);
      throw failure;
    }
    this.#status.tab(`open at ${tenantOrigin(this.#tenant)}`);
    return tab;
  }

  /** One that crashes or sticks is closed, and the next press gets another. */
  async #newTab(context: BrowserContext): Promise<Tab> {
    const page = await context.newPage();
    const session = this.#engine === "chromium" ? await context.newCDPSession(page) : undefined;
    const { signal: noDialog } = new AbortController();
    const discard = (): void => void page.close().catch(() => undefined);
    page.once("crash", discard);
    return Object.assign(await createTab(page, session, () => noDialog), { onStuck: discard });
  }

  #start(): Promise<Running> {
    this.#running ??= this.#launch().catch((error: unknown) => {
      this.#running = undefined;
      const fix =
        this.#engine === "chromium" ? "Install Chrome." : `Run \`npx playwright-core install ${this.#engine}\`.`;
      const failure = new BrowserError(`Headless ${this.#engine} did not start (${reasonOf(error)}). ${fix}`);
      this.#status.browser(failure.message);
      throw failure;
    });
    return this.#running;
  }

  async #launch(): Promise<Running> {
    const found = this.#engine === "chromium" ? await findBrowser(this.#env) : undefined;
    const browser = await playwright[this.#engine].launch({
      executablePath: found?.path,
      env: found?.env,
      handleSIGINT: false,
      handleSIGTERM: false,
      handleSIGHUP: false,
    });
    browser.once("disconnected", () => {
      this.#running = undefined;
    });
    this.#status.browser(`headless ${this.#engine} ${browser.version()}`);
    return { browser, context: await browser.newContext() };
  }
}
