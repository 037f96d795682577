/** Things that pop up by themselves, and whether one is in a step's way. */
import { ancestorsOf, isWithin } from "./dom.ts";
import { pointFor } from "./mouse.ts";
import { elementAt, pointIn } from "./reach.ts";
import { elementOf, type Ref } from "./refs.ts";

const MODAL = "dialog:modal, [aria-modal=true], :is([role=dialog], [role=alertdialog]):not([aria-modal=false])";

/** Whether the thing that this button closes is in the target's way. With no target, only a modal one is. */
export function blocks(buttonRef: Ref, targetRef: Ref | null): boolean {
  const [button, target] = [elementOf(buttonRef), elementOf(targetRef ?? undefined)];
  if (!button || !isWithin(elementAt(pointIn(button)), button)) return false;
  if (!target) return button.closest(MODAL) !== null;
  if (pointFor(target)) return false;
  const own = ancestorsOf(button).filter((each) => !each.contains(target));
  const cover = elementAt(pointIn(target));
  if (!cover || button.closest(MODAL)?.contains(target)) return false;
  // A backdrop is often beside its dialog, and not round it.
  const { width, height } = cover.getBoundingClientRect();
  return own.some((each) => each.contains(cover)) || width * height > 0.8 * innerWidth * innerHeight;
}
