/** Typing, choosing and attaching, each as one act. */
import { isEditable, kindOf } from "../../agent/page/in-page/control.ts";
import { drawnText, focused, isField, isVisible, nearest, tidy } from "../../agent/page/in-page/dom.ts";
import { belongsToList, noteBox } from "../../agent/page/in-page/list.ts";
import { refOf } from "../../agent/page/in-page/refs.ts";
import { LIMITS } from "../../core/limits.ts";
import type { Act, Named } from "../live/messages.ts";
import { later, on, send } from "./link.ts";
import { nameOf } from "./name.ts";
import { isSecret } from "./secret.ts";
import { report } from "./signs.ts";
import { BOX, targetOf, wholeField } from "./target.ts";

/** An editor or a date draws what was typed a moment later. */
const DRAWN_MS = 40;
const TAKEN = "[aria-multiselectable=true] [aria-selected=true]";
/** A native select that a kit keeps behind its own box. */
const STAND_IN = '[aria-hidden=true], [tabindex="-1"]';

let typing: { field: Element; target?: Named; text?: string; isTyped?: boolean } | undefined;
let opened: { box: Element; target: Named } | undefined;
/** The option under the pointer, as it was when that came: some kits mark whichever the pointer is on. */
let pointedAt: { option?: Element; untaken?: Element } | undefined;
let unread: (() => void) | undefined;

/** A field by the name that it had before it was typed in. */
export function nameOfField(field: Element): Named | undefined {
  if (typing?.field !== field) typing = { field, target: nameOf(field) };
  return typing.target;
}

/** Whether it has been typed in since it took the focus. */
export function isTypedIn(field: Element): boolean {
  return typing?.field === field && typing.isTyped === true;
}

export function takesText(element: Element): boolean {
  return isEditable(element) || (element.matches("[role=group]") && kindOf(element) === "sections");
}

function contentOf(field: Element): string {
  if (isField(field)) return field.value;
  if (kindOf(field) === "sections") {
    const text = (field.querySelector("[role=spinbutton]")?.closest("div") ?? field).textContent;
    return tidy(text?.replace(/[\u200b-\u200f\u2066-\u2069]/g, ""));
  }
  const lines = [...field.children].map((line) => drawnText(line).replace(/\n$/, ""));
  const isInLines = lines.length > 0 && [...field.childNodes].every((node) => node.nodeName === "P");
  return (isInLines ? lines.join("\n") : drawnText(field).replace(/\n$/, "")).replaceAll("\u00a0", " ");
}

function fill(field: Element, text = contentOf(field)): void {
  const group = refOf(field);
  if (isSecret(field, text)) {
    send({ type: "secret", group, value: text });
    return;
  }
  const target = nameOfField(field);
  if (!typing || typing.text === text) return;
  Object.assign(typing, { text, isTyped: true });
  if (field.matches(BOX) && opened?.box !== field) openBox(field, target);
  report(
    { kind: "fill", target, text, group, absorbs: ["click", "double_click", "fill"], isTentative: field.matches(BOX) },
    field,
  );
}

/** Reads what has been typed and not yet reported. */
export function finishTyping(): void {
  const read = unread;
  unread = undefined;
  read?.();
  if (typing) typing.text = undefined;
}

/** For an editor, or a mask that takes the key and writes the field itself. Chrome reports no input for either. */
function readSoon(hit: Element): void {
  const field = wholeField(hit);
  if ((isField(field) && field.matches(BOX)) || !takesText(field)) return;
  const earlier = contentOf(field);
  nameOfField(field);
  unread ??= () => contentOf(field) !== earlier && fill(field);
  later(DRAWN_MS, finishTyping);
}

/** A comma that empties the field has made a tag of its text. As a step, it keeps the next tag from replacing that. */
function watchTags(): void {
  let ending: { field: Element; text: string; key: string } | undefined;
  const conclude = (): void => {
    const was = ending;
    ending = undefined;
    if (!was || contentOf(was.field) !== "" || isSecret(was.field, was.text)) return;
    unread = undefined;
    fill(was.field, was.text);
    report({ kind: "press", text: was.key, target: nameOfField(was.field) }, was.field);
    finishTyping();
  };
  on("keyup", conclude);
  on("keydown", ({ key }, field) => {
    conclude();
    if (/^[,;]$/.test(key) && isField(field) && field.value !== "") ending = { field, text: field.value, key };
  });
}

