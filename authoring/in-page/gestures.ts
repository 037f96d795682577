/** Presses of the mouse and of keys. Each is named as it begins, before the app has changed the page. */
import { kindOf } from "../../agent/page/in-page/control.ts";
import { ancestorsOf, isDisabled, isField, nearest } from "../../agent/page/in-page/dom.ts";
import { refOf } from "../../agent/page/in-page/refs.ts";
import type { Act } from "../live/messages.ts";
import { beginHold } from "./drag.ts";
import {
  activeOption,
  attach,
  choiceOf,
  finishTyping,
  forgetBox,
  isListOpen,
  isTypedIn,
  nameOfField,
  openBox,
  takesText,
} from "./fields.ts";
import { hoversFor } from "./hover.ts";
import { later, on, send, signal } from "./link.ts";
import { nameOf } from "./name.ts";
import { notePasswords } from "./secret.ts";
import { report } from "./signs.ts";
import { BOX, BUTTON, boxAt, isBackground, TICK, targetOf, tickAfter, wholeField } from "./target.ts";

const BUTTONS = [undefined, "middle", "right"];
/** A click on the background is a step only if the page answers within this. */
const ANSWER_MS = 400;
const NO_STEP = /^(Shift|Control|Alt|AltGraph|Meta|CapsLock|Dead|Process|Unidentified|F5|F11|F12)$/;
const EDITING =
  /^((Control|Meta|Alt|Shift)\+)*(Arrow(Left|Right)|Home|End|Backspace|Delete)$|^(Control|Meta)\+(Shift\+)?[acvxyz]$/i;
const BROWSERS_OWN = /^(Control|Meta)\+(Shift\+)?[acijlrtw=0+-]$|^Alt\+Arrow(Left|Right)$/i;

/** The last thing used, which is what opened a file chooser if one opens. */
let last: Act | undefined;
let lastElement: Element | undefined;
/** The file input that was clicked last, by the person or by the app. */
let opening: Element | undefined;

function act(made: Act, element: Element): void {
  for (const target of hoversFor(element)) report({ kind: "hover", target });
  [last, lastElement] = [made, element];
  report(made, element);
}

/** What using this element amounts to, by the mouse or by a key. */
function use(hit: Element, keys?: Act["keys"]): Act | undefined {
  const element = targetOf(hit);
  const choice = keys?.button ? undefined : choiceOf(hit);
  if (choice) return void act(choice, element);
  if (isDisabled(element) || element.matches("select, option, input[type=range]")) return undefined;
  const box = boxAt(hit);
  const isOpener =
    box &&
    !(
      element.matches("button, svg, [role=button]") &&
      element !== box &&
      /remove|clear|delete|close|cancel/i.test(element.outerHTML.slice(0, 400))
    );
  const used = isOpener ? box : element;
  const target = takesText(used) ? nameOfField(used) : nameOf(used);
  if (isOpener) openBox(used, target);
  else if (!isListOpen()) forgetBox();
  const checked = keys?.button ? undefined : tickAfter(used);
  const made: Act =
    checked === undefined
      ? { kind: "click", target, keys, isTentative: isOpener || takesText(used) || kindOf(used) === "file" }
      : { kind: "check", target, keys: checked ? {} : { checked } };
  made.group = refOf(used);
  act(made, used);
  return made;
}

/** A backdrop or a card's bare edge. Where nothing comes of it, it was only the person's hand at rest. */
function pressBackground(element: Element, keys: Act["keys"]): Act {
  const made: Act = { kind: "click", target: nameOf(element), keys, group: refOf(element), isTentative: true };
  const isChange = ({ type, attributeName }: MutationRecord): boolean =>
    type === "childList" || attributeName !== "class";
  const observer = new MutationObserver((changes) => {
    if (!changes.some(isChange)) return;
    observer.disconnect();
    if (last === made && !signal.aborted) report(made, element);
  });
  last = made;
  observer.observe(document, {
    subtree: true,
    childList: true,
    attributeFilter: ["hidden", "open", "style", "aria-expanded"],
  });
  later(ANSWER_MS, () => observer.disconnect());
  return made;
}

function press(event: PointerEvent, hit: Element): void {
  const isOnScrollbar = hit.clientWidth > 0 && hit.scrollHeight > hit.clientHeight && event.offsetX > hit.clientWidth;
  if (isOnScrollbar || event.button >= BUTTONS.length) return;
  const element = targetOf(hit);
  const { left, top } = element.getBoundingClientRect();
  const at = { x: Math.max(0, Math.round(event.clientX - left)), y: Math.max(0, Math.round(event.clientY - top)) };
  const button = BUTTONS[event.button];
  const isBare = isBackground(element) && !boxAt(hit) && !choiceOf(hit) && !takesText(element);
  // `select` closes its own list.
  if (isBare && isListOpen() && last?.kind === "select") return;
  const made = isBare
    ? pressBackground(element, { button, at })
    : use(hit, { button, at: element.matches("canvas") ? at : undefined });
  if (made?.kind === "click" && !takesText(element) && !boxAt(hit)) beginHold(element, made, event);
  if (made && (event.ctrlKey || event.metaKey || event.shiftKey)) {
    send({ type: "note", message: "A key was held during a click, and a step can only click plainly." });
  }
}

