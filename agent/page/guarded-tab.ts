import type { Page, Request } from "playwright-core";
import { ActionError, type GuideError, isGuideError } from "../../core/errors.ts";
import { LIMITS } from "../../core/limits.ts";
import { abortable, pollInterval, sleep, stopwatch } from "../../core/timing.ts";
import { originOf, withoutQuery } from "../../core/urls.ts";
import type { Tab } from "../browser/tab.ts";
import type { RunControl } from "../run-control.ts";

/** Chrome holds a call back while the tab navigates, so one this slow was waiting on a page. */
const HELD_MS = 500;

/** Every call that a run makes to its tab goes through here, and is made only if it is still safe and wanted. */
export class GuardedTab {
  readonly page: Page;
  readonly control: RunControl;
  /** Where the run may read and type. */
  readonly origins: string[];
  /** What the last look at the page found. */
  loading = false;
  readonly #tab: Tab;
  readonly #fetching = new Set<Request>();

  constructor(tab: Tab, control: RunControl, origins: string[]) {
    this.#tab = tab;
    this.page = tab.page;
    this.control = control;
    this.origins = origins;
  }

  get url(): string {
    return withoutQuery(this.page.url());
  }

  /** For navigation, which may start from anywhere. */
  async anywhere<T>(work: () => Promise<T>): Promise<T> {
    const { dialog } = this.#tab;
    dialog.throwIfAborted();
    try {
      return await this.control.step(() => abortable(work(), dialog));
    } catch (error) {
      throw !isGuideError(error) && this.page.isClosed() ? this.#gone() : error;
    }
  }

  read<T>(work: () => Promise<T>): Promise<T> {
    return this.anywhere(() => {
      if (this.page.isClosed() || !this.origins.includes(originOf(this.page.url()) ?? "")) throw this.#gone();
      return work();
    });
  }

  /** Sends input. Undefined if it opened a dialog or took the tab away: it has landed, and the next step objects. */
  async act<T>(work: () => Promise<T>): Promise<T | undefined> {
    let sent = false;
    try {
      return await this.read(() => {
        sent = true;
        this.control.acted = true;
        return work();
      });
    } catch (error) {
      const interrupted = this.#tab.dialog.aborted || this.page.isClosed();
      if (sent && interrupted && !this.control.signal.aborted) return undefined;
      throw error;
    }
  }

  pause(ms: number): Promise<void> {
    return this.control.step(() => sleep(ms, this.control.signal));
  }

  /** Asks until there is an answer. Time in which the page is loading doesn't count towards `ms`, up to a limit. */
  async waitFor<T>(ms: number, ask: () => Promise<T | undefined>): Promise<T | undefined> {
    const total = stopwatch();
    for (let waited = 0; ; ) {
      const lap = stopwatch();
      const answer = await ask();
      if (answer !== undefined) return answer;
      if (waited >= ms || total() >= ms + LIMITS.loadMs) return undefined;
      await this.pause(pollInterval(total()));
      if (!this.loading && this.#fetching.size === 0 && lap() < HELD_MS) waited += lap();
    }
  }

  /** An app that has just been opened is still loading while it fetches its data. */
  watchFetches(): void {
    this.stopWatchingFetches();
    this.page.on("request", this.#started).on("requestfinished", this.#ended).on("requestfailed", this.#ended);
    this.#watching = true;
  }

  stopWatchingFetches(): void {
    if (!this.#watching) return;
    this.page.off("request", this.#started).off("requestfinished", this.#ended).off("requestfailed", this.#ended);
    this.#fetching.clear();
    this.#watching = false;
  }

  #watching = false;

  readonly #started = (request: Request): void => {
    if (["fetch", "xhr", "script"].includes(request.resourceType())) this.#fetching.add(request);
  };

  readonly #ended = (request: Request): void => {
    this.#fetching.delete(request);
  };

  #gone(): GuideError {
    const fix = "If it went to sign in, press with a persona, and list that origin under login_origins.";
    return new ActionError(`The tab left the tenant or was closed, so nothing more was typed. ${fix}`);
  }
}
