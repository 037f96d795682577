/** Takes a session out of the browser, and puts one in. The server is never told, so both stay valid. */
import * as z from "zod";
import { LIMITS } from "../../core/limits.ts";
import { originOf } from "../../core/urls.ts";
import type { Evaluate } from "../browser/hidden-pages.ts";
import type { GuardedTab } from "../page/guarded-tab.ts";
import { call } from "./in-page/call.ts";
import { hasBackground, readStorage, writeBackground, writeWebStorage } from "./in-page/storage.ts";
import { type OriginStorage, type Session, storageSchema } from "./session-store.ts";
import { EMPTY_PAGE, type Stillness } from "./stillness.ts";

export const SIGNED_OUT: Session = { cookies: [], storage: {} };

const NOTHING: OriginStorage = { local: [], session: [], databases: [] };
/** An IndexedDB store larger than this is a cache, and no session. */
const MOST_CHARACTERS = 8_000_000;
const foundSchema = storageSchema.extend({ incomplete: z.array(z.string()) });

export interface Swap {
  /** What to put in. Without it, the browser's session is only read. */
  next?: Session;
  /** What is known of the session being left, from when it was last saved. Without it, every place is searched. */
  known?: Session;
  /** Given what has been read so far, before any of it is replaced: a cancel midway then loses nothing. */
  keep?(session: Session): void;
}

/** A page from which one origin's storage is reached. */
interface Place {
  origin: string;
  evaluate: Evaluate;
  /** The app is still on it. */
  isLive?: boolean;
}

/** The session of one tab's profile, on the tenant and the sign-in origins. */
export class BrowserSession {
  readonly #tab: GuardedTab;
  readonly #stillness: Stillness;
  readonly #tenant: string;
  readonly #back: string;

  /** `back` is the tenant page that the tab returns to if it is abandoned on the way. */
  constructor(tab: GuardedTab, stillness: Stillness, back: string) {
    this.#tab = tab;
    this.#stillness = stillness;
    this.#tenant = originOf(back) ?? "";
    this.#back = back;
  }

