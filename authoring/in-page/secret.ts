/** Knows a password or a one-time code by its field. */
import { boxesOf } from "../../agent/page/in-page/control.ts";
import { ancestorsOf, inside } from "../../agent/page/in-page/dom.ts";
import { namesSecret } from "../secret-words.ts";
import { accessibleName, matchesOf } from "./engine.ts";
import { codeNamesOf } from "./marks.ts";
import { labelOf } from "./ways.ts";

const AUTOCOMPLETE = /password|one-time-code|cc-(number|csc)/;
/** A password that its "Show" button has made plain text is still one. */
const known = new WeakSet<Element>();
let signInFields: string[] = [];

export function knowSecretFields(selectors: string[]): void {
  signInFields = selectors;
}

/** To be called before the app acts on any input. */
export function notePasswords(): void {
  for (const field of document.querySelectorAll("input[type=password]")) known.add(field);
}

function isCodeBox(field: Element): boolean {
  const first = ancestorsOf(field, 3).flatMap((group) => inside(group, "input").slice(0, 1));
  const boxes = first.map(boxesOf).find((all) => all.length >= 4 && all.includes(field));
  return boxes?.every((box) => box instanceof HTMLInputElement && box.value.length <= 1) ?? false;
}

export function isSecret(field: Element, value: string): boolean {
  const words = [labelOf(field), accessibleName(field), field.getAttribute("placeholder"), ...codeNamesOf(field)];
  const isOne =
    known.has(field) ||
    field.matches("[type=password]") ||
    AUTOCOMPLETE.test(field.getAttribute("autocomplete") ?? "") ||
    /disc|circle|square/.test(getComputedStyle(field).getPropertyValue("-webkit-text-security")) ||
    signInFields.some((selector) => matchesOf(selector).some((each) => each.contains(field))) ||
    (field.matches("input") && isCodeBox(field));
  if (isOne) known.add(field);
  return isOne || (field.matches("input") && namesSecret(words.join(" "), value));
}