function chordOf(event: KeyboardEvent): string {
  const isCharacter = [...event.key].length === 1;
  const isChord = event.ctrlKey || event.metaKey || event.altKey;
  const held = {
    Control: event.ctrlKey,
    Meta: event.metaKey,
    Alt: event.altKey,
    Shift: event.shiftKey && (isChord || !isCharacter),
  };
  const names = Object.entries(held).flatMap(([name, isHeld]) => (isHeld ? name : []));
  return [...names, event.key === " " ? "Space" : event.key].join("+");
}

function strike(event: KeyboardEvent, hit: Element): void {
  const [chord, element] = [chordOf(event), wholeField(hit)];
  if (!event.key || NO_STEP.test(event.key) || event.isComposing || BROWSERS_OWN.test(chord)) return;
  // Tab only moves about, unless it is what has a field take its text.
  if (event.key === "Tab" && !(isField(element) && isTypedIn(element))) return;
  const isInText = takesText(element);
  const isCharacter = [...event.key].length === 1 && (event.altKey || !(event.ctrlKey || event.metaKey));
  const hasLines = isInText && !element.matches(`input, ${BOX}, [role=group]`);
  const isOwnKey = hasLines
    ? /^(Shift\+)?(Enter|Arrow\w+)$/.test(chord)
    : /^Arrow/.test(chord) && element.matches("[type=number], [role=group]");
  const isEmptied = chord === "Backspace" && isField(element) && element.matches(BOX) && element.value === "";
  if (isInText && (isCharacter || isOwnKey || EDITING.test(chord)) && !isEmptied) return;
  if (
    element.matches("select, input[type=radio]")
      ? !/^(Space|Enter)$/.test(chord)
      : kindOf(element) === "picker" && isField(element) && chord !== "Enter"
  )
    return;
  finishTyping();
  const option = chord === "Enter" ? activeOption() : undefined;
  const choice = option && choiceOf(option);
  const isUsed =
    chord === "Space" ? element.matches(`${BUTTON}, ${TICK}`) : chord === "Enter" && element.matches(BUTTON);
  if (choice) act(choice, element);
  else if (isUsed && !element.matches("[aria-roledescription]")) use(element);
  else pressKey(chord, element, isCharacter);
}

function pressKey(chord: string, element: Element, isCharacter: boolean): void {
  // Moving about a list or a menu is part of choosing from it, and Escape after a choice is `select`'s own.
  if (nearest(element, "[role=option], [role^=menuitem]") && /^(Arrow(Up|Down)|Home|End|.)$/u.test(chord)) return;
  if (chord === "Escape" && last?.kind === "select" && isListOpen()) return;
  if (element.matches("body, html") && /^(Space|Page\w+|Home|End)$/.test(chord)) return;
  const isAimed = takesText(element) || element.matches(`${BOX}, [role=slider]`);
  const target = isAimed ? nameOfField(element) : undefined;
  if (element.matches(BOX)) openBox(element, target);
  const isTentative = isCharacter || chord.endsWith("Tab") || element.matches(BOX);
  act({ kind: "press", text: chord, target, group: refOf(element), isTentative }, element);
}

/** The button that opened the chooser stands for the input, which is often hidden and has no name. */
function chosen(input: HTMLInputElement): void {
  const isOpener = last?.kind === "click" && lastElement && !takesText(lastElement);
  const isNear = lastElement === input || opening === input;
  const by = isOpener && isNear ? last : undefined;
  attach([...(input.files ?? [])], by?.target ?? nameOf(input), { group: by?.group, absorbs: ["click"] });
}

export function watchGestures(): void {
  on("pointerdown", (event, hit) => {
    notePasswords();
    finishTyping();
    press(event, hit);
  });
  on("keydown", (event, hit) => {
    notePasswords();
    strike(event, hit);
  });
  on("dblclick", () => {
    if (last?.kind !== "click" || !lastElement || takesText(lastElement)) return;
    report({ ...last, kind: "double_click", absorbs: ["click"] }, lastElement);
  });
  on(
    "click",
    (_event, hit) => {
      if (hit.matches("input[type=file]")) opening = hit;
    },
    { scriptedToo: true },
  );
  on(
    "change",
    ({ isTrusted }, hit) => {
      if (!(hit instanceof HTMLInputElement)) return;
      if (hit.type === "file") chosen(hit);
      // The arrow keys choose a radio with no press on it.
      const wasPressed = lastElement && [hit, ...ancestorsOf(hit), ...(hit.labels ?? [])].includes(lastElement);
      if (hit.type === "radio" && isTrusted && !wasPressed) act({ kind: "check", target: nameOf(hit) }, hit);
    },
    { scriptedToo: true },
  );
  on("drop", ({ dataTransfer }, hit) => {
    const files = [...(dataTransfer?.files ?? [])];
    if (files.length > 0) attach(files, nameOf(targetOf(hit)));
  });
}
