import type { Frame, Page } from "playwright-core";
import { ActionError, type GuideError, isGuideError } from "../../core/errors.ts";
import { LIMITS } from "../../core/limits.ts";
import { abortable, pollInterval, sleep, stopwatch, within } from "../../core/timing.ts";
import { originOf, withoutQuery } from "../../core/urls.ts";
import type { Tab } from "../browser/tab.ts";
import type { RunControl } from "../run-control.ts";

/** Chrome holds a call back while the tab navigates, so one this slow was waiting on a page. */
const HELD_MS = 500;
/** How much longer a wait may last while data is on its way. It is short, since some apps never stop fetching. */
const FETCH_GRACE_MS = 1_500;

/** Every call that a run makes to its tab goes through here, and is made only if it is still safe and wanted. */
export class GuardedTab {
  readonly tab: Tab;
  readonly page: Page;
  readonly control: RunControl;
  /** Where the run may read and type. */
  readonly origins: string[];
  /** Whether a frame must be on one of those origins too, as where a secret is typed. */
  readonly framesToo: boolean;
  /** For the few things that are left to Playwright. */
  readonly patience: { timeout: number; signal: AbortSignal };
  /** What the last look at the page found. */
  loading = false;
  readonly #closing = new AbortController();

  constructor(tab: Tab, control: RunControl, origins: string[], { framesToo = false } = {}) {
    this.tab = tab;
    this.page = tab.page;
    this.control = control;
    this.origins = origins;
    this.patience = { timeout: LIMITS.findMs, signal: control.signal };
    this.framesToo = framesToo;
    // Chrome never answers a call to a tab that has closed.
    const close = (): void => this.#closing.abort(this.#gone());
    this.page.once("close", close);
    control.atEnd(() => this.page.off("close", close));
  }

  get url(): string {
    return withoutQuery(this.page.url());
  }

  /** Closed, or somewhere that the run may not read. */
  get isGone(): boolean {
    return this.page.isClosed() || !this.origins.includes(originOf(this.page.url()) ?? "");
  }

  /** For input that may have been the last thing that the page did: it opened a dialog, or took the tab away. */
  get hasMovedOn(): boolean {
    return this.tab.dialog.aborted || this.isGone;
  }

  /** For navigation, which may start from anywhere. */
  async anywhere<T>(work: () => Promise<T>): Promise<T> {
    const { dialog } = this.tab;
    dialog.throwIfAborted();
    try {
      return await this.control.step(() => abortable(abortable(work(), dialog), this.#closing.signal));
    } catch (error) {
      throw !isGuideError(error) && this.page.isClosed() ? this.#gone() : error;
    }
  }

  /** Fails if the page neither answers within `ms` nor is loading. */
  read<T>(work: () => Promise<T>, ms: number = LIMITS.findMs): Promise<T> {
    return this.anywhere(async () => {
      if (this.isGone) throw this.#gone();
      const answer = work().then((value) => ({ value }));
      for (let wasLoading = true; wasLoading; ) {
        const answered = await within(ms, answer);
        if (answered) return answered.value;
        wasLoading = this.tab.activity.loading;
      }
      this.tab.onStuck?.();
      throw new ActionError(`${this.url} is not responding. Reload the tab, then press again.`);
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
      }, LIMITS.loadMs);
    } catch (error) {
      const interrupted = this.tab.dialog.aborted || this.page.isClosed();
      if (sent && interrupted && !this.control.signal.aborted) return undefined;
      throw error;
    }
  }

  /** A frame of another site makes its requests in a process of its own, where the tab doesn't hear of them. */
  async followFrame(frame: Frame): Promise<void> {
    if (!this.tab.session) return;
    const session = await this.read(() =>
      this.page
        .context()
        .newCDPSession(frame)
        .catch(() => undefined),
    );
    if (!session) return;
    this.control.atEnd(() => void session.detach().catch(() => undefined));
    await this.read(() => this.tab.activity.follow(session));
  }

  pause(ms: number): Promise<void> {
    return this.control.step(() => sleep(ms, this.control.signal));
  }

  /** Asks until there is an answer. Time in which the page is loading doesn't count towards `ms`, up to a limit. */
  async waitFor<T>(
    ms: number,
    ask: () => Promise<T | undefined>,
    current = (): GuardedTab => this,
  ): Promise<T | undefined> {
    const total = stopwatch();
    let grace = FETCH_GRACE_MS;
    for (let waited = 0; ; ) {
      const lap = stopwatch();
      const answer = await ask();
      if (answer !== undefined) return answer;
      if (waited >= ms || total() >= ms + LIMITS.loadMs) return undefined;
      await this.pause(pollInterval(total()));
      const {
        loading,
        tab: { activity },
      } = current();
      if (loading || activity.loading || lap() >= HELD_MS) continue;
      if (activity.fetching && grace > 0) grace -= lap();
      else waited += lap();
    }
  }

  #gone(): GuideError {
    if (this.page.url().startsWith("chrome-error:")) {
      return new ActionError("The tenant's page did not load. Check the laptop's network, and reload the tab.");
    }
    const fix = "If it went to sign in, press with a persona, and list that origin under login_origins.";
    return new ActionError(`The tab left the tenant or was closed, so nothing more was typed. ${fix}`);
  }
}
