import type { FrameLocator, Locator, Page } from "playwright-core";
import type { Target } from "../../actions/page.ts";
import { ActionError, type GuideError, isGuideError, reasonOf } from "../../core/errors.ts";
import { LIMITS } from "../../core/limits.ts";
import { seconds } from "../../core/timing.ts";
import type { Selector } from "../../strings/index.ts";
import type { GuardedTab } from "./guarded-tab.ts";
import { guardClick, guardTyping } from "./in-page/guards.ts";
import { reach } from "./in-page/reach.ts";
import { matchNatively, type Query, type Sighting, sight } from "./in-page/sight.ts";

export interface Found extends Sighting {
  locator: Locator;
}

/** One look at the page: what was found, or else what was wrong with which selector. */
export type Look = { found: Found } | { found?: undefined; name: string; problem: string };

type Question = Omit<Query, "origins">;

/** `sight` with its helpers, as one function that can be sent to the page. Only our own source goes into it. */
const sightInPage = new Function(
  "matches",
  "query",
  `return (${sight})(matches, query, { reach: ${reach}, guardClick: ${guardClick}, guardTyping: ${guardTyping} })`,
) as (matches: Element[], query: Query) => Sighting;

const INVALID = /pars(e|ing)|selector|Unknown engine|Unexpected token|SyntaxError|Unknown attribute|not a valid/i;

/** Looks for elements. The waiting is done here, not by Playwright, so that every alternative gets each chance. */
export class Finder {
  readonly #tab: GuardedTab;

  constructor(tab: GuardedTab) {
    this.#tab = tab;
  }

  /** The first alternative with one visible match; with `several`, the first with any. */
  async look(target: Target, question: Question, several = false): Promise<Look> {
    let scope: Page | FrameLocator = this.#tab.page;
    for (const frame of target.frames ?? []) {
      const holder = await this.#among(scope, frame, { intent: "look" }, false);
      if (!holder.found) return holder;
      scope = holder.found.locator.contentFrame();
    }
    return this.#among(scope, target, { ...question, showing: target.showing }, several);
  }

  /** Waits for the one element, free of obstacles. If `use` returns false, it wasn't ready and the wait goes on. */
  async find(target: Target, intent: Query["intent"], use?: (found: Found) => Promise<boolean>): Promise<Found> {
    let complaint = { name: target.name, problem: "" };
    const ms = target.timeoutMs ?? LIMITS.findMs;
    const found = await this.#tab.waitFor(ms, async () => {
      const look = await this.look(target, { intent });
      if (look.found && !look.found.obstacle && (!use || (await use(look.found)))) return look.found;
      complaint = look.found ? { name: target.name, problem: `is ${look.found.obstacle ?? "still changing"}` } : look;
      return undefined;
    });
    if (!found) throw this.failure(complaint.name, complaint.problem, ms);
    return found;
  }

  failure(name: string, problem: string, waitedMs: number): GuideError {
    const fix = `Check that the tab shows the right screen, or correct selectors.${name} in strings.yaml.`;
    const waited = waitedMs > 0 ? ` after ${seconds(waitedMs)}` : "";
    return new ActionError(`${name} ${problem} on ${this.#tab.url}${waited}. ${fix}`, { string: name });
  }

  /** Spares a page Playwright's selector engine, which is slow to load after a navigation and takes three calls. */
  async #natively(scope: Page | FrameLocator, selector: string, query: Query): Promise<Sighting | undefined> {
    if (scope !== this.#tab.page || /^[\w:-]+=|>>/.test(selector)) return undefined;
    const matches = `(${matchNatively})(${JSON.stringify(selector)})`;
    return this.#tab.page.evaluate(
      `((matches) => matches && (${sightInPage})(matches, ${JSON.stringify(query)}))(${matches})`,
    );
  }

  async #among(scope: Page | FrameLocator, selector: Selector, question: Question, several: boolean): Promise<Look> {
    const { name, alternatives } = selector;
    const query = { ...question, origins: this.#tab.origins };
    const invalid: string[] = [];
    let count = 0;
    for (const alternative of alternatives) {
      const all = scope.locator(alternative);
      const seen = await this.#tab
        .read(async () => (await this.#natively(scope, alternative, query)) ?? all.evaluateAll(sightInPage, query))
        .catch((error: unknown) => {
          if (isGuideError(error)) throw error;
          if (/crashed/i.test(reasonOf(error))) throw new ActionError("The tenant tab has crashed. Reload it.");
          if (INVALID.test(reasonOf(error))) invalid.push(alternative);
          // Anything else is the document being replaced under the call.
          else this.#tab.loading = true;
        });
      if (!seen) continue;
      this.#tab.loading = seen.loading;
      if (seen.count === 1 || (several && seen.count > 0)) return { found: { ...seen, locator: all.nth(seen.index) } };
      count ||= seen.count;
    }
    if (invalid.length > 0 && invalid.length === alternatives.length) {
      const message = `selectors.${name} is not a valid selector: ${invalid.join(", ")}. Correct it in strings.yaml.`;
      throw new ActionError(message, { string: name });
    }
    return { name, problem: count > 1 ? `matches ${count} visible elements, not one,` : "was not found" };
  }
}
