/** The ways to say what an element is, wherever it stands. None has been tried yet. */
import { kindOf } from "../../agent/page/in-page/control.ts";
import { ancestorsOf, drawnText, inside, isVisible, isWithin, tidy } from "../../agent/page/in-page/dom.ts";
import { jsonQuoted, pattern, quoted } from "../quote.ts";
import { accessibleName, roleOf } from "./engine.ts";
import { anchorsOf, attribute, isChosen, ownText, saying, shapeOf, testIdsOf } from "./marks.ts";

export const FIELD = [
  "input:not([type=button], [type=submit], [type=reset], [type=image], [type=hidden])",
  "textarea, select, [contenteditable]:not([contenteditable=false]), [aria-haspopup=listbox]",
  "[role=textbox], [role=combobox], [role=checkbox], [role=radio], [role=switch], [role=slider]",
].join();
const LONGEST_NAME = 120;

export interface Ways {
  selectors: string[];
  /** What a person would call it. Every selector of a button or link bears this. */
  name?: string;
}

function byRole(element: Element, name: string): string[] {
  const role = roleOf(element);
  if (!role || !name || name.length > LONGEST_NAME) return [];
  const [, counted] = (role === "tab" && /^(.*\p{L}) ?\(\d+\)$/u.exec(name)) || [];
  return [`role=${role}[name=${counted ? `/^${pattern(counted).slice(1, -1)}\\s*\\(\\d+\\)$/` : quoted(name)}]`];
}

export function labelOf(field: Element): string {
  const ids = field.getAttribute("aria-labelledby")?.split(/\s+/) ?? [];
  const labels: Element[] = [
    ...ids.flatMap((id) => document.getElementById(id) ?? []).filter((each) => !field.contains(each)),
    ...(Reflect.get(field, "labels") ?? []),
  ];
  const parts = labels.flatMap((label) => [label, ...inside(label, "*")]).filter((each) => !field.contains(each));
  return parts.map(ownText).find(Boolean) ?? tidy(field.getAttribute("aria-label"));
}

/** Kits put a field's test id on a wrapper. */
function byWrapper(element: Element, marksOf: (wrapper: Element) => string[]): string[] {
  const holdsOnlyIt = (wrapper: Element): boolean =>
    inside(wrapper, FIELD).every((each) => isWithin(each, element) || !isVisible(each) || each.ariaHidden === "true");
  const wrappers = ancestorsOf(element, 4).filter(holdsOnlyIt);
  const [own = element.localName] = [...attribute(element, "role"), ...attribute(element, "contenteditable")];
  return wrappers.flatMap(marksOf).map((mark) => `${mark} ${own}`);
}

/** A field is never told by what it holds. */
function fieldWays(field: Element): Ways {
  const tag = field.localName;
  const label = labelOf(field);
  const name = accessibleName(field);
  const shown = field.matches("[role=checkbox], [role=radio], [role=switch]") ? "" : tidy(drawnText(field));
  const holdsValue = shown !== "" && name !== label && name.includes(shown);
  const named = holdsValue ? [] : byRole(field, name);
  const isChoice = field.matches("[type=radio], [type=checkbox]");
  const value = isChoice ? (attribute(field, "value")[0] ?? "") : "";
  const isTold = !isChoice || value !== "" || !name;
  const fieldName = (text: string): boolean =>
    text
      .split(/[[\]]+/)
      .filter(Boolean)
      .every(isChosen);
  const selectors = [
    ...named,
    ...(label && named.length === 0 ? [`internal:label=${jsonQuoted(label)}`] : []),
    ...testIdsOf(field).map((id) => id + value),
    ...byWrapper(field, testIdsOf),
    ...(isTold ? attribute(field, "name", fieldName).map((each) => tag + each + value) : []),
    ...anchorsOf(field),
    ...(label ? [] : attribute(field, "placeholder", Boolean).map((each) => tag + each)),
    ...(label ? [`label:has(:text-is(${quoted(label)})) ${tag}`, `label:text-is(${quoted(label)}) ${tag}`] : []),
    // A wrapper's id may be the page's, which says nothing of a field that has a name.
    ...(name || label ? [] : byWrapper(field, anchorsOf)),
  ];
  return { selectors, name: label || (holdsValue ? "" : name) || undefined };
}

/** A test id or an id never outranks a name: a button that has been renamed may do something else. */
function namedWays(element: Element, name: string): Ways {
  const piece = [element, ...inside(element, "*")].find((each) => ownText(each) === name);
  const bearing = [
    ...(piece ? [piece === element ? saying(piece) : `:has(${saying(piece)})`] : []),
    ...["aria-label", "title", "alt", "value"].flatMap((key) => attribute(element, key, (text) => tidy(text) === name)),
  ].slice(0, 1);
  const shapes = [...anchorsOf(element), element.matches("a, button") ? element.localName : shapeOf(element)];
  const byRoleAndName = name === accessibleName(element) ? byRole(element, name) : [];
  return { name, selectors: [...byRoleAndName, ...shapes.flatMap((shape) => bearing.map((each) => shape + each))] };
}

export function waysOf(element: Element): Ways {
  if (element.matches(FIELD) || kindOf(element) === "sections") return fieldWays(element);
  if (element.matches("iframe, frame")) {
    const [path = ""] = (element.getAttribute("src") ?? "").replace(/^\w+:\/\/[^/]*/, "").split(/[?#]/);
    const bySource = path.length > 1 && !/\d/.test(path) ? [`[src*=${quoted(path)}]`] : [];
    const marks = [...attribute(element, "title", Boolean), ...attribute(element, "name"), ...anchorsOf(element)];
    const name = tidy(element.getAttribute("title")) || undefined;
    return { name, selectors: [...marks, ...bySource].map((each) => element.localName + each) };
  }
  const texts = [element, ...inside(element, "*")].filter(isVisible).map(ownText).filter(Boolean);
  const spoken = roleOf(element) ? accessibleName(element) : "";
  const isContainer = !element.matches("a, button, label, summary, [onclick]") && !ownText(element);
  // What a zone or a column holds is not its name.
  const written = isContainer && (texts.length > 1 || anchorsOf(element).length > 0) ? undefined : texts[0];
  const hinted = tidy(element.getAttribute("aria-label") ?? element.getAttribute("title"));
  const name = [spoken, written, hinted].find((each) => each && each.length <= LONGEST_NAME);
  if (name) return namedWays(element, name);
  const icons = inside(element, "svg, i, img")
    .flatMap(testIdsOf)
    .slice(0, element.matches("a, button") ? 1 : 0);
  return { selectors: [...anchorsOf(element), ...icons.map((icon) => `${element.localName}:has(${icon})`)] };
}

/** With nothing of its text, for what shows a value or stands for all of its kind. */
export function blindWays(element: Element): string[] {
  const shape = shapeOf(element);
  const within = ancestorsOf(element, 3).flatMap(anchorsOf);
  const isTelling = shape !== element.localName || /^h\d$/.test(shape);
  return [...anchorsOf(element), ...within.map((outer) => `${outer} ${shape}`), ...(isTelling ? [shape] : [])];
}