  /** Reads without disturbing the page, which is on the tenant. What can't be reached so is taken from `known`. */
  async peek(known: Session | undefined): Promise<Session> {
    const hidden = await Promise.all(this.#signInOrigins().map((origin) => this.#hidden(origin)));
    const places = [this.#inTab(this.#tenant), ...hidden.flatMap((place) => place ?? [])];
    return this.#read(places, { ...SIGNED_OUT, storage: known?.storage ?? {} }, await this.#cookies());
  }

  /** Returns the session that the browser had. The tab must then load a page afresh. */
  async swap({ next, known, keep }: Swap): Promise<Session> {
    const [tenant, { hidden, toVisit }] = await Promise.all([this.#stopApp(next), this.#plan([known, next])]);
    await this.#stillness.synchronise(this.#tab.tab);
    const places = [tenant, ...hidden];
    let previous = await this.#read(places, SIGNED_OUT, await this.#cookies());
    keep?.(previous);
    if (next) {
      // Each is set to have expired, since clearing by filter may rewrite other sites' cookies.
      const cookies = [...previous.cookies.map((cookie) => ({ ...cookie, expires: 1 })), ...next.cookies];
      const writeCookies = (): unknown => cookies.length > 0 && this.#tab.tab.jar.addCookies(cookies);
      // One step, so that no cancel can leave one user's cookies with another's storage.
      await this.#change(() => Promise.all([...places.map((place) => this.#write(place, next)), writeCookies()]));
    }
    for (const origin of toVisit) {
      await this.#stillness.empty(this.#tab, origin, this.#back);
      previous = await this.#read([this.#inTab(origin)], previous, previous.cookies);
      keep?.(previous);
      if (next) await this.#change(() => this.#write(this.#inTab(origin), next));
    }
    return previous;
  }

  /**
   * An empty page costs a navigation, which a simple app is spared. One that acts as it is left is closed before
   * anything is touched: it may refuse to close, or write its session back as it does.
   */
  async #stopApp(next: Session | undefined): Promise<Place> {
    const { tab } = this.#tab;
    const place = this.#inTab(this.#tenant);
    if (originOf(tab.page.url()) === this.#tenant && !next?.storage[this.#tenant]?.databases.length) {
      const asks = (): Promise<unknown[]> =>
        Promise.all([
          tab.actsOnLeaving(),
          tab.evaluate(`window.guideIsSealed || ${call(hasBackground, undefined)}`).catch(() => true),
        ]);
      const [answers] = await Promise.all([this.#tab.read(asks), this.#stillness.quiet(tab)]);
      if (!answers.includes(true) && tab.traffic?.silent) return { ...place, isLive: true };
    }
    await this.#stillness.empty(this.#tab, this.#tenant, this.#back);
    return place;
  }

  /** A hidden page reaches all of a sign-in origin's storage but sessionStorage, for which the tab must go there. */
  async #plan(sessions: (Session | undefined)[]): Promise<{ hidden: Place[]; toVisit: string[] }> {
    const plan = { hidden: [] as Place[], toVisit: [] as string[] };
    for (const origin of this.#signInOrigins()) {
      const needsTab = sessions.some((session) => !session || session.storage[origin]?.session.length);
      const place = needsTab ? undefined : await this.#hidden(origin);
      if (place) plan.hidden.push(place);
      else if (needsTab || sessions.some((session) => session?.storage[origin])) plan.toVisit.push(origin);
    }
    return plan;
  }

  #signInOrigins(): string[] {
    return this.#tab.origins.filter((origin) => origin !== this.#tenant);
  }

  #inTab(origin: string): Place {
    return { origin, evaluate: this.#tab.tab.evaluate };
  }

  async #hidden(origin: string): Promise<Place | undefined> {
    const evaluate = await this.#tab.anywhere(async () => this.#tab.tab.hidden?.at(origin + EMPTY_PAGE));
    return evaluate && { origin, evaluate };
  }

  /** The cookies that would be sent to the tenant or a sign-in origin. No other is kept or changed. */
  async #cookies(): Promise<Session["cookies"]> {
    const hosts = this.#tab.origins.map((origin) => new URL(origin).hostname);
    const all = await this.#tab.anywhere(() => this.#tab.tab.jar.cookies());
    return all.filter(({ domain }) =>
      hosts.some((host) => (domain.startsWith(".") ? `.${host}`.endsWith(domain) : host === domain)),
    );
  }

  async #read(places: Place[], base: Session, cookies: Session["cookies"]): Promise<Session> {
    const storage = { ...base.storage };
    const readOne = async ({ origin, evaluate }: Place): Promise<void> => {
      const expression = call(readStorage, { origin, mostCharacters: MOST_CHARACTERS });
      const { incomplete, ...found } = foundSchema.parse(await evaluate(expression));
      if (Object.values(found).some(({ length }) => length > 0)) storage[origin] = found;
      else delete storage[origin];
      if (incomplete.length === 0) return;
      const cause = "is too large or can't leave the browser, and was not saved";
      this.#tab.control.warnings.add(`Part of the IndexedDB of ${origin} ${cause}. A switch back may sign in afresh.`);
    };
    await this.#tab.read(() => Promise.all(places.map(readOne)), LIMITS.loadMs);
    return { cookies, storage };
  }

  #change(work: () => Promise<unknown>): Promise<unknown> {
    this.#tab.control.acted = true;
    this.#stillness.isSessionChanged = true;
    return this.#tab.read(work, LIMITS.loadMs);
  }

  async #write({ origin, evaluate, isLive }: Place, { storage }: Session): Promise<void> {
    const { local, session, databases } = storage[origin] ?? NOTHING;
    await evaluate(call(writeWebStorage, { origin, local, session, seal: isLive }));
    if (isLive) return;
    if (await evaluate(call(hasBackground, undefined))) {
      // Unlike the page, Chrome can also stop a worker that has a database open.
      const storageTypes = "indexeddb,cache_storage,service_workers";
      await this.#tab.tab.session?.send("Storage.clearDataForOrigin", { origin, storageTypes });
    } else if (databases.length === 0) return;
    await evaluate(call(writeBackground, { origin, databases }));
  }
}
