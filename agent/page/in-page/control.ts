/** Which control an element stands for. Component kits put test ids on a wrapper or a label as often as on it. */
import { ancestorsOf, drawnText, inside, isField, isVisible } from "./dom.ts";

/** `picker` is an input, such as a date, that is set as a whole. `sections` is a date typed part by part. */
export type ControlKind = "text" | "sections" | "picker" | "select" | "file";

const CONTROLS = [
  ":is(input, textarea, select):not([type=hidden], [aria-hidden=true])",
  "[aria-checked]",
  "[role=textbox]",
  "[contenteditable]:not([contenteditable=false], [contenteditable] *)",
].join();
const SECTION = "[role=spinbutton]";
const LONGEST_BOX = 6;
const FEWEST_PLAIN_BOXES = 4;

export function controlOf(element: Element): Element {
  if (element instanceof HTMLLabelElement && element.control) return element.control;
  if (element.matches(CONTROLS)) return element;
  const all = inside(element, CONTROLS);
  // A kit may keep a native select behind its own box, or put a role round a native checkbox.
  const isInUse = (each: Element): boolean =>
    isVisible(each) &&
    !each.matches('[readonly], select[tabindex="-1"]') &&
    !(each.hasAttribute("aria-checked") && inside(each, CONTROLS).some(isVisible));
  const [first, ...others] = all.length > 1 ? all.filter(isInUse) : all;
  return first && (others.length === 0 || boxesOf(first).length > others.length) ? first : element;
}

export function isEditable(control: Element): boolean {
  if (control instanceof HTMLInputElement) return /^(text|search|email|url|tel|password|number)$/.test(control.type);
  if (isField(control)) return true;
  // An editor that draws its own text takes input through an EditContext.
  return control instanceof HTMLElement && (control.isContentEditable || !!Reflect.get(control, "editContext"));
}

/** The parts of a date or time, named by their group, by one of them, or by the hidden input beside them. */
export function sectionsOf(element: Element): Element[] {
  const control = controlOf(element);
  const isStandIn = control.matches(`${SECTION}:not(input), input:is([aria-hidden=true], [tabindex="-1"])`);
  for (const group of [control, ...(isStandIn ? ancestorsOf(control, 3) : [])]) {
    const sections = inside(group, SECTION);
    if (sections.length > 1) return sections;
  }
  return [];
}

/** A field and those after it, where they are the boxes of one code or number; else the field alone. */
export function boxesOf(field: Element): Element[] {
  if (!(field instanceof HTMLInputElement)) return [field];
  for (const group of ancestorsOf(field, 3)) {
    const inputs = inside(group, "input")
      .filter((each) => each instanceof HTMLInputElement)
      .filter(({ type }) => type === field.type || type === "text");
    if (inputs.length < 2) continue;
    const boxes = inputs.filter(isVisible);
    const areShort = boxes.every(({ maxLength }) => maxLength > 0 && maxLength <= LONGEST_BOX);
    const hasLabels = /\p{L}{2}/u.test(drawnText(group));
    const isRow = boxes.includes(field) && (areShort || (boxes.length >= FEWEST_PLAIN_BOXES && !hasLabels));
    return isRow ? boxes.slice(boxes.indexOf(field)) : [field];
  }
  return [field];
}

export function kindOf(element: Element): ControlKind | undefined {
  const control = controlOf(element);
  if (sectionsOf(element).length > 0) return "sections";
  if (control instanceof HTMLSelectElement) return "select";
  if (isEditable(control)) return "text";
  if (!(control instanceof HTMLInputElement)) return undefined;
  if (control.type === "file") return "file";
  return /^(date|time|datetime-local|month|week|color|range)$/.test(control.type) ? "picker" : undefined;
}

export function checkedOf(control: Element): boolean | undefined {
  if (control instanceof HTMLInputElement && /^(checkbox|radio)$/.test(control.type)) return control.checked;
  const state = control.getAttribute("aria-checked") ?? control.getAttribute("aria-pressed");
  return state === null ? undefined : state === "true";
}
