/** Stops an app from using its session while that is changed. A token that is being renewed is stored first. */
import { ActionError } from "../../core/errors.ts";
import { LIMITS } from "../../core/limits.ts";
import { abortable, poll, within } from "../../core/timing.ts";
import { originOf, withoutQuery } from "../../core/urls.ts";
import type { Tab } from "../browser/tab.ts";
import type { GuardedTab } from "../page/guarded-tab.ts";
import { replacePage } from "../page/navigate.ts";
import type { RunControl } from "../run-control.ts";
import { call } from "./in-page/call.ts";
import { enterWaitingRoom, returnToApp, waitingRoom } from "./in-page/waiting-room.ts";
import { type OriginStorage, storageSchema } from "./session-store.ts";

/** Answered by the agent itself: the request never leaves the browser. */
export const EMPTY_PAGE = "/.guide-switching-persona";

const HEARTBEAT_MS = 1_000;
const PATIENCE_MS = 6_000;

function emptyPage(back: string): string {
  const script = call(waitingRoom, { back, patienceMs: PATIENCE_MS });
  return `<meta name="color-scheme" content="light dark"><link rel="icon" href="data:,"><script>${script}</script>`;
}

/** Holds the tabs of one run. Whichever way the run ends, and even if the agent dies, each gets its app back. */
export class Stillness {
  /** Once it is, the sessionStorage of a tab that is held may be the last user's. */
  isSessionChanged = false;
  readonly #control: RunControl;
  readonly #touched = new Set<Tab>();
  readonly #others = new Set<Tab>();
  #heartbeat: NodeJS.Timeout | undefined;

  constructor(control: RunControl) {
    this.#control = control;
    control.atEnd(() => this.release(this.isSessionChanged ? [] : undefined));
  }

  holds(tab: Tab): boolean {
    return this.#others.has(tab);
  }

