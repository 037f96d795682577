/** Makes a field ready for typing, and reads back what it then holds. */
import { boxesOf, controlOf } from "./control.ts";
import { drawnText, focused, fold, isField, isWithin, textsIn } from "./dom.ts";
import { isShownElsewhere } from "./echo.ts";
import { arm } from "./guard.ts";
import { drawing, type Stroke, striking, takeFocus } from "./keys.ts";
import { plan } from "./plan.ts";
import { elementOf, type Ref, refOf } from "./refs.ts";
import { type Fit, fitOfLine, fitOfLines, isDate, isInAnotherForm, lettersAndDigits } from "./same-text.ts";
import { raiseShield } from "./shield.ts";
import { after, FIRST } from "./stay.ts";
import { attribute, beginWork, hasTimers, type Patience, type Work, watchChangesIn, workSoon } from "./work.ts";

export interface Readiness {
  /** Whether it can hold more than one line. */
  hasLines: boolean;
  /** Whether it has a selection of its own, which only the select-all keys reach. */
  isEditor: boolean;
  /** Whether a line break must be a key. In a plain field it is a character. */
  isRich: boolean;
  /** Whether it draws its own text, and takes inserted text for typing: it would indent it, and close its brackets. */
  isDrawn: boolean;
  isEmpty: boolean;
  isMac: boolean;
  /** The text without its separators, where it is a code to be spread over a row of boxes. */
  code: string | null;
  /** Whether it takes what was typed only as it is left, as a date picker or a spin button may. */
  commitsOnLeaving: boolean;
  /** Whether the guard has been set already, for the whole text at once. */
  isAimed?: boolean;
}

export interface Reading extends Work {
  ref: Ref;
  /** `gone` is a field that left the page before it had the text. */
  fit: Fit | "gone";
  isEmpty: boolean;
  isInvalid: boolean;
  /** Whether it holds a date in another form than the one that the app had put there. */
  isOddDate: boolean;
  /** Whether it was a code, which the app may take and clear as its last box is filled. */
  isCode: boolean;
}

/** A mask may move the caret a moment after it gets the focus. */
const FOCUS: Patience = { timerMs: 60 };

let typing: { control: Element; boxes: Element[]; at: Element; before: string; lastSeen?: string } | undefined;

function contentOf(control: Element): string {
  if (!isField(control)) {
    // An empty editor shows its placeholder inside itself.
    const isHint = (text: Text): boolean =>
      !!text.parentElement?.closest("[aria-hidden=true], [contenteditable=false]");
    return textsIn(control).every(isHint) ? "" : drawnText(control);
  }
  return control.value;
}

/** A box that completes in line leaves what it added selected. */
function isCompleted(control: Element, text: string): boolean {
  if (!isField(control) || focused() !== control) return false;
  const { value, selectionStart: from, selectionEnd: to } = control;
  return !!from && to === value.length && fold(value.slice(0, from)) === fold(text);
}

function selectAllIn(control: Element): void {
  if (isField(control)) control.select();
  else if (control instanceof HTMLElement && control.isContentEditable) getSelection()?.selectAllChildren(control);
}

function codeFor([first, ...rest]: Element[], text: string): string | null {
  const code = text.replace(/[^\p{L}\p{N}]/gu, "");
  if (!isField(first) || rest.length === 0) return null;
  return (first.maxLength > 0 ? code.length > first.maxLength : code.length === rest.length + 1) ? code : null;
}

/** Focuses the field, or else says what is in the way. */
export async function beginFill(ref: Ref, name: string, text: string, isRetry = false): Promise<Readiness | string> {
  const element = elementOf(ref);
  if (!element) return "still changing";
  const control = controlOf(element);
  const hadFocus = isWithin(focused(), control);
  beginWork();
  if (!hadFocus) attribute();
  const obstacle = takeFocus(element);
  if (obstacle) return obstacle;
  if (isField(control) && control.readOnly) return "read-only";
  raiseShield(control, name);
  // What the app has queued for the focus runs first.
  await Promise.resolve();
  for (let tries = 0; tries < 10 && hasTimers(FOCUS); tries++) {
    await new Promise<void>((resolve) => after(8, resolve));
  }
  if (!isWithin(focused(), control.closest("[contenteditable]") ?? control)) return "unable to take the focus";
  const root = control.getRootNode();
  if (root instanceof ShadowRoot) watchChangesIn(root);
  beginWork();
  if (!typing) addEventListener("input", noteInput, FIRST);
  // A second way of typing finds what the first one left.
  const before = isRetry && typing ? typing.before : isField(control) ? control.value : "";
  typing = { control, boxes: boxesOf(control), at: control, before };
  const isInput = control instanceof HTMLInputElement;
  // One paragraph of an editor is replaced alone.
  const isPart = control.parentElement?.isContentEditable === true;
  const suggests = control.matches("[type=search], [role=searchbox], [role=combobox]:not([aria-haspopup=dialog])");
  return {
    hasLines: !isInput,
    isEditor: !isInput && !isPart,
    isRich: !isField(control),
    isDrawn: !!Reflect.get(control, "editContext"),
    isEmpty: isInput && control.value === "",
    isMac: /^Mac/.test(navigator.platform),
    code: codeFor(typing.boxes, text),
    commitsOnLeaving: isInput && (control.role === "spinbutton" || (isDate(text) && !suggests)),
  };
}

