/** Waits for an element, and does what a person would where it isn't simply there. */
import type { Target } from "../../actions/page.ts";
import { LIMITS } from "../../core/limits.ts";
import { stopwatch } from "../../core/timing.ts";
import { entryOf } from "../../strings/table.ts";
import type { Held } from "./doc.ts";
import { type Found, type Look, look, lookIn, NOT_FOUND, type Question } from "./finder.ts";
import { clickOn } from "./moves/mouse.ts";
import type { Scene } from "./scene.ts";

/** A page that has been still for this long, with nothing on its way, has shown what it is going to. */
const STILL_MS = 400;
const MOST_DISMISSED = 5;
const DISMISS = "WIDGETS.DISMISS";

/** Gives true once it has acted; else what was in the way, as the end of "NAME is …", and the wait goes on. */
export type Use = (found: Found) => Promise<true | string>;

/** Scrolls down a list from where it is, and then from its top, until `look` has an answer. */
export async function sweep<T>(
  scene: Scene,
  { doc, ref }: Held,
  look: () => Promise<T | undefined>,
): Promise<T | undefined> {
  const isAtTop = !(await doc.call("isScrolled", ref));
  for (const from of isAtTop ? ["here"] : ["here", "top"]) {
    for (let to: "top" | "next" = from === "top" ? "top" : "next"; ; to = "next") {
      const wake = scene.stir(doc);
      if (!(await doc.call("scrollList", ref, to))) break;
      // Rows may have to be fetched, as at the end of an endless list.
      const answer = (await look()) ?? (await wake.settled({ timerMs: 0 }).then(look));
      if (answer !== undefined) return answer;
    }
  }
  return undefined;
}

/** One wait for one element. */
export class Search {
  readonly #scene: Scene;
  readonly #target: Target;
  readonly #question: Question;
  readonly #age = stopwatch();
  #hasSwept = false;
  #dismissed = 0;

  constructor(scene: Scene, target: Target, question: Question = {}) {
    this.#scene = scene;
    this.#target = target;
    this.#question = question;
  }

  async look(): Promise<Look> {
    const first = await this.#lookHere();
    const isMissing = !first.found && first.problem === NOT_FOUND;
    const found = first.found ?? (isMissing ? ((await this.#scroll()) ?? (await this.#elsewhere())) : undefined);
    if (!found && isMissing && this.#age() >= STILL_MS) await this.dismiss(null);
    if (found && found.alternative > 0 && !this.#question.several) {
      const { name } = this.#target;
      this.#scene.warn(`${name} was found only by its alternative ${found.alternative + 1}. Check selectors.${name}.`);
    }
    return found ? { found } : first;
  }

  /** Closes something that has popped up in the element's way, or in any step's. True if there was one. */
  async dismiss(found: Held | null): Promise<boolean> {
    if (this.#dismissed >= MOST_DISMISSED || !(await dismissBlocker(this.#scene, found))) return false;
    this.#dismissed++;
    return true;
  }

  /** The element may have come between the looks for two alternatives, and the earlier one is still preferred. */
  async #lookHere(): Promise<Look> {
    const once = (): Promise<Look> => this.#scene.look(this.#target, this.#question);
    const first = await once();
    return first.found?.alternative ? once() : first;
  }

  async #scroll(): Promise<Found | undefined> {
    const { scrollIn, frames } = this.#target;
    if (!scrollIn || this.#hasSwept) return undefined;
    const list = (await this.#scene.look({ ...scrollIn, frames })).found;
    const ref = await list?.doc.call("scrollerOf", list.ref);
    if (!list || !ref) return undefined;
    const isFetching = this.#scene.tab.tab.activity.fetching;
    const found = await sweep(this.#scene, { doc: list.doc, ref }, async () => (await this.#lookHere()).found);
    this.#hasSwept = !found && !isFetching && (await list.doc.call("isScrolled", ref)) === true;
    return found;
  }

  /** In the tab that opened this one, or another that the run has left. */
  async #elsewhere(): Promise<Found | undefined> {
    const { trail } = this.#scene;
    const { tab } = trail.doc;
    if (trail.others.length === 0 || tab.loading || tab.tab.activity.loading) return undefined;
    const isStill = !tab.tab.activity.fetching && ((await trail.doc.start("watchPage")) ?? 0) >= STILL_MS;
    // A page with a clock on it is never still.
    if (this.#age() < (isStill ? STILL_MS : LIMITS.findMs / 2)) return undefined;
    for (const other of trail.others.filter(({ tab }) => !tab.tab.dialog.aborted)) {
      const { found } = await look(other, this.#target, { ...this.#question, ahead: undefined });
      if (!found) continue;
      await trail.return(other);
      this.#scene.warn(`${this.#target.name} was not in the tab that a step had opened, so the run went back for it.`);
      return found;
    }
    return undefined;
  }
}

function hasDismissals({ strings }: Scene): boolean {
  // A gateway of an earlier release sends no such entry.
  return Boolean(entryOf(strings.table, "selectors", DISMISS)?.length);
}

export async function dismissBlocker(scene: Scene, found: Held | null): Promise<boolean> {
  const { strings, trail } = scene;
  if (!hasDismissals(scene)) return false;
  const { name, alternatives } = strings.selector(DISMISS);
  const { doc } = trail;
  const blocked = found && (found.doc.holders.at(-1) ?? found);
  for (const alternative of alternatives) {
    const buttons = (await lookIn(doc, { name, alternatives: [alternative] }, { several: true })).found?.refs ?? [];
    for (const ref of buttons) {
      if (!(await doc.call("blocks", ref, blocked?.ref ?? null))) continue;
      if ((await clickOn(scene, { doc, ref }, name)) !== true) continue;
      await scene.settle({ timerMs: 750, animations: true });
      return true;
    }
  }
  return false;
}

/** Waits for the one element and, with `use`, until that has acted on it. */
export async function find(scene: Scene, target: Target, use?: Use, question?: Question): Promise<Found> {
  // Something may have to be closed before the move begins.
  const search = new Search(scene, target, hasDismissals(scene) ? { ...question, ahead: undefined } : question);
  const ms = target.timeoutMs ?? LIMITS.findMs;
  let complaint = { name: target.name, problem: "" };
  const found = await scene.waitFor(ms, async () => {
    let look = await search.look();
    while (use && look.found && (await search.dismiss(look.found))) look = await search.look();
    const outcome = look.found && (use ? await use(look.found) : true);
    if (outcome === true) return look.found;
    complaint = look.found ? { name: target.name, problem: `is ${outcome}` } : look;
    return undefined;
  });
  if (!found) throw scene.failure(complaint.name, complaint.problem, ms);
  return found;
}