  /** The page stays, but sends nothing more until it is left, and has had the answers that it was waiting for. */
  async quiet(tab: Tab, nextPageToo = false): Promise<void> {
    const { traffic } = tab;
    const step = <T>(work: () => Promise<T>): Promise<T> => this.#control.step(() => abortable(work(), tab.dialog));
    this.#touched.add(tab);
    if (traffic) await step(() => within(LIMITS.loadMs, traffic.hold(nextPageToo)));
    const isBusy = (): boolean => traffic?.busy ?? tab.activity.fetching;
    // A page that is short of time does what it has queued before it answers.
    const catchUp = (): Promise<unknown> => within(LIMITS.findMs, tab.evaluate("0")).catch(() => undefined);
    const isQuiet = async (): Promise<boolean> => !isBusy() && catchUp().then(() => !isBusy());
    await step(() => poll(LIMITS.loadMs, isQuiet, this.#control.signal));
  }

  /** Loads `url` in the run's tab, at a moment when the page that it replaces has nothing to lose. */
  async leaveFor(tab: GuardedTab, url: string): Promise<void> {
    await this.quiet(tab.tab);
    await replacePage(tab, url);
  }

  /** Storage can be reached only from a page of its origin. This opens an empty one, with none of the app's code. */
  empty(tab: GuardedTab, origin: string, back: string): Promise<void> {
    return tab.anywhere(() => this.#empty(tab.tab, origin, back));
  }

  /** Has each of these tabs wait on an empty page until `release`. */
  async hold(tabs: Tab[]): Promise<void> {
    const holding = tabs.filter((tab) => !this.#others.has(tab)).map((tab) => this.#holdOne(tab));
    // If one refuses, the rest must have arrived before they can be sent back.
    await Promise.allSettled(holding);
    await Promise.all(holding);
  }

  /** Each of Chrome's processes has a copy of localStorage, and hears of another's changes a moment late. */
  async synchronise(tab: Tab): Promise<void> {
    if (this.#others.size === 0) return;
    const copyIn = (each: Tab): Promise<unknown> =>
      each.evaluate("JSON.stringify(Object.entries(localStorage).sort())").catch(() => []);
    const agree = async (): Promise<boolean> =>
      new Set((await Promise.all([tab, ...this.#others].map(copyIn))).flat()).size <= 1;
    await this.#control.step(() => within(LIMITS.findMs, poll(LIMITS.findMs, agree, this.#control.signal)));
  }

  /** Each tab that was held comes back with this one's sessionStorage, as a duplicated tab would. */
  async releaseAs(model: GuardedTab): Promise<void> {
    await this.synchronise(model.tab);
    const read = (): Promise<unknown> => model.tab.evaluate("Object.entries(sessionStorage)").catch(() => []);
    this.release(storageSchema.shape.session.parse(this.#others.size > 0 ? await model.read(read) : []));
  }

  /** `session` replaces the sessionStorage of each tab that was held, which no other tab shares. */
  release(session?: OriginStorage["session"]): void {
    clearInterval(this.#heartbeat);
    this.#heartbeat = undefined;
    for (const tab of this.#touched) {
      const own = this.#others.has(tab) ? session : undefined;
      tab.traffic?.release();
      tab.evaluate(call(returnToApp, own ?? null)).catch(() => undefined);
    }
    this.#touched.clear();
    this.#others.clear();
  }

  async #holdOne(tab: Tab): Promise<void> {
    const back = tab.page.url();
    if (tab.dialog.aborted) {
      this.#control.warnings.add(`A dialog kept the tab at ${withoutQuery(back)} from being switched. Reload it.`);
      return;
    }
    // This wakes a tab that Chrome has frozen.
    const disengage = tab.engage?.();
    try {
      this.#others.add(tab);
      await this.#empty(tab, originOf(back) ?? "", back);
      // Its app is long gone by then, and the presenter may want the tab for something else.
      setTimeout(() => this.#others.has(tab) && tab.traffic?.release(), HEARTBEAT_MS).unref();
    } catch {
      this.#control.signal.throwIfAborted();
      if (tab.page.isClosed()) return;
      const [problem, fix] = tab.dialog.aborted ? ["has a dialog open", "Answer it"] : ["is stuck", "Close it"];
      throw new ActionError(
        `Another tab, at ${withoutQuery(back)}, ${problem}, so the persona was not switched. ${fix}, then press again.`,
      );
    } finally {
      disengage?.();
    }
  }

  async #empty(tab: Tab, origin: string, back: string): Promise<void> {
    await this.quiet(tab, true);
    this.#heartbeat ??= setInterval(() => {
      for (const each of this.#touched) each.evaluate("window.guideWaitingRoom?.stay()").catch(() => undefined);
    }, HEARTBEAT_MS);
    const url = origin + EMPTY_PAGE;
    const stubbed = tab.stub(url, emptyPage(back));
    // Each page is asked anew, since the app may get a navigation of its own in first.
    const hasArrived = async (): Promise<boolean> => {
      if (tab.page.isClosed()) throw new Error("The tab has closed.");
      this.#control.acted = true;
      return (await tab.evaluate(call(enterWaitingRoom, url)).catch(() => false)) === true;
    };
    // Calls keep their order, so this needs no wait, which an open dialog would make endless.
    const endStub = (): void => void stubbed.then((end) => end()).catch(() => undefined);
    try {
      const stop = AbortSignal.any([this.#control.signal, tab.dialog]);
      const arrival = stubbed.then(() => poll(LIMITS.loadMs, hasArrived, stop));
      if (await this.#control.step(() => abortable(within(LIMITS.loadMs, arrival), stop))) return endStub();
      throw new ActionError(`${withoutQuery(tab.page.url())} is not responding. Reload the tab, then press again.`);
    } catch (error) {
      // The tab may yet set out, as when the presenter answers its dialog with Leave.
      const later = (): unknown => setTimeout(endStub, HEARTBEAT_MS).unref();
      if (tab.dialog.aborted) tab.page.once("dialogclosed", later);
      else later();
      throw error;
    }
  }
}
