/** Chooses an option from a box's own list, and sees the choice made. */
import type { Target } from "../../../actions/page.ts";
import { ActionError } from "../../../core/errors.ts";
import { LIMITS } from "../../../core/limits.ts";
import { stopwatch } from "../../../core/timing.ts";
import type { Doc } from "../doc.ts";
import { lookIn } from "../finder.ts";
import type { ListState } from "../in-page/list.ts";
import type { Ref } from "../in-page/refs.ts";
import type { Scene } from "../scene.ts";
import { find, sweep } from "../search.ts";
import { THOROUGH, USUAL } from "../wake.ts";
import { fillText } from "./fill.ts";
import { strike } from "./keys.ts";
import { CHANGING, clickOn } from "./mouse.ts";
import { noOption, setNatively } from "./native.ts";
import { pointAt, pointOut } from "./point-out.ts";

/** How long a box that takes text is given to open by itself. Many open only for typing. */
const OPENING_MS = 500;
/** How long a list is given to close: one that says when it has, and one that can only be seen to fade. */
const LINGER_MS = 150;
const CLOSING_MS = 1_000;
const MOST_OPENINGS = 2;

export async function select(scene: Scene, target: Target, label: string): Promise<void> {
  await scene.settle();
  await pointOut(scene, target);
  // A list may close by itself, as when it hears late of its own last closing.
  for (let opened = 0; opened < MOST_OPENINGS; opened++) {
    const { doc, control } = await find(scene, target, async (found) => {
      if (found.control === "select") return true;
      return new Choice(scene, target, found.doc, label).open(found.ref);
    });
    if (control === "select") return setNatively(scene, target, label);
    if (await new Choice(scene, target, doc, label).make()) return;
    await scene.settle(THOROUGH);
  }
  throw new ActionError(`${target.name} closed its list before an option could be clicked. Press again.`);
}

class Choice {
  readonly #scene: Scene;
  readonly #target: Target;
  readonly #doc: Doc;
  readonly #label: string;
  readonly #ms: number;

  constructor(scene: Scene, target: Target, doc: Doc, label: string) {
    this.#scene = scene;
    this.#target = target;
    this.#doc = doc;
    this.#label = label;
    this.#ms = target.timeoutMs ?? LIMITS.findMs;
  }

