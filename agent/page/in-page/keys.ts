/** Guards keys and text. */
import { controlOf, isEditable } from "./control.ts";
import { focused, isDisabled, isField, isVisible, isWithin, tidy } from "./dom.ts";
import { arm, type Input, type Reading } from "./guard.ts";
import { elementOf, type Ref, refOf } from "./refs.ts";
import { deflect, KEY_EVENTS, lowerShield } from "./shield.ts";
import { attribute, beginWork } from "./work.ts";

/** What the page should see of some keyboard input. */
export interface Stroke {
  /** The keys that go down, in order, each by its `key` or its `code`. */
  keys: string[];
  /** Text that is put in after them, as a phone's keyboard does it. */
  text?: string;
}

function isKey({ key, code }: KeyboardEvent, name: string): boolean {
  if (name === "ControlOrMeta") return key === "Control" || key === "Meta";
  if (name === "\n" || name === "\r") return key === "Enter";
  const wanted = name.toLowerCase();
  // With Shift, a key's name and what it types differ.
  return [key, code, code.replace(/^(Key|Digit)/, "")].some((each) => each.toLowerCase() === wanted);
}

/** With no `receivers`, it may land anywhere in this document. */
export function striking({ keys, text }: Stroke, receivers?: Element[]): Input {
  let [downs, ups, isOurKeyDown, isInserted] = [0, 0, false, false];
  // Space presses a button only as it comes up.
  const landsOnRelease = text === undefined && /^( |Space)$/.test(keys.at(-1) ?? "");
  const read = (event: Event): Reading => {
    const isOnTarget = !receivers || receivers.some((each) => event.composedPath().includes(each));
    if (event instanceof KeyboardEvent && event.type === "keydown") {
      const name = keys[downs];
      isOurKeyDown = name !== undefined && (isKey(event, name) || (name.length === 1 && event.shiftKey && downs > 0));
      if (!isOurKeyDown) return "stray";
      downs++;
      if (name === "Enter" && keys.length === 1) lowerShield();
      if (!isOnTarget) return "off target";
      return downs === keys.length && text === undefined && !landsOnRelease ? "last" : "on target";
    }
    if (event.type === "keyup") {
      if (ups >= downs) return "stray";
      return ++ups === 1 && landsOnRelease ? "last" : "on target";
    }
    const isOurText =
      event instanceof InputEvent && text !== undefined && !isInserted && tidy(event.data) === tidy(text);
    if (!isOurText && !(isOurKeyDown && ups < downs)) return "stray";
    if (event.type !== "beforeinput" || text === undefined) return "on target";
    isInserted = true;
    // While Chrome drops keys it still delivers text, which an app that listens for keys would never hear of.
    if (downs < keys.length) return "stray";
    return isOnTarget ? "last" : "off target";
  };
  return {
    types: KEY_EVENTS,
    read,
    isOver: () => downs === keys.length && ups === downs && (text === undefined || isInserted),
    onOther: deflect,
    isRepeatable: !landsOnRelease,
  };
}

/**
 * Text for an editor with an EditContext, which Chrome gives it with no event that could be seen or stopped. The keys
 * round it are guarded, and if they don't all come in time the editor loses the focus, so that late text goes nowhere.
 */
export function drawing({ keys }: Stroke, editor: Element): Input {
  const input = striking({ keys }, [editor]);
  let ups = 0;
  return {
    ...input,
    read(event) {
      const reading = input.read(event);
      if (event.type === "keyup" && reading === "on target" && ++ups === keys.length) return "last";
      return reading === "last" ? "on target" : reading;
    },
    isRepeatable: false,
    onFailure: () => editor instanceof HTMLElement && editor.blur(),
  };
}

/** Gives it the focus, or else says why not. */
export function takeFocus(element: Element): string | undefined {
  const control = controlOf(element);
  if (isDisabled(control)) return "disabled";
  const host = isEditable(control) && !isField(control) ? (control.closest("[contenteditable]") ?? control) : control;
  if (host instanceof HTMLElement && !isWithin(focused(), host)) host.focus();
  // A modal that traps the focus would otherwise be given our text.
  return isWithin(focused(), host) ? undefined : "unable to take the focus";
}

/** The frame that has the focus, if one does. */
export function focusedFrame(): Ref | null {
  const active = focused();
  return active?.matches("iframe, frame") ? refOf(active) : null;
}

/** Whether the focus is in a box that promises suggestions, and shows none. */
export function awaitsSuggestions(): boolean {
  const box = focused();
  if (!box || !isField(box) || box.value === "") return false;
  const isSuggesting = box.matches("[role=combobox], [aria-autocomplete=list], [aria-autocomplete=both]");
  return isSuggesting && ![...document.querySelectorAll("[role=option]")].some(isVisible);
}

/** Sets the guard for keys in that element, or wherever the focus is; or else says what is in the way. */
export function aimKeys(stroke: Stroke, ref: Ref | null): string | true {
  const element = elementOf(ref ?? undefined);
  if (ref !== null && !element) return "still changing";
  const obstacle = element && takeFocus(element);
  if (obstacle) return obstacle;
  beginWork();
  arm(striking(stroke, element && [element, controlOf(element), focused() ?? element]));
  return true;
}

export function fenceKeys(stroke: Stroke): void {
  arm(striking(stroke), { isFence: true });
}

export function focusOn(ref: Ref): string | true {
  const element = elementOf(ref);
  beginWork();
  attribute();
  return element ? (takeFocus(element) ?? true) : "still changing";
}