/** The app may remove the field as it hears of the text. */
function noteInput(): void {
  if (typing) typing.lastSeen = typing.boxes.map(contentOf).join("");
}

function isFull(box: Element): boolean {
  return isField(box) && box.value.length >= Math.max(1, box.maxLength);
}

/** Sets the guard for the next piece of text. False if the focus is no longer where that belongs. */
export function aimText(stroke: Stroke, name: string, isFirst: boolean): boolean {
  if (!typing) return false;
  const { control, boxes, at } = typing;
  const active = focused();
  const next = boxes[boxes.indexOf(at) + 1];
  if (!isFirst && next && active === next && isFull(at)) typing.at = next;
  const host = typing.at.closest("[contenteditable]") ?? typing.at;
  if (!isWithin(active, host)) return false;
  if (isFirst || typing.at !== at) selectAllIn(typing.at);
  raiseShield(control, name);
  arm(Reflect.get(host, "editContext") && stroke.text ? drawing(stroke, host) : striking(stroke, [host]));
  return true;
}

function fitOf(control: Element, boxes: Element[], text: string): Fit {
  const value = contentOf(control);
  if (isField(control) && control.type === "password" && boxes.length === 1) return value === text ? "exact" : "wrong";
  const fit = control instanceof HTMLInputElement ? fitOfLine(text, value) : fitOfLines(text, value);
  if (fit !== "wrong") return fit;
  if (isCompleted(control, text)) return "formatted";
  const values = boxes.map(contentOf);
  const areBoxed = boxes.every(
    (box, index) => (values[index]?.length ?? 0) <= Math.max(1, Reflect.get(box, "maxLength")),
  );
  if (boxes.length > 1 && areBoxed && lettersAndDigits(values.join("")) === lettersAndDigits(text)) return "formatted";
  const isRest = lettersAndDigits(text).endsWith(lettersAndDigits(value)) && !control.matches("[aria-invalid=true]");
  return isRest && isShownElsewhere(control, text, value) ? "formatted" : "wrong";
}

/** `ref` is the field as it has been found again, where the app has replaced it. */
export async function readBack(text: string, patience: Patience, ref?: Ref): Promise<Reading | null> {
  const work = await workSoon(patience, true);
  if (!typing) return null;
  const again = elementOf(ref);
  if (again) Object.assign(typing, { control: controlOf(again), boxes: boxesOf(controlOf(again)) });
  const { control, boxes, lastSeen = "" } = typing;
  const isCode = typing.at !== control || control.matches("[autocomplete=one-time-code]");
  // The app may take a code, and clear its boxes, as the last one is filled.
  const isTaken = typing.at !== control && lettersAndDigits(lastSeen) === lettersAndDigits(text) && !contentOf(control);
  const fit = isTaken ? "formatted" : control.isConnected ? fitOf(control, boxes, text) : "gone";
  return {
    ...work,
    ref: refOf(control),
    fit,
    isEmpty: contentOf(control) === "",
    isInvalid: control.ariaInvalid === "true",
    isOddDate: isField(control) && isInAnotherForm(typing.before, control.value),
    isCode,
  };
}

/** Whether the field had the text when the app last heard from it. */
export function hadText(text: string): boolean {
  return typing?.lastSeen !== undefined && fitOfLines(text, typing.lastSeen) !== "wrong";
}
/** Plans a paste into the field, which leaves the presenter's clipboard alone. */
export function planPaste(text: string): void {
  const clipboardData = new DataTransfer();
  clipboardData.setData("text/plain", text);
  const event = new ClipboardEvent("paste", { clipboardData, bubbles: true, cancelable: true, composed: true });
  plan(() => typing?.control.dispatchEvent(event));
}
