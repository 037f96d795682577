import type { Target } from "../../actions/page.ts";
import { ActionError, type GuideError } from "../../core/errors.ts";
import type { Strings } from "../../strings/index.ts";
import type { Doc } from "./doc.ts";
import { failure, type Look, look, type Question } from "./finder.ts";
import type { GuardedTab } from "./guarded-tab.ts";
import type { Point } from "./in-page/reach.ts";
import type { Patience } from "./in-page/work.ts";
import { Trail } from "./trail.ts";
import { USUAL, Wake } from "./wake.ts";

export function tamperedWith(name: string): GuideError {
  return new ActionError(`Someone typed into ${name} after it was filled, so the run stopped there. Press again.`);
}

/** What the moves of one run share: where it is, and what its last input set going. */
export class Scene {
  readonly trail: Trail;
  readonly strings: Strings;
  readonly isNatural: boolean;
  wake: Wake | undefined;
  /** The document that was last typed into, until a click or key has followed. */
  typedIn: Doc | undefined;
  /** Where the audience last saw the pointer. */
  pointer: Point | null = null;

  constructor(tab: GuardedTab, strings: Strings, isNatural: boolean) {
    this.trail = new Trail(tab);
    this.strings = strings;
    this.isNatural = isNatural;
  }

  get tab(): GuardedTab {
    return this.trail.doc.tab;
  }

  /** Call just before input is sent. */
  stir(doc: Doc, what?: string): Wake {
    this.wake = new Wake(doc, what);
    return this.wake;
  }

  /** Waits for the page to finish with the last input, which may have been to open or close a tab. */
  async settle(patience: Patience = USUAL, requestMs?: number): Promise<void> {
    await this.wake?.settled(patience, requestMs);
    await this.trail.follow();
  }

  /** One look, in the tab that the run is now in. */
  async look(target: Target, question?: Question): Promise<Look> {
    await this.trail.follow();
    const { doc } = this.trail;
    return look(doc, target, question).catch((error: unknown) => {
      if (doc.tab.page.isClosed() && this.trail.others.length > 0) return this.look(target, question);
      throw error;
    });
  }

  waitFor<T>(ms: number, ask: () => Promise<T | undefined | false>): Promise<T | undefined> {
    return this.tab.waitFor(
      ms,
      async () => (await ask()) || undefined,
      () => this.tab,
    );
  }

  /** Throws if someone else's keys have got into a field that the run filled, and that the next input may submit. */
  async checkTyping(): Promise<void> {
    const name = this.typedIn?.tab === this.tab ? await this.typedIn.call("renewShield") : undefined;
    if (name) throw tamperedWith(name);
  }

  warn(warning: string): void {
    this.tab.control.warnings.add(warning);
  }

  failure(name: string, problem: string, waitedMs = 0): GuideError {
    return failure(this.tab.url, name, problem, waitedMs);
  }
}
