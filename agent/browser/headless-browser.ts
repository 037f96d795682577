import playwright, { type Browser, type BrowserContext, type CDPSession, type Page } from "playwright-core";
import type { Data } from "../../core/data.ts";
import type { Environment } from "../../core/env.ts";
import { BrowserError, reasonOf } from "../../core/errors.ts";
import { LIMITS } from "../../core/limits.ts";
import type { BrowserHost, Tenant } from "../../core/tunnel.ts";
import { originOf } from "../../core/urls.ts";
import { Dialogs } from "./dialogs.ts";
import { findBrowser } from "./find-browser.ts";
import { watchPopups } from "./popups.ts";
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

/** Playwright types each method's params, which a call by name can't follow. */
function callOn(session: CDPSession, method: string, params: Data | undefined): Promise<Data> {
  return Reflect.apply(session.send, session, [method, params]);
}

/** The agent's own browser, whose page lasts between actions. Nobody is there, so dialogs are dismissed. */
export class HeadlessBrowser implements HostBrowser {
  readonly #engine: Engine;
  readonly #tenant: Tenant;
  readonly #env: Environment;
  readonly #status: BrowserStatus;
  /** Oldest first. The last one raised is the one in front. */
  readonly #open = new Set<Tab>();
  #front: Tab | undefined;
  #running: Promise<Running> | undefined;
  #turn: Promise<unknown>;

  constructor(engine: Engine, tenant: Tenant, env: Environment, status: BrowserStatus) {
    this.#engine = engine;
    this.#tenant = tenant;
    this.#env = env;
    this.#status = status;
    this.#turn = this.#onTenant(true).catch(() => undefined);
  }

  async version(): Promise<string> {
    return `${this.#engine} ${(await this.#start()).browser.version()}`;
  }

  tab({ signedOutToo }: TabNeeds): Promise<Tab> {
    const tab = this.#turn.then(() => this.#onTenant(signedOutToo));
    this.#turn = tab.catch(() => undefined);
    return tab;
  }

  async tabs(): Promise<Tab[]> {
    return [...this.#open];
  }

  async close(): Promise<void> {
    await this.#running?.then(({ browser }) => browser.close()).catch(() => undefined);
  }

  async #onTenant(signedOutToo: boolean): Promise<Tab> {
    const { context } = await this.#start();
    const tab =
      [this.#front, ...this.#open].find((each) => each && !each.page.isClosed()) ??
      (await this.#adopt(await context.newPage()));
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
  async #adopt(page: Page): Promise<Tab> {
    const dialogs = new Dialogs(page, false);
    const session = this.#engine === "chromium" ? await page.context().newCDPSession(page) : undefined;
    const discard = (): void => void page.close().catch(() => undefined);
    const tab: Tab = await createTab(page, session, {
      dialogs,
      profile: "",
      cdp: session && ((method, params) => callOn(session, method, params)),
      raise: async () => {
        this.#front = tab;
      },
      onOpen: (listener) => watchPopups(page, session, this.#tenant, (popup) => this.#adopt(popup), listener),
      onStuck: discard,
    });
    this.#open.add(tab);
    page.once("crash", discard).once("close", () => this.#open.delete(tab));
    await session?.send("Page.enable");
    return tab;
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
