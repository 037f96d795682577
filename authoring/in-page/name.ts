/** Names an element as a person would, by selectors that find it alone at this moment. */
import { kindOf } from "../../agent/page/in-page/control.ts";
import { ancestorsOf, inside, isWithin } from "../../agent/page/in-page/dom.ts";
import { refOf } from "../../agent/page/in-page/refs.ts";
import type { Named, Use } from "../live/messages.ts";
import { quoted } from "../quote.ts";
import { accessibleName, findsOnly, matchesOf, roleOf } from "./engine.ts";
import { anchorsOf, attribute, codeNamesOf, ownText, shapeOf, varies } from "./marks.ts";
import { areAlike, CELL, DIALOG, HEADING, isDay, keysOf, partOf, rowOf, rowSelectors, windowedListOf } from "./rows.ts";
import { blindWays, FIELD, type Ways, waysOf } from "./ways.ts";

const MOST_ALTERNATIVES = 2;
const MOST_LEVELS = 12;
const DOUBTS = {
  position: "is found only by its position, so it may be another thing once the page changes.",
  day: "is a day of the month on show. To keep a date fresh, type it instead.",
  row: "is in a row with no title of its own, so it may be in another row once the list changes.",
};
const SUFFIXES: [string, string][] = [
  ["[type=checkbox], [role=checkbox]", "CHECKBOX"],
  ["[role=switch]", "SWITCH"],
  ["[type=radio], [role=radio], [role=option]", "OPTION"],
  [FIELD, "FIELD"],
  ["[role=tab]", "TAB"],
  ["[role^=menuitem]", "ITEM"],
  ["button, input, [role=button]", "BUTTON"],
  ["a, [role=link]", "LINK"],
  ["iframe, frame", "FRAME"],
  [HEADING, "HEADING"],
  [CELL, "CELL"],
  ["tr, [role=row]", "ROW"],
];

function chain(...parts: string[]): string {
  return parts.filter(Boolean).join(" >> ");
}

/** Ways to say "in this part of the page". */
function scopesOf(outer: Element): string[] {
  const [role, name] = [roleOf(outer), outer.matches("[aria-label], [aria-labelledby], table, fieldset")];
  const named = role && name && accessibleName(outer) ? [`role=${role}[name=${quoted(accessibleName(outer))}]`] : [];
  const landmark = outer.matches("nav, main, header, footer, aside, [role=menu], [role=tablist]")
    ? [shapeOf(outer)]
    : [];
  return [...named, ...anchorsOf(outer), ...landmark];
}

/** A dialog's button is never the page's button of the same name, which is there while the dialog is slow to open. */
function dialogScopeOf(element: Element): string {
  const dialog = ancestorsOf(element).find((each) => each.matches(DIALOG));
  if (!dialog) return "";
  const name = accessibleName(dialog);
  return `role=${roleOf(dialog)}${name && !varies(name) ? `[name=${quoted(name)}]` : ""}`;
}

/** From the least that must be said to the most: the dialog, the row, and then whatever lies round those. */
function* placesOf(element: Element, row: Element | undefined): Generator<string> {
  const dialog = dialogScopeOf(element);
  const rows = row ? rowSelectors(row) : [""];
  for (const each of rows) yield chain(dialog, each);
  for (const outer of ancestorsOf(row ?? element, MOST_LEVELS)) {
    if (outer.matches(`${DIALOG}, body`)) return;
    // A list is not told by whichever of its rows is first today.
    const [key] = keysOf(outer);
    const isKeyed = key && !areAlike(key.piece, element) && (rowOf(key.piece, true)?.contains(outer) ?? true);
    for (const scope of [...scopesOf(outer), ...rowSelectors(outer).slice(0, isKeyed ? 1 : 0)])
      yield chain(dialog, scope, rows[0] ?? "");
  }
}

function tried(element: Element, row: Element | undefined, selectors: string[]): string[] {
  const own = [...new Set(selectors)];
  for (const place of own.length > 0 ? placesOf(element, row) : []) {
    const found = own.map((each) => chain(place, each)).filter((each) => findsOnly(each, element));
    if (found.length > 0) return found.slice(0, MOST_ALTERNATIVES);
  }
  return [];
}

function byPosition(element: Element, row: Element | undefined, own: string | undefined): string[] {
  const place = chain(dialogScopeOf(element), (row && row !== element && rowSelectors(row)[0]) || "");
  const plain = [own ?? "", shapeOf(element)].filter(Boolean);
  return (
    [...plain.map((each) => chain(place, each)), ...plain]
      // The only one of its kind needs no number, which would choose between two tomorrow.
      .flatMap((each) => [each, `${each} >> nth=${matchesOf(each).indexOf(element)}`])
      .filter((each) => !each.endsWith("=-1") && findsOnly(each, element))
      .slice(0, 1)
  );
}