  async open(ref: Ref): Promise<true | string> {
    const doc = this.#doc;
    const opener = await doc.call("beginChoice", ref, this.#label);
    if (!opener) return CHANGING;
    if ((await this.#state()).isOpen) return true;
    if (opener.byKeys) return strike(this.#scene, doc, opener.ref, "Alt+ArrowDown");
    return clickOn(this.#scene, { doc, ref: opener.ref }, this.#target.name, { at: opener.at });
  }

  /** False if the list closed before its option was clicked. */
  async make(): Promise<boolean> {
    const { name } = this.#target;
    const found = await this.#seek();
    if (found === undefined) {
      await this.#close();
      throw noOption(this.#scene, name, this.#label);
    }
    if (found === "chosen" || (await this.#doc.call("pick", found))) return this.#close().then(() => true);
    await pointAt(this.#scene, { doc: this.#doc, ref: found });
    let obstacle: true | string = CHANGING;
    // A list may redraw its options, or still be sliding in.
    const outcome = await this.#scene.waitFor(this.#ms, async () => {
      const ref = await this.#option();
      if (ref === undefined) return (await this.#state()).isOpen ? undefined : "closed";
      await this.#doc.call("pick", ref);
      obstacle = await clickOn(this.#scene, { doc: this.#doc, ref }, name);
      return obstacle === true ? "clicked" : undefined;
    });
    if (outcome === "closed") return false;
    if (!outcome) {
      await this.#close();
      throw new ActionError(
        `${JSON.stringify(this.#label)} is ${obstacle} in ${name}. Check that it can be chosen here.`,
      );
    }
    await this.#confirm();
    return true;
  }

  async #state(): Promise<ListState> {
    const state = await this.#doc.call("listState");
    if (state) return state;
    throw new ActionError(`The page changed while ${this.#target.name} was open, so nothing was chosen. Press again.`);
  }

  async #option(): Promise<Ref | undefined> {
    const { option } = await this.#state();
    if (option !== undefined) return option;
    const selector = this.#scene.strings.selector("WIDGETS.OPTION", { option: this.#label });
    return (await lookIn(this.#doc, selector, { inList: true })).found?.ref;
  }

  /**
   * Looks as a person would: in the open list, then by typing, then by scrolling. Some lists leave out what is chosen.
   */
  async #seek(): Promise<Ref | "chosen" | undefined> {
    const [scene, doc] = [this.#scene, this.#doc];
    const option = (): Promise<Ref | undefined> => this.#option();
    const elapsed = stopwatch();
    const atOnce = await scene.waitFor(this.#ms, async () => {
      const [ref, { isOpen, search }] = [await option(), await this.#state()];
      return ref ?? (isOpen || (search !== undefined && elapsed() >= OPENING_MS));
    });
    if (typeof atOnce === "number") return atOnce;
    await scene.settle();
    const listed = await option();
    const { search, scroller, isShown } = await this.#state();
    if (listed !== undefined || isShown) return listed ?? "chosen";
    if (search !== undefined) {
      const type = async (text: string): Promise<void> => {
        await fillText(scene, this.#target, { doc, ref: search }, text);
        await scene.settle(THOROUGH);
      };
      await type(this.#label);
      const narrowed =
        (await option()) ?? (await this.#scrolled()) ?? (await scene.waitFor(scroller ? 0 : this.#ms, option));
      if (narrowed !== undefined) return narrowed;
      // The list may be searched by something other than its labels.
      await type("");
    }
    return (await this.#scrolled()) ?? scene.waitFor(search === undefined || scroller ? this.#ms : 0, option);
  }

  async #scrolled(): Promise<Ref | undefined> {
    const { scroller } = await this.#state();
    return scroller === undefined
      ? undefined
      : sweep(this.#scene, { doc: this.#doc, ref: scroller }, () => this.#option());
  }

  async #confirm(): Promise<void> {
    const [scene, doc, { name }] = [this.#scene, this.#doc, this.#target];
    const stateNow = async (): Promise<string> =>
      (doc.tab.hasMovedOn ? undefined : await doc.call("evidence"))?.state ?? "made";
    // An app may show the choice, and then take it back.
    if (!doc.tab.hasMovedOn) await scene.wake?.timers({ timerMs: 150 });
    if ((await stateNow()) !== "made") await scene.settle(THOROUGH);
    if (!(await scene.waitFor(this.#ms, async () => (await stateNow()) !== "not made"))) {
      await this.#close();
      throw new ActionError(`${name} did not take ${JSON.stringify(this.#label)}. Check that it can be chosen here.`);
    }
    if ((await stateNow()) === "unshown")
      scene.warn(`${name} closed its list, but shows no choice. Add an expect step for what it should do.`);
    const after = doc.tab.hasMovedOn ? undefined : await doc.call("evidence");
    if (!after?.isOpen) return;
    // A list that was about to close by itself would leave the Escape to the dialog round it.
    if (!after.isMultiple) await scene.wake?.timers(USUAL);
    await scene.waitFor(after.isMultiple ? 0 : after.saysSo ? LINGER_MS : CLOSING_MS, () => this.#isShut());
    await this.#close();
  }

  async #isShut(): Promise<boolean> {
    return !(await this.#doc.call("listState"))?.isClosable;
  }

  /** Escape is sent only to an open list, since it would otherwise close the dialog that the box is in. */
  async #close(): Promise<void> {
    if (await this.#isShut()) return;
    await strike(this.#scene, this.#doc, null, "Escape");
    await this.#scene.waitFor(CLOSING_MS, () => this.#isShut());
  }
}
