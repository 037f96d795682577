/** Leaves a field that takes its text only then, and deals with what that leaves behind. */
import { ancestorsOf, focused } from "./dom.ts";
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

/**
 * Some pickers keep their calendar open until the mouse goes down outside it. This tells them that it has, on what
 * holds both the field and the element that is covered, so that no control and no dialog takes it as meant for them.
 */
export function closeCalendar(covered: Element): void {
  const holder = mayShowCalendar && left && ancestorsOf(left).find((each) => each.contains(covered));
  mayShowCalendar = false;
  if (!holder) return;
  for (const type of ["mousedown", "mouseup"])
    holder.dispatchEvent(new MouseEvent(type, { bubbles: true, composed: true }));
}
