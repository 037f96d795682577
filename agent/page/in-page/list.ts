/** One choice from a box's list: which option is meant, and what shows that it was made. */
import { displayOf, LIST, OPTION, type Opener, only, openerOf, ownedLists, type Parts, partsOf } from "./box.ts";
import { isEditable } from "./control.ts";
import {
  ancestorsOf,
  drawnText,
  focused,
  fold,
  inside,
  isField,
  isVisible,
  isWithin,
  nearest,
  shows,
  textOf,
  textsIn,
} from "./dom.ts";
import { elementOf, type Ref, refOf } from "./refs.ts";
import { scrollerIn } from "./scroll.ts";
import { isFilled } from "./shield.ts";
import { changedNodes } from "./work.ts";

export interface ListState {
  isOpen: boolean;
  /** Open, and not a list that is always so. */
  isClosable: boolean;
  /** The option, where its text alone tells it. */
  option?: Ref;
  /** Where typing narrows the list. */
  search?: Ref;
  scroller?: Ref;
  /** Whether the box has shown the option as chosen all along, in words of its own and not as typed text. */
  isShown: boolean;
}

interface Choice extends Parts {
  label: string;
  /** The lists and look-alikes that were showing before the box was opened. */
  earlier: Set<Element>;
  displayBefore: string[];
  /** What an input held before it was opened, unless the run had typed that. */
  valueBefore?: string;
  picked?: { option: Element; wasMarked: boolean; hasMarks: boolean; isMultiple: boolean; others: string[] };
}

const MULTIPLE = "[aria-multiselectable=true], [type=checkbox], [role=menuitemcheckbox]";

let choice: Choice | undefined;

/** The innermost elements under `root` whose whole text is the label. */
function labelled(root: Element, label: string): Element[] {
  const isLabel = (each: Element): boolean => fold(each.textContent) === label;
  const starts = textsIn(root).filter(({ data }) => label.startsWith(fold(data)));
  return [...new Set(starts.flatMap((text) => ancestorsOf(text, 3).find(isLabel) ?? []))].filter(isVisible);
}

function listsOf({ box, earlier }: Choice): Element[] {
  const owned = ownedLists(box);
  return (owned.length > 0 ? owned : inside(document.body, LIST).filter((each) => !earlier.has(each))).filter(
    isVisible,
  );
}

export function belongsToList(element: Element): boolean {
  if (!choice) return false;
  const lists = listsOf(choice);
  if (lists.length > 0 || ownedLists(choice.box).length > 0) return lists.some((list) => isWithin(element, list));
  // With no list to go by, it is whatever opening the box brought up, apart from the box's own value.
  const { earlier, box } = choice;
  const isOld = [element, ...ancestorsOf(element)].some((each) => earlier.has(each));
  return !isOld && !isWithin(element, box) && !element.closest("select, [aria-live]");
}

function isOpen(now: Choice): boolean {
  const expanded = nearest(now.box, "[aria-expanded]");
  if (expanded && isWithin(expanded, now.widget)) return expanded.ariaExpanded === "true";
  return listsOf(now).length > 0 || labelled(document.body, now.label).some(belongsToList);
}

function isMarked(option: Element): boolean {
  const row = nearest(option, OPTION);
  if (row) return row.matches("[aria-selected=true], [aria-checked=true], [data-state=checked], :has(:checked)");
  return [option, ...ancestorsOf(option, 2)].some(({ classList }) => /(^|[-_ ])selected\b/.test(classList.value));
}

/** Notes how things stand before the list opens. It moves nothing, so a recording can use it under a person's hand. */
export function noteBox(named: Element, label: string): Parts {
  const parts = partsOf(named);
  const { box, widget } = parts;
  // A list that the last step's typing brought up is this box's own.
  const isAnswering =
    isWithin(focused(), widget) && (box.ariaExpanded === "true" || (isField(box) && box.value !== ""));
  const showing = [...inside(document.body, LIST), ...labelled(document.body, fold(label))].filter(isVisible);
  const isFresh = (each: Element): boolean => changedNodes().some((node) => each.contains(node) || node.contains(each));
  const isFloating = (each: Element): boolean =>
    [each, ...ancestorsOf(each, 3)].some(
      (part) => !part.contains(box) && /absolute|fixed/.test(getComputedStyle(part).position),
    );
  const earlier = new Set(showing.filter((each) => !isAnswering || !(isFresh(each) || isFloating(each))));
  choice = { ...parts, label: fold(label), earlier, displayBefore: displayOf(parts, earlier) };
  if (isField(box) && !isFilled(box)) choice.valueBefore = fold(box.value);
  return parts;
}

export function beginChoice(ref: Ref, label: string): Opener | null {
  const named = elementOf(ref);
  return named ? openerOf(noteBox(named, label)) : null;
}

