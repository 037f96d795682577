/** Which element a person means, given the one under the pointer. */
import { checkedOf, controlOf, isEditable, sectionsOf } from "../../agent/page/in-page/control.ts";
import { ancestorsOf, inside, isVisible, nearest, parentOf } from "../../agent/page/in-page/dom.ts";
import { CELL } from "./rows.ts";
import { FIELD } from "./ways.ts";

export const BOX = "[role=combobox]:not(select), [aria-haspopup=listbox]";
export const TICK = "input[type=checkbox], input[type=radio], [role=checkbox], [role=radio], [role=switch]";
export const BUTTON = [
  "a[href], button, summary, input[type=button], input[type=submit], input[type=reset], input[type=image]",
  "[role=button], [role=link], [role=tab], [role^=menuitem], [role=option], [role=treeitem]",
].join();
const CONTROL = `${BUTTON}, ${FIELD}, label, [draggable=true]`;

function hasHand(element: Element | null): boolean {
  return element !== null && /pointer|grab|move/.test(getComputedStyle(element).cursor);
}

/** The whole of a field: an editor and not its paragraph, a date and not its month. */
export function wholeField(element: Element): Element {
  const [section] = sectionsOf(nearest(element, "[role=spinbutton]") ?? element);
  const group = section && nearest(section, "[role=group]");
  if (group) return group;
  if (!(element instanceof HTMLElement) || !element.isContentEditable) return element;
  return [element, ...ancestorsOf(element)].findLast((each) => each.matches(FIELD) && isEditable(each)) ?? element;
}

/** The box of a select, from anywhere on what is drawn round it. */
export function boxAt(hit: Element): Element | undefined {
  const own = nearest(hit, BOX);
  // Some kits draw the list inside the box.
  if (own?.ariaExpanded === "true" && nearest(hit, "[role=option]")) return undefined;
  if (own || nearest(hit, `${TICK}, a, [role=option]`)) return own;
  for (const outer of [hit, ...ancestorsOf(hit, 3)]) {
    const [only, ...more] = inside(outer, FIELD).filter((each) => each.ariaHidden !== "true" && isVisible(each));
    if (!only) continue;
    const isSnug = outer.getBoundingClientRect().height < 2 * only.getBoundingClientRect().height + 24;
    return more.length === 0 && only.matches(BOX) && isSnug ? only : undefined;
  }
  return undefined;
}

export function targetOf(hit: Element): Element {
  const start = nearest(hit, "svg") ?? hit;
  const path = [start, ...ancestorsOf(start)];
  const control = path.find((each) => each.matches(`${CONTROL}, ${CELL}`));
  // A hand that begins inside a cell or a card marks something of its own.
  const handed = path.find((each) => hasHand(each) && !hasHand(parentOf(each)));
  const isInner = handed && (!control || (control.matches(CELL) && path.indexOf(handed) < path.indexOf(control)));
  const target = (isInner ? handed : control) ?? start;
  const labelled = target instanceof HTMLLabelElement ? target.control : null;
  return wholeField(labelled && isVisible(labelled) ? labelled : target);
}

/** What a click on it would leave a checkbox, radio or switch as. Undefined for anything else. */
export function tickAfter(target: Element): boolean | undefined {
  const control = target.matches("label") ? controlOf(target) : target;
  if (!control.matches(TICK)) return undefined;
  return control.matches("[type=radio], [role=radio]") || !checkedOf(control);
}

/** Whether it is only a part of the layout. */
export function isBackground(target: Element): boolean {
  if (target.matches("html, body")) return true;
  const isLive = target.matches(`${CONTROL}, ${CELL}, [onclick], canvas, svg, img`) || hasHand(target);
  return !isLive && ![...target.childNodes].some((node) => node instanceof Text && node.data.trim());
}
