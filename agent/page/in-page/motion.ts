/** What animations are doing to an element's place. */
import { stopwatch } from "../../../core/timing.ts";
import { ancestorsOf } from "./dom.ts";
import { FIRST } from "./stay.ts";

/** A pop-up may line itself up this long after it has slid in. */
const LINING_UP_MS = 400;

const sinceEnded = new WeakMap<EventTarget, () => number>();

function noteEnd({ target }: Event): void {
  if (target) sinceEnded.set(target, stopwatch());
}

export function isAnimating(element: Element): boolean {
  const moves = ({ effect, playState }: Animation): boolean =>
    playState === "running" && effect instanceof KeyframeEffect && effect.target?.contains(element) === true;
  return document.getAnimations().some(moves);
}

/** Whether something round it has only just come to rest. It knows of what has ended since it was first asked. */
export function hasJustArrived(element: Element): boolean {
  for (const type of ["animationend", "transitionend"]) addEventListener(type, noteEnd, FIRST);
  return ancestorsOf(element).some((each) => (sinceEnded.get(each)?.() ?? LINING_UP_MS) < LINING_UP_MS);
}
