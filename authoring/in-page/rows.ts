/** Which row of a list an element is in, and the text that tells that row from the others. */
import { ancestorsOf, inside, isVisible, isWithin } from "../../agent/page/in-page/dom.ts";
import { attribute, classesOf, isChosen, ownText, saying, shapeOf, steadyParts, testIdsOf, varies } from "./marks.ts";

const ROW = "tr, li, article, [role=row], [role=listitem], [role=article], [role=treeitem]";
export const CELL = "td, th, [role=cell], [role=gridcell], [role=rowheader]";
export const HEADING = "h1, h2, h3, h4, h5, h6, [role=heading]";
export const DIALOG = "dialog, [role=dialog], [role=alertdialog]";
const TITLE = `${HEADING}, th, [role=rowheader], legend, caption`;
const PRESSABLE = "button, [role=button]";
const TITLE_COLUMN = /^(name|title|item|description|subject|request|summary|product)$/i;
const NO_TITLE = "select, textarea, [role=combobox], [role=menu], script, style";
const ROW_WORD = /(row|item|card|tile|entry|line)("\])?$/i;
const STATUS_CLASS = /status|badge|pill|chip|avatar/i;
const STATUS_OR_VERB = new RegExp(
  "^(new|open|closed|draft|pending|submitted|approved|rejected|active|inactive|done|paid|in (progress|review)|" +
    "high|medium|low|yes|no|edit|view|details|delete|remove|approve|reject|select|more|download)$",
  "i",
);
const LONGEST_KEY = 120;
const MOST_KEYS = 6;
const POOR = 4;

export interface Key {
  text: string;
  piece: Element;
  /** CSS that holds for a row with this text in this place. */
  test: string;
  /** A status or a verb, which another row may have tomorrow. */
  isPoor: boolean;
}

export function areAlike(one: Element, other: Element): boolean {
  return one !== other && one.localName === other.localName && shapeOf(one) === shapeOf(other);
}

function isRow(element: Element, byMarkupOnly: boolean): boolean {
  if (element.matches(ROW) || testIdsOf(element).some((each) => ROW_WORD.test(each))) return true;
  if (byMarkupOnly || element.matches(`${CELL}, form, tbody, thead, table, ul, ol`)) return false;
  const siblings = [...(element.parentElement?.children ?? [])];
  const twins = siblings.filter(
    (each) => areAlike(each, element) && each.firstElementChild?.localName === element.firstElementChild?.localName,
  );
  const isCalledSo = classesOf(element).some((each) => ROW_WORD.test(each));
  const list = `${element.parentElement?.id} ${element.parentElement?.className}`;
  if (isCalledSo) return twins.length > 0 || siblings.length === 1;
  // What has a name of its own is a part of the page, and not one of many.
  if (isChosen(element.id)) return false;
  return /list|rows|items|results/i.test(list) || (twins.length > 0 && twins.length === siblings.length - 1);
}

/** The nearest row that has words in it. A list of one row is a list too: next week it may hold another. */
export function rowOf(element: Element, byMarkupOnly = false): Element | undefined {
  for (const each of [element, ...ancestorsOf(element)]) {
    if (each.matches(`${DIALOG}, main, body`)) break;
    if (!isRow(each, byMarkupOnly || each === element)) continue;
    if (keysOf(each).length > 0) return each;
  }
  return undefined;
}

/** CSS for a part of a row, that no other part of it fits: a name in another column is not the row's own. */
export function partOf(row: Element, part: Element): string {
  const [column] = ["col-id", "data-field", "data-column", "data-label"].flatMap((name) => attribute(part, name));
  const shape = column ?? shapeOf(part);
  if (inside(row, shape).length < 2 || !part.parentElement) return shape;
  const index = [...part.parentElement.children].indexOf(part);
  return `${shape}${index === 0 ? ":first-child" : `:nth-child(${index + 1})`}`;
}

function testFor(row: Element, piece: Element): string {
  if (piece === row) return saying(piece);
  const cell = ancestorsOf(piece).find((each) => each.matches(CELL) && each !== row && isWithin(each, row));
  const path = cell ? `${partOf(row, cell)} ${partOf(cell, piece)}` : partOf(row, piece);
  return `:has(${(cell ?? piece).parentElement === row ? "> " : ""}${path}${saying(piece)})`;
}

function columnOf(piece: Element): string {
  const cell = piece.closest("td");
  const head = cell?.closest("table")?.querySelector("tr:not(:has(td))")?.children[cell.cellIndex];
  return head?.textContent.trim() ?? "";
}

/** Lower is better: a title, a link, other words, a button, and last what changes while the row stays the same. */
function rankOf(piece: Element, text: string): number {
  const isReference = /^#\d+$|^\p{L}+[-_ ]?\d[\w-]*$/u.test(text) && !/^\p{L}{3} \d\d?$/u.test(text);
  if (varies(text) && !isReference && steadyParts(text).join("").length < 4) return 3;
  const isDressing = STATUS_CLASS.test(piece.getAttribute("class") ?? "") || !/[\p{L}\d]/u.test(text);
  if (isDressing || STATUS_OR_VERB.test(text)) return POOR;
  if (piece.closest(PRESSABLE)) return 2;
  return piece.closest(TITLE) || TITLE_COLUMN.test(columnOf(piece)) ? 0 : piece.closest("a") ? 0.5 : 1;
}

/** The row's texts, the most telling first. */
export function keysOf(row: Element): Key[] {
  const isInControl = (piece: Element): boolean => {
    const control = piece.closest(NO_TITLE);
    return control !== null && control !== row && row.contains(control);
  };
  return [row, ...inside(row, "*")]
    .map((piece) => ({ piece, text: ownText(piece) }))
    .filter(({ piece, text }) => text && text.length <= LONGEST_KEY && !isInControl(piece) && isVisible(piece))
    .map((each) => ({ ...each, rank: rankOf(each.piece, each.text) }))
    .filter(({ piece, rank }) => rank < POOR || !piece.closest(PRESSABLE))
    .sort((a, b) => a.rank - b.rank)
    .slice(0, MOST_KEYS)
    .map(({ piece, text, rank }) => ({ piece, text, test: testFor(row, piece), isPoor: rank === POOR }));
}

/** Selectors for the row: by its best text, and then by that with each other, for where two rows share the first. */
export function rowSelectors(row: Element): string[] {
  const [best, ...others] = keysOf(row);
  return best ? ["", ...others.map(({ test }) => test)].map((more) => shapeOf(row) + best.test + more) : [];
}

/** A calendar is a table too, but a day is not told by the first day of its week. */
export function isDay(element: Element): boolean {
  const week = element.closest(CELL)?.parentElement;
  const cells = [...(week?.children ?? [])].map(({ textContent }) => textContent.trim());
  return cells.length >= 7 && cells.every((text) => /^\d{0,2}$/.test(text));
}

/** The list round a row, if it draws only the rows that are in view. */
export function windowedListOf(row: Element): Element | undefined {
  const scroller = ancestorsOf(row, 6).find(
    (each) => each.scrollHeight > each.clientHeight + 1 && /auto|scroll/.test(getComputedStyle(each).overflowY),
  );
  if (!scroller || scroller.matches("html, body")) return undefined;
  const drawn = [...(row.parentElement?.children ?? [])].filter((each) => each === row || areAlike(each, row));
  const height = drawn.reduce((sum, each) => sum + each.getBoundingClientRect().height, 0);
  return height < scroller.scrollHeight / 2 && height > scroller.clientHeight / 2 ? scroller : undefined;
}
