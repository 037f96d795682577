/** Leaves a field that takes its text only then, and deals with what that leaves behind. */
import { ancestorsOf, focused, isWithin, nearest } from "./dom.ts";
import { type Ref, refOf } from "./refs.ts";
import { isFilled } from "./shield.ts";
import { attribute } from "./work.ts";

let left: HTMLElement | undefined;
let mayShowCalendar = false;

export function leaveField(): void {
  const active = focused();
  if (!(active instanceof HTMLElement) || !isFilled(active)) return;
  [left, mayShowCalendar] = [active, true];
  attribute();
  active.blur();
}

/** The field that was left, if nothing has had the focus since. A key that names no element goes there. */
export function fieldLeft(): Ref | null {
  return left?.isConnected && focused() === document.body ? refOf(left) : null;
}

/** A picker whose calendar is still open may not have judged its text yet. False if the field says of no calendar. */
export function closeOwnCalendar(): boolean {
  const holder = left?.ariaExpanded === "true" && nearest(left, "form, dialog, [role=dialog], body");
  if (holder) closeCalendar(holder);
  return !!holder;
}

/**
 * Some pickers keep their calendar open until a click outside it. This tells them of one, on what
 * holds both the field and the element that is covered, so that no control and no dialog takes it as meant for them.
 */
export function closeCalendar(covered: Element): void {
  const holder = mayShowCalendar && left && ancestorsOf(left).find((each) => isWithin(covered, each));
  mayShowCalendar = false;
  if (!holder) return;
  attribute();
  for (const type of ["mousedown", "mouseup", "click"]) {
    const event = new MouseEvent(type, { bubbles: true, composed: true, cancelable: true });
    // A link or label round them both must not act on it.
    if (type === "click") event.preventDefault();
    holder.dispatchEvent(event);
  }
}