/** For a thing with no name, what it is: enough where its row, or the label beside it, says which. */
function bareWays(element: Element, row: Element | undefined): string[] {
  const [type = ""] = attribute(element, "type");
  const bare = element.localName === "input" ? `input${type}` : shapeOf(element);
  if (row) return [element.matches(CELL) ? partOf(row, element) : bare];
  const caption = element.previousElementSibling;
  const text = caption && element.matches(FIELD) ? ownText(caption) : "";
  return text ? [`:text-is(${quoted(text)}) + ${bare}`] : [];
}

function listOf(row: Element): Named | undefined {
  const scroller = windowedListOf(row);
  const lists = scroller ? [scroller, ...ancestorsOf(scroller, MOST_LEVELS)] : [];
  for (const list of lists.filter((each) => !each.matches("body, html"))) {
    const ways = [...scopesOf(list), ...attribute(list, "role")];
    const alternatives = ways.filter((each) => findsOnly(each, list)).slice(0, 1);
    if (alternatives.length > 0) return { ref: refOf(list), alternatives, labels: codeNamesOf(list), suffix: "LIST" };
  }
  return undefined;
}

function described(element: Element, alternatives: string[], name?: string, row?: string): Named {
  const isField = kindOf(element) === "sections";
  const suffix = isField ? "FIELD" : (SUFFIXES.find(([kind]) => element.matches(kind))?.[1] ?? "");
  const wrappers = element.matches(FIELD) ? ancestorsOf(element, name ? 2 : 4) : [];
  const labels = [name ?? "", ...[element, ...wrappers].flatMap(codeNamesOf), row ?? "", suffix || "element"];
  return { ref: refOf(element), alternatives, labels, suffix, name, row };
}

/** By these selectors, within its row if it is given. Undefined unless one of them finds it alone. */
export function nameBy(element: Element, { selectors, name }: Ways, row?: Element): Named | undefined {
  const alternatives = tried(element, row, selectors);
  return alternatives.length > 0 ? described(element, alternatives, name, row && keysOf(row)[0]?.text) : undefined;
}

/** A row, a card or a column, by its own text. */
function nameByKey(element: Element): Named | undefined {
  return nameBy(element, { selectors: rowSelectors(element).slice(0, 1), name: keysOf(element)[0]?.text });
}

function nameDay(element: Element, own: Ways): Named | undefined {
  const dated = ["title", "aria-label", "data-date", "data-day"].flatMap((name) => attribute(element, name, varies));
  const whole = dated.filter((each) => /\d{4}/.test(each)).map((each) => element.localName + each);
  const named = nameBy(element, { selectors: whole.length > 0 ? whole : own.selectors });
  return named && { ...named, labels: [], suffix: "DAY", doubt: DOUBTS.day };
}

function nameOne(element: Element): Named | undefined {
  const own = waysOf(element);
  const day = isDay(element) ? nameDay(element, own) : undefined;
  if (day) return day;
  const row = rowOf(element, element.matches(FIELD) && own.name !== undefined);
  const [key] = row ? keysOf(row) : [];
  // A row's title needs no row to say which it is. A cell's text is data, and a cell is told by its column.
  const isTitle = key !== undefined && key.text === own.name && !element.matches(CELL);
  const ways = row && element.matches(CELL) ? { selectors: [] } : own;
  const isWhole = row === element && (!isTitle || !roleOf(element));
  const named = isWhole
    ? (nameByKey(element) ?? nameBy(element, { selectors: rowSelectors(element), name: key?.text }))
    : ((isTitle && !row?.querySelector(CELL) ? nameBy(element, ways) : undefined) ??
      nameBy(element, ways, row === element ? undefined : row) ??
      (ways.name ? undefined : nameBy(element, { selectors: bareWays(element, row) }, row)) ??
      (ways.name || element.matches(FIELD) || inside(element, "*").length === 0 ? undefined : nameByKey(element)));
  if (named)
    return { ...named, list: row && listOf(row), doubt: named.row && key?.isPoor && !isTitle ? DOUBTS.row : undefined };
  const alternatives = byPosition(element, row, ways.selectors[0]);
  return alternatives.length > 0
    ? { ...described(element, alternatives, own.name), doubt: DOUBTS.position }
    : undefined;
}

/** Undefined if no selector finds it, as when it is hidden. */
export function nameOf(element: Element, use: Use = "one"): Named | undefined {
  if (use === "one" || element.matches(FIELD)) return nameOne(element);
  if (use === "kind") {
    const row = rowOf(element) ?? element;
    const marked = [element, ...ancestorsOf(element)].find((each) => isWithin(each, row) && anchorsOf(each).length > 0);
    return described(marked ?? row, [shapeOf(marked ?? row)]);
  }
  const marked = [element, ...ancestorsOf(element, 2)].find((each) => anchorsOf(each).length > 0);
  const shown = marked?.textContent === element.textContent ? marked : element;
  const named = nameBy(shown, { selectors: blindWays(shown).slice(0, 1) });
  const alternatives = named ? [] : byPosition(shown, undefined, undefined);
  return named ?? (alternatives.length > 0 ? { ...described(shown, alternatives), doubt: DOUBTS.position } : undefined);
}
