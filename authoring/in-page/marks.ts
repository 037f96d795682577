/** What about an element will be the same next week, and what won't. */
import { tidy } from "../../agent/page/in-page/dom.ts";
import { quoted } from "../quote.ts";

const TEST_IDS = ["data-test", "data-testid", "data-test-id", "data-qa", "data-cy", "data-automation-id"];
const GENERATED = /\d|^(css|sc|jss|jsx|svelte|ng|radix|headlessui|react-aria|ember|mantine)[-_]|__[a-zA-Z]{5}$/;
const STATE =
  /active|selected|hover|focus|open|closed|disabled|checked|odd|even|first|last|current|drag|chosen|dirty|valid/i;
const MONTH = "jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec";
const DAY = "(?:mon|tues|wednes|thurs|fri|satur|sun|to|yester)day|tomorrow|mon|tue|wed|thu|fri|sat|sun";
const SPAN = "(?:second|minute|hour|day|week|month|year)s?";
const VARYING = new RegExp(
  [
    `\\b(?:${MONTH})[a-z]*\\.? \\S*\\d\\S*`,
    `\\S*\\d\\S*(?: (?:${MONTH})[a-z]*| ${SPAN}| [ap]m)?\\b\\S*`,
    `\\b(?:${DAY}|just now|ago)\\b`,
  ].join("|"),
  "gi",
);

/** Whether an id or a class reads as words that someone chose. */
export function isChosen(token: string): boolean {
  if (!/^[a-z][a-z_.-]*$/i.test(token) || GENERATED.test(token)) return false;
  const words = token.split(/[_.-]+|(?<=[a-z])(?=[A-Z])/);
  const isWord = (word: string): boolean => /^[A-Z]?[a-z]*$/.test(word) && !/[^aeiouy]{5}/i.test(word);
  return words.every(isWord) && (!/[A-Z]/.test(token) || words.filter(({ length }) => length < 3).length < 2);
}

export function attribute(element: Element, name: string, accepts = isChosen): string[] {
  const value = element.getAttribute(name);
  return value && !/[\n\r]/.test(value) && accepts(value) ? [`[${name}=${quoted(value)}]`] : [];
}

export function testIdsOf(element: Element): string[] {
  return TEST_IDS.flatMap((name) => attribute(element, name, (value) => value.split(/[ :/]+/).every(isChosen)));
}

/** Its test ids and its id. */
export function anchorsOf(element: Element): string[] {
  const id = element.getAttribute("id") ?? "";
  return [...testIdsOf(element), ...(isChosen(id) ? [`#${CSS.escape(id)}`] : [])];
}

/** What its makers call it. */
export function codeNamesOf(element: Element): string[] {
  return [...TEST_IDS, "name", "id"].map((name) => element.getAttribute(name) ?? "").filter(isChosen);
}

export function classesOf(element: Element): string[] {
  return [...element.classList].filter((each) => isChosen(each) && !STATE.test(each));
}

/** CSS for it and its like. */
export function shapeOf(element: Element): string {
  const tag = CSS.escape(element.localName);
  const [mark] = [...testIdsOf(element), ...attribute(element, "role")];
  const [first] = /^(tr|td|th|h\d)$/.test(tag) ? [] : classesOf(element);
  return mark ?? (first ? `${tag}.${CSS.escape(first)}` : tag);
}

/** The first piece of text that stands in the element itself. */
export function ownText(element: Element): string {
  let text = "";
  for (const node of element.childNodes) {
    if (node instanceof Text) text += node.data;
    else if (node instanceof Element && text.trim()) break;
  }
  return tidy(text);
}

/** CSS for an element whose own text is this, whole. */
export function saying(element: Element, text = ownText(element)): string {
  return `:text-is(${quoted(text)})${element.childElementCount === 0 ? ":not(:has(*))" : ""}`;
}

/** The stretches of a text between its numbers and dates. */
export function steadyParts(text: string): string[] {
  return text
    .split(VARYING)
    .map((part) => part.replace(/^[^\p{L}]+|[^\p{L}]+$/gu, ""))
    .filter(Boolean);
}

export function varies(text: string): boolean {
  return text.search(VARYING) >= 0;
}
