import { LIMITS } from "../../core/limits.ts";
import { poll, stopwatch } from "../../core/timing.ts";
import type { Opened } from "../browser/tab.ts";
import { Doc } from "./doc.ts";
import { GuardedTab } from "./guarded-tab.ts";

/** An app may open an empty tab first, and give it an address when it has one. */
const BLANK_MS = 1_000;

/** The tabs that a run has been in. It goes on in a tenant tab that a step opens, and back when that closes. */
export class Trail {
  /** Their pages, in the order that the run was last in them. */
  #docs: Doc[];
  #doc: Doc;
  readonly #opened = new Set<{ opened: Opened; age(): number; isCovered?: boolean }>();

  constructor(first: GuardedTab) {
    this.#doc = this.#watch(first);
    this.#docs = [this.#doc];
  }

  get doc(): Doc {
    return this.#doc;
  }

  /** The run's other tabs that are still open, the latest first. */
  get others(): Doc[] {
    return this.#docs.filter((doc) => doc !== this.#doc && !doc.tab.page.isClosed()).reverse();
  }

  /** Catches up with tabs that have opened or closed. Before a further step, it also uncovers the run's own tab. */
  async follow(isLast = false): Promise<void> {
    const { control, origins, framesToo } = this.#doc.tab;
    for (const each of this.#opened) {
      const isUnsure = (): boolean =>
        each.opened.state() === "loading"
          ? each.age() < LIMITS.loadMs
          : each.opened.state() === "blank" && each.age() < BLANK_MS;
      await poll(LIMITS.loadMs, () => !isUnsure(), control.signal);
      const state = each.opened.state();
      if (state !== "blank" && state !== "loading") this.#opened.delete(each);
      if (typeof state === "object") {
        // Chrome has put it in front, unless the run has since raised its own.
        await control.step(() => state.raise("if hidden"));
        control.atEnd(state.engage?.());
        this.#doc = this.#watch(new GuardedTab(state, control, origins, { framesToo }));
        this.#docs.push(this.#doc);
      } else if (state !== "gone" && !isLast && !each.isCovered) {
        each.isCovered = true;
        control.warnings.add("A step opened a tab that is not the tenant's. It was left alone, behind the tenant's.");
        await this.return(this.#doc);
      }
    }
    const [opener] = this.#doc.tab.page.isClosed() ? this.others : [];
    if (opener) await this.return(opener);
  }

  /** Goes on in one of the run's tabs, in sight. */
  async return(doc: Doc): Promise<void> {
    this.#docs = [...this.#docs.filter((each) => each !== doc), doc];
    this.#doc = doc;
    // The run has it pretend to be in view, so it can't be asked whether it is.
    await doc.tab.anywhere(() => doc.tab.tab.raise("always"));
  }

  #watch(tab: GuardedTab): Doc {
    tab.control.atEnd(tab.tab.onOpen((opened) => tab.control.acted && this.#opened.add({ opened, age: stopwatch() })));
    return new Doc(tab, tab.page.mainFrame());
  }
}