export function openBox(box: Element, target: Named | undefined): void {
  if (!target || (opened?.box === box && box.ariaExpanded === "true")) return;
  opened = { box, target };
  noteBox(box, "");
}

export function forgetBox(): void {
  opened = undefined;
}

/** Whether the box that was last used still has its list open. */
export function isListOpen(): boolean {
  return opened?.box.ariaExpanded === "true";
}

/** The choice that using this element makes, if it is an option of the open box. */
export function choiceOf(hit: Element): Act | undefined {
  if (!opened) return undefined;
  // Some kits draw the list inside the box.
  if (nearest(hit, BOX) === opened.box && !(isListOpen() && nearest(hit, "[role=option]"))) return undefined;
  const isOwned = isListOpen() && opened.box.matches("[aria-controls], [aria-owns]") && belongsToList(hit);
  const option =
    nearest(hit, "[role=option]") ?? (isOwned && !nearest(hit, "button, input") ? targetOf(hit) : undefined);
  // A second click on one of several takes it back, which `select` never does.
  if (!option || (option.matches(TAKEN) && option !== pointedAt?.untaken)) return undefined;
  const [line] = drawnText(option).split("\n").map(tidy).filter(Boolean);
  const text = isVisible(option) ? line : (option.ariaLabel ?? line);
  if (!text || (!option.matches("[role=option]") && option.querySelector("[role=listbox], [role=option]")))
    return undefined;
  const { box, target } = opened;
  const query = isField(box) ? box.value.trim().toLowerCase() : "";
  const absorbs: Act["kind"][] = text.toLowerCase().includes(query) ? ["click", "press", "fill"] : ["click", "press"];
  return { kind: "select", target, text, group: refOf(box), absorbs };
}

export function activeOption(): Element | undefined {
  const id = focused()?.getAttribute("aria-activedescendant");
  return (id && document.getElementById(id)) || undefined;
}

export function attach(files: File[], target: Named | undefined, more: Partial<Act> = {}): void {
  if (files.length === 0) return;
  report({ kind: "upload", target, files: files.map(({ name }) => name), ...more });
  for (const file of files.filter(({ size }) => size <= LIMITS.fileBytes)) {
    const reader = new FileReader();
    reader.onload = () => send({ type: "file", name: file.name, base64: String(reader.result).replace(/^.*,/, "") });
    reader.readAsDataURL(file);
  }
}

function changed(event: Event, hit: Element): void {
  const group = refOf(hit);
  if (hit instanceof HTMLSelectElement && isVisible(hit) && !hit.matches(STAND_IN)) {
    const [text = "", ...more] = [...hit.selectedOptions].map(({ label }) => tidy(label));
    const note = more.length > 0 ? "Several options were chosen, and only the first was recorded." : undefined;
    report({ kind: "select", target: nameOf(hit), text, group, absorbs: ["select"], note }, hit);
  } else if (!isField(hit)) readSoon(hit);
  else if (event.isTrusted && takesText(hit)) {
    unread = undefined;
    fill(hit);
  } else if (kindOf(hit) === "picker" && isVisible(hit)) fill(hit);
}

export function watchFields(): void {
  watchTags();
  on("input", changed, { scriptedToo: true });
  on("beforeinput", (_event, hit) => readSoon(hit));
  on("paste", (_event, hit) => readSoon(hit));
  on("keydown", ({ key }, hit) => /^(.|Backspace|Delete|Arrow(Up|Down))$/u.test(key) && readSoon(hit));
  on("pointerover", (_event, hit) => {
    const option = nearest(hit, "[role=option]");
    if (option !== pointedAt?.option) pointedAt = { option, untaken: option?.matches(TAKEN) ? undefined : option };
  });
  on("pointerup", () => {
    pointedAt &&= { option: pointedAt.option };
  });
  on("focusin", (_event, hit) => {
    if (typing?.field !== wholeField(hit)) typing = undefined;
  });
}
