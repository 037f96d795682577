/** Finds out who is signed in. A page is believed only if it has just been loaded, and the server has had its say. */
import type { Page } from "../../actions/page.ts";
import { LIMITS } from "../../core/limits.ts";
import { stopwatch, within } from "../../core/timing.ts";
import type { Tenant } from "../../core/tunnel.ts";
import { originOf, withoutQuery } from "../../core/urls.ts";
import type { Selector, Strings } from "../../strings/index.ts";
import { entryOf } from "../../strings/table.ts";
import { tenantOrigin } from "../browser/tab.ts";
import type { Answer, Hearing } from "../browser/traffic.ts";
import { Driver } from "../page/driver.ts";
import type { GuardedTab } from "../page/guarded-tab.ts";
import { identify, isPerson, type Person, type Who } from "./identity.ts";
import { call } from "./in-page/call.ts";
import { addFrame, removeFrame } from "./in-page/frame.ts";
import { forgetCached, memoryOf } from "./in-page/storage.ts";
import type { Stillness } from "./stillness.ts";

/** Even a page that loaded long ago may be between two renders. */
const LEAST_WAIT_MS = 300;
/** How long an app may take to act on a session that has ended, and a sign-in origin to send a live one back. */
const SECOND_THOUGHTS_MS = 1_200;
/** A page that has had nothing on its way for this long, and shows no user, is taken to have none. */
export const IDLE_MS = 1_500;
const FRAME = "guide-who-is-signed-in";

export interface Clues {
  tenant: Tenant;
  strings: Strings;
  people: Person[];
  home: string;
  login: string;
  /** What is on screen only when nobody is signed in. */
  doors: Selector[];
}

/** The tab's own page, or a frame in it. */
interface View {
  frames?: Selector[];
  url(): string;
}

export class Witness {
  readonly tab: GuardedTab;
  readonly #page: Driver;
  readonly #clues: Clues;
  readonly #stillness: Stillness;
  readonly #top: View;

  constructor(tab: GuardedTab, clues: Clues, stillness: Stillness) {
    this.tab = tab;
    this.#page = new Driver(tab, clues.tenant, clues.strings, "instant");
    this.#clues = clues;
    this.#stillness = stillness;
    this.#top = { url: () => tab.page.url() };
  }

  get page(): Page {
    return this.#page;
  }

