/** The parts of a box that has a list of options: its control, its own lists, its value, and where it opens. */
import { controlOf } from "./control.ts";
import { ancestorsOf, fold, inside, isField, isVisible, isWithin, nearest, parentOf, textsIn } from "./dom.ts";
import { elementAt, type Point, pointIn, reach } from "./reach.ts";
import { type Ref, refOf } from "./refs.ts";

export interface Parts {
  /** What the step's selector matched. */
  named: Element;
  box: Element;
  /** The box with what is drawn round it: its value, tags and buttons. */
  widget: Element;
  /** A search field of the box's own that lies over it. */
  cover?: Element;
}

export interface Opener {
  ref: Ref;
  /** Whether the mouse can't get at it. */
  byKeys: boolean;
  /** Where in it to click, if not in the middle. */
  at?: Point;
}

const BOX = "[role=combobox], [aria-haspopup=listbox]";
export const LIST = "[role=listbox], [role=menu], [role=tree]";
export const OPTION = "[role=option], [role^=menuitem], [role=treeitem]";
const FIELDS = `${BOX}, :is(input, select, textarea):not([type=hidden], [aria-hidden=true])`;
const WIDEST_ICON = 40;

export function only(all: Element[]): Element | undefined {
  return all.length === 1 ? all[0] : undefined;
}

/** A wrapper may have several parts that could be the box, such as an input and its arrow. The surest sign wins. */
function boxIn(named: Element): Element {
  if (named.matches(`${BOX}, ${LIST}`)) return named;
  const signs = ["[role=combobox]", BOX, "[aria-haspopup][aria-expanded]"];
  const shown = signs.map((sign) => only(inside(named, sign).filter(isVisible))).find(Boolean);
  return shown ?? only(inside(named, BOX)) ?? controlOf(named);
}

function widgetOf(box: Element, named: Element): Element {
  const isOnlyField = (each: Element): boolean =>
    inside(each, FIELDS).every((field) => isWithin(field, box) || isWithin(box, field) || !isVisible(field));
  // A button shows its own value. An input's is often drawn beside it.
  const around = isField(box)
    ? ancestorsOf(box, 3).filter((each) => !each.matches("body, html, form, dialog, main"))
    : [];
  const widest = around.filter(isOnlyField).at(-1) ?? box;
  return isWithin(named, widest) ? widest : named;
}

/** The lists that the box says are its own. Some kits name one of no size, and draw the options beside it. */
export function ownedLists(box: Element): Element[] {
  if (box.matches(LIST)) return [box];
  const root = box.getRootNode();
  const owners = [box, box.parentElement?.closest(BOX)];
  const ids = owners.flatMap((each) =>
    ["aria-controls", "aria-owns"].flatMap((name) => each?.getAttribute(name)?.split(/\s+/) ?? []),
  );
  return [...new Set(ids)].flatMap((id) => {
    const list = (root instanceof ShadowRoot ? root.getElementById(id) : null) ?? document.getElementById(id);
    // A box may also name the part of itself that shows its value.
    if (!list || (isWithin(list, box) && !list.matches(LIST) && inside(list, OPTION).length === 0)) return [];
    const around = list.checkVisibility() ? ancestorsOf(list, 2).filter((each) => !isWithin(box, each)) : [];
    return [list, ...around].find(isVisible) ?? list;
  });
}

export function partsOf(named: Element): Parts {
  const box = boxIn(named);
  const widget = widgetOf(box, named);
  const hit = isField(box) || !isVisible(box) ? null : elementAt(pointIn(box));
  const holder =
    isField(hit) && !isWithin(hit, box) && [widget, parentOf(box)].find((each) => each && isWithin(hit, each));
  return hit && holder ? { named, box, widget: holder, cover: hit } : { named, box, widget };
}

/** The pieces of text that the box shows as its value. `earlier` has the lists that show while it is closed. */
export function displayOf({ box, widget }: Parts, earlier: Set<Element>): string[] {
  if (box.matches(LIST)) return [];
  const lists = ownedLists(box);
  const isValue = ({ parentElement: parent }: Text): boolean => {
    if (!parent || !isVisible(parent) || lists.some((list) => isWithin(parent, list))) return false;
    const around = nearest(parent, `${LIST}, label, legend, [aria-live]`);
    if (!around || !isWithin(around, widget)) return true;
    // A box may announce its value. A live region beside it reads out the option that the keyboard is on.
    if (around.matches("[aria-live]")) return box.matches(BOX) && isWithin(around, box);
    // Some kits make a list of the tags, or of the one choice.
    return (
      around.matches(LIST) &&
      (lists.length > 0 || (earlier.has(around) && nearest(parent, OPTION)?.ariaSelected === "true"))
    );
  };
  return textsIn(widget)
    .filter(isValue)
    .map(({ data }) => fold(data));
}

/** The middle of a box may be a tag's remove button. This is then the nearest place that is no icon or button. */
function clearPlace(box: Element): Point | undefined {
  const { left, top, width } = box.getBoundingClientRect();
  const isClear = (point: Point): boolean => {
    const hit = elementAt(point);
    const icon = hit && nearest(hit, "svg, i, img, button, a, [role=button]");
    return isWithin(hit, box) && (!icon || icon.getBoundingClientRect().width > WIDEST_ICON);
  };
  const places = [0.5, 0.42, 0.58, 0.34, 0.66, 0.26, 0.74].map((across) => pointIn(box, across));
  const place = width > 2 * WIDEST_ICON ? places.find(isClear) : undefined;
  return place && place !== places[0] ? { x: place.x - left, y: place.y - top } : undefined;
}

export function openerOf({ named, box, widget, cover }: Parts): Opener {
  // An input that is tucked away, or lies under its own tags, is opened by keys.
  const { width, right } = box.getBoundingClientRect();
  const isTucked = (width < 3 || right < 0) && box.matches(BOX);
  const byKeys =
    isField(box) && (isTucked || (isVisible(box) && !reach(box, [box]) && isWithin(elementAt(pointIn(box)), widget)));
  const opener =
    cover ??
    (byKeys ? box : ([box, ...ancestorsOf(box)].find((each) => isWithin(each, named) && isVisible(each)) ?? named));
  return { ref: refOf(opener), byKeys, at: byKeys || !reach(opener, [opener]) ? undefined : clearPlace(opener) };
}