function optionByText({ label }: Choice, lists: Element[]): Element | undefined {
  const options = lists.flatMap((list) => inside(list, OPTION)).filter(isVisible);
  if (options.length === 0) {
    return only(
      (lists.length > 0 ? lists : [document.body]).flatMap((root) => labelled(root, label)).filter(belongsToList),
    );
  }
  const exact = options.filter((each) => fold(textOf(each)) === label);
  // An option may have a second line, or a code, beside its name. Where only a part is in bold, no piece stands alone.
  const hasLine = (each: Element): boolean =>
    drawnText(each).split("\n").map(fold).includes(label) ||
    (shows(each, label) && /^( ?[(|·•:]| [-–—] )/.test(fold(textOf(each)).slice(label.length)));
  return only(exact.length > 0 ? exact : options.filter(hasLine));
}

export function listState(): ListState | null {
  if (!choice) return null;
  const { box, widget, label } = choice;
  const lists = listsOf(choice);
  const active = focused();
  const isInPopup =
    active !== null &&
    lists.some((list) => ancestorsOf(list, 3).some((each) => each.contains(active) && !each.contains(box)));
  const search = [box, ...(active && (isInPopup || isWithin(active, widget)) ? [active] : [])].find(
    (each) => isEditable(each) && !each.matches("[readonly], [inputmode=none], [aria-readonly=true]"),
  );
  const option = optionByText(choice, lists);
  const scroller = lists.map((list) => scrollerIn(list, box)).find(Boolean);
  return {
    isOpen: isOpen(choice),
    isClosable: box.isConnected && !box.matches(LIST) && isOpen(choice),
    option: option && refOf(option),
    search: search && refOf(search),
    scroller: scroller && refOf(scroller),
    isShown: choice.displayBefore.includes(label) && displayOf(choice, choice.earlier).includes(label),
  };
}

/** Notes the option that is about to be clicked. True if it is chosen already, when a click might undo that. */
export function pick(ref: Ref): boolean {
  const option = elementOf(ref);
  if (!choice || !option) return false;
  const lists = listsOf(choice);
  const all = lists.flatMap((list) => inside(list, OPTION));
  const isMultiple = lists.some((list) => list.matches(MULTIPLE) || inside(list, MULTIPLE).length > 0);
  const own = fold(textOf(option));
  // Chosen by its value, it is still shown by its text.
  if (!own.includes(choice.label) && own !== "") choice.label = own;
  const others = all
    .map((each) => fold(each.textContent) || fold(textOf(each)))
    .filter((text) => text !== own && text !== choice?.label);
  const [wasMarked, hasMarks] = [isMarked(option), all.some((each) => each.hasAttribute("aria-selected"))];
  choice.picked = { option, wasMarked, hasMarks, isMultiple, others };
  // In a list of one choice, the mark may only say where the keyboard is.
  const isActive = option.id !== "" && choice.box.getAttribute("aria-activedescendant") === option.id;
  return wasMarked && (isMultiple || isShown(choice, true) || (choice.valueBefore === choice.label && !isActive));
}

function isShown(now: Choice, inList: boolean): boolean {
  const pieces = displayOf(now, now.earlier);
  return pieces.includes(now.label) || (inList && pieces.some((piece) => piece.split(/ ?, /).includes(now.label)));
}

export interface Evidence {
  /** `unshown` is a list that closed, in an app that shows no choice at all. */
  state: "made" | "unshown" | "not made";
  isOpen: boolean;
  isMultiple: boolean;
  /** Whether it is the box that says that it is open. */
  saysSo: boolean;
}

export function evidence(): Evidence | null {
  if (!choice?.picked) return null;
  const { box, label, displayBefore } = choice;
  const { option, wasMarked, hasMarks, isMultiple, others } = choice.picked;
  const open = box.isConnected && !box.matches(LIST) && isOpen(choice);
  const display = displayOf(choice, choice.earlier);
  const typed = isField(box) ? fold(box.value) : "";
  const showsAnother = !isMultiple && [...display, typed].some((piece) => piece !== "" && others.includes(piece));
  const isEchoed = (): boolean =>
    changedNodes()
      .flatMap(textsIn)
      .some((text) => fold(text.data) === label && !text.parentElement?.closest(LIST));
  const hasChanged = (display.length > 0 && display.join() !== displayBefore.join()) || typed.includes(label);
  const isMade =
    !box.isConnected ||
    isShown(choice, true) ||
    (option.isConnected &&
      isMarked(option) &&
      (isMultiple || box.matches(LIST) || (!wasMarked && !showsAnother && !open))) ||
    (!open && !showsAnother && (hasChanged || isEchoed()));
  const state = isMade ? "made" : open || hasMarks || showsAnother ? "not made" : "unshown";
  return { state, isOpen: open, isMultiple, saysSo: box.closest("[aria-expanded=true]") !== null };
}