  /** The user on the tenant's page now. An address on a sign-in origin is only somebody on their way in. */
  async user(view = this.#top): Promise<Who | undefined> {
    if (!this.#isOnTenant(view)) return undefined;
    const target = { ...this.#clues.strings.selector("AUTH.CURRENT_USER"), frames: view.frames };
    const who = identify((await this.#unlessLeft(this.#page.describe(target))) ?? [], this.#clues.people);
    if (!who || (await this.isUnfinished(view))) return undefined;
    // A closed menu counts, but not the remains of a header behind the sign-in form.
    const isHidden = (await this.#unlessLeft(this.#page.read(target))) === undefined;
    return (isHidden && (await this.#showsDoor(view))) || !this.#isOnTenant(view) ? undefined : who;
  }

  /** Whether the page is a later screen of the sign-in, such as one to choose an organisation. */
  async isUnfinished(view = this.#top): Promise<boolean> {
    const { strings, login, home } = this.#clues;
    const below = `${withoutQuery(login).replace(/\/$/, "")}/`;
    const isBelowLogin = withoutQuery(view.url()).length > below.length && view.url().startsWith(below);
    if (!this.#isOnTenant(view) || (isBelowLogin && !`${home}/`.startsWith(below))) return true;
    // A gateway of an earlier release sends no such entry.
    if (!entryOf(strings.table, "selectors", "AUTH.UNFINISHED")) return false;
    const target = { ...strings.selector("AUTH.UNFINISHED"), frames: view.frames };
    return (await this.#unlessLeft(this.#page.read(target))) !== undefined;
  }

  /** Whom the page shows, given time to if it is new. Undefined if it shows neither a user nor a way to sign in. */
  async shown(): Promise<Who | undefined> {
    const now = await this.#userOrDoor(this.#top);
    if (now) return now;
    const ageMs = await this.tab.anywhere(() => this.tab.tab.evaluate("performance.now()").catch(() => 0));
    return this.#await(this.#top, Math.max(LEAST_WAIT_MS, IDLE_MS - Number(ageMs)));
  }

  /** Loads `url` in the tab, and says whom the server takes it for. `idleMs` is the wait on an idle page. */
  load(url: string, idleMs: number): Promise<Who | undefined> {
    return this.#pastCaches(async (hearing) => {
      await this.#stillness.leaveFor(this.tab, url);
      return this.#settled(this.#top, hearing, idleMs);
    });
  }

  /**
   * As `load`, in a frame out of sight, so that the page and all typed there stay. Undefined if that can't tell.
   * `ifBlocked` is the answer where the page allows no such frame.
   */
  probe(url: string, ifBlocked: Who | undefined): Promise<Who | undefined> {
    const { tab, page } = this.tab;
    const view: View = {
      frames: [{ name: "AUTH.CURRENT_USER", alternatives: [`iframe[name="${FRAME}"]`] }],
      url: () =>
        page
          .frames()
          .find((frame) => frame.name() === FRAME)
          ?.url() ?? "",
    };
    const remove = (): Promise<unknown> => tab.evaluate(call(removeFrame, FRAME)).catch(() => undefined);
    return this.#pastCaches(async (hearing) => {
      const framing = tab.traffic?.allowFraming(tenantOrigin(this.#clues.tenant));
      try {
        const add = (): Promise<unknown> => tab.evaluate(call(addFrame, { name: FRAME, url })).catch(() => undefined);
        await this.tab.read(() => Promise.resolve(framing?.ready).then(add));
        const who = await this.#settled(view, hearing, ifBlocked ? LIMITS.findMs : IDLE_MS);
        const isBlocked = view.url().startsWith("chrome-error:") && !hearing?.answers.some(({ isData }) => isData);
        await this.#stillness.quiet(tab);
        await this.tab.anywhere(remove);
        // A sign-in page usually refuses to be framed.
        const wentToSignIn = this.#clues.tenant.login_origins.some((origin) => hearing?.visited.has(origin));
        if (wentToSignIn && !who) return "nobody";
        return who ?? (isBlocked ? ifBlocked : undefined);
      } finally {
        void remove();
        framing?.end();
        tab.traffic?.release();
      }
    });
  }

  /** Does `work` with the HTTP cache off, which may hold the last user's profile. */
  async uncached<T>(work: () => Promise<T>): Promise<T> {
    const bypass = this.tab.tab.traffic?.bypassCache();
    try {
      await this.tab.control.step(() => within(LIMITS.findMs, Promise.resolve(bypass?.ready)));
      return await work();
    } finally {
      bypass?.end();
    }
  }

  /** Asks again if the first answer came out of a cache, the browser's or a service worker's. */
  async #pastCaches(ask: (hearing?: Hearing) => Promise<Who | undefined>): Promise<Who | undefined> {
    const { traffic, evaluate, page } = this.tab.tab;
    const once = async (): Promise<{ who?: Who; stale: string[] }> => {
      const hearing = traffic?.listen();
      const who = await ask(hearing).finally(hearing?.end);
      return { who, stale: hearing?.answers.flatMap(({ url, isStale }) => (isStale ? url : [])) ?? [] };
    };
    const { who, stale } = await once();
    if (stale.length === 0 || page.isClosed()) return who;
    await this.tab.anywhere(() => evaluate(call(forgetCached, stale)).catch(() => undefined));
    return (await this.uncached(once)).who;
  }

  /** An app that remembers its user shows them at once, and only then hears that the session has ended. */
  async #settled(view: View, hearing: Hearing | undefined, idleMs: number): Promise<Who | undefined> {
    const { activity, traffic } = this.tab.tab;
    const total = stopwatch();
    let who = await this.#await(view, idleMs);
    let sinceShown = stopwatch();
    const memory = typeof who === "object" && (await this.#memoryOf(who.email));
    if (typeof who === "object" && !memory && (await this.#stands(view, hearing, who.email))) return who;
    // An app that has a token will soon show it to its server, and that answer is worth waiting for.
    const patienceMs = memory === "token" ? LIMITS.findMs : SECOND_THOUGHTS_MS;
    while (typeof who === "object") {
      const { isAccepted, isRefused } = this.#verdict(hearing?.answers ?? []);
      const isWaiting = (traffic ?? activity).loading || (traffic?.busy ?? activity.fetching);
      // Some apps never stop fetching.
      const isOver =
        sinceShown() >= (isAccepted ? SECOND_THOUGHTS_MS : patienceMs) + (isWaiting ? LIMITS.findMs : 0) ||
        total() > LIMITS.actionMs;
      if (isOver) return isRefused && !isAccepted ? "nobody" : who;
      if (isAccepted && !isRefused && !isWaiting) return who;
      await this.tab.pause(10);
      if (isPerson(await this.user(view), who.email)) continue;
      who = await this.#await(view, LIMITS.findMs);
      sinceShown = stopwatch();
    }
    return who;
  }

  /** An app that has just heard of its session's end has forgotten its user too, and may still be showing them. */
  async #stands(view: View, hearing: Hearing | undefined, email: string): Promise<boolean> {
    const { isAccepted, isRefused } = this.#verdict(hearing?.answers ?? []);
    if (isRefused || !this.#isOnTenant(view)) return false;
    return isAccepted || (isPerson(await this.user(view), email) && !this.tab.tab.traffic?.loading);
  }

  /** With none, the page can have had the name only from its server. */
  async #memoryOf(email: string): Promise<unknown> {
    const person = this.#clues.people.find((each) => each.email.toLowerCase() === email);
    const asked = call(memoryOf, [email, person?.shown_as ?? email]);
    return this.tab.anywhere(() => this.tab.tab.evaluate(asked).catch(() => "name"));
  }

  #verdict(answers: Answer[]): { isAccepted: boolean; isRefused: boolean } {
    const refuses = ({ status, url, hasCredential }: Answer): boolean =>
      status === 401
        ? hasCredential || this.tab.origins.includes(originOf(url) ?? "")
        : (status === 400 || status === 403) && this.#clues.tenant.login_origins.includes(originOf(url) ?? "");
    const data = answers.filter(({ isData }) => isData);
    return {
      isAccepted: data.some(({ status, hasCredential }) => hasCredential && status < 400),
      isRefused: data.some(refuses),
    };
  }

  async #await(view: View, ms: number): Promise<Who | undefined> {
    let sinceOnTenant = stopwatch();
    const ask = async (): Promise<Who | "blocked" | undefined> => {
      if (view.frames && view.url().startsWith("chrome-error:")) return "blocked";
      const { traffic, activity } = this.tab.tab;
      if (this.#isOnTenant(view) || (traffic ?? activity).loading) sinceOnTenant = stopwatch();
      const isElsewhere = (view.frames || originOf(view.url())) && sinceOnTenant() >= SECOND_THOUGHTS_MS;
      // The agent lets go of a tab that the app sends to a sign-in service that isn't listed.
      return isElsewhere || this.tab.page.isClosed() ? "nobody" : this.#userOrDoor(view);
    };
    const who = await this.tab.waitFor(ms, ask);
    return who === "blocked" ? undefined : who;
  }

  async #userOrDoor(view: View): Promise<Who | undefined> {
    const user = await this.user(view);
    if (user || !(await this.#showsDoor(view))) return user;
    if (!this.#isOnTenant(view)) return "nobody";
    // Some apps show the form until they have heard who is signed in.
    const late = await this.tab.waitFor(LEAST_WAIT_MS, () => this.user(view));
    return late ?? ((await this.#showsDoor(view)) ? "nobody" : undefined);
  }

  async #showsDoor({ frames, url }: View): Promise<boolean> {
    for (const door of this.#clues.doors) {
      if (!this.tab.origins.includes(originOf(url()) ?? "")) return false;
      if ((await this.#unlessLeft(this.#page.read({ ...door, frames }))) !== undefined) return true;
    }
    return false;
  }

  /** A sign-in may take the tab to another site at any moment. */
  #unlessLeft<T>(look: Promise<T>): Promise<T | undefined> {
    return look.catch((error: unknown) => {
      const { page, origins, control } = this.tab;
      if (control.signal.aborted || (!page.isClosed() && origins.includes(originOf(page.url()) ?? ""))) throw error;
      return undefined;
    });
  }

  #isOnTenant(view: View): boolean {
    return originOf(view.url()) === tenantOrigin(this.#clues.tenant) && !this.tab.page.isClosed();
  }
}
