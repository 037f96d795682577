/** Aims the mouse, and guards what it then does. */
import { controlOf } from "./control.ts";
import { ancestorsOf, focused, isDisabled, isVisible, isWithin } from "./dom.ts";
import { arm, type Input, type Reading } from "./guard.ts";
import { closeCalendar } from "./leaving.ts";
import { hasJustArrived, isAnimating } from "./motion.ts";
import { elementAt, type Point, reach, reachThrough } from "./reach.ts";
import { elementOf, type Ref, refOf } from "./refs.ts";
import { isFilled, lowerShield, renewShield } from "./shield.ts";
import { standIn, takesStandIn } from "./stand-in.ts";
import { answersLater, beginWork, hasTimers, work } from "./work.ts";

/** `grab` presses the button and keeps it down. */
export type Gesture = "hover" | "click" | "double click" | "grab";

export interface Aiming {
  at?: Point;
  wantsStandIn?: boolean;
}

export interface Aim {
  point: Point;
  /** Whether an animation may be moving it. */
  animating: boolean;
  /** Whether to hold the button, since the press takes the focus out of a field that may take its text only then. */
  holds: boolean;
  /** A field that the run filled, and that someone else has typed into. */
  tampered?: string;
  /** Whether the page awaits a stand-in for the press, which leaves the keyboard where it is. */
  standsIn: boolean;
}

const DOWN = ["pointerdown", "mousedown", "touchstart"];
const UP = ["pointerup", "mouseup", "touchend"];
const MADE = ["click", "auxclick", "dblclick", "contextmenu"];
const MOVED = ["pointerover", "mouseover", "pointermove", "mousemove"];
const TICK = "[type=checkbox], [type=radio], [aria-checked]";
const PLAIN_BUTTON = ":is(button, a, input, [role=button]):not([aria-haspopup], [aria-expanded])";
/** With DevTools' device toolbar the mouse is a finger, whose click comes a while after it lifts. */
const TAP_MS = 500;
const COMMITTING = { timerMs: 80 };

export function isAt(event: Event, point: Point): boolean {
  const where = event instanceof MouseEvent ? event : Reflect.get(event, "changedTouches")?.[0];
  return Math.hypot(where?.clientX - point.x, where?.clientY - point.y) <= 2;
}

function hovering(receivers: Element[], point: Point): Input {
  return {
    types: MOVED,
    read(event) {
      if (!isAt(event, point)) return "other";
      if (!receivers.some((each) => event.composedPath().includes(each))) return "off target";
      return event.type === "mousemove" ? "last" : "on target";
    },
    isOver: (event) => event.type === "mousemove" && isAt(event, point),
    isRepeatable: true,
  };
}

/** `mayBeEarly`: the release is swallowed, to be sent again, if leaving a field has set a timer going. */
function pressing(gesture: Gesture, receivers: Element[], point: Point, mayBeEarly: boolean): Input {
  const [element] = receivers;
  const isButton = receivers.some((each) => each.matches(PLAIN_BUTTON));
  const isNewcomer = !!element && hasJustArrived(element);
  // Leaving a field can move or replace a button between the press and the release, and then no click is made.
  // Other things, such as menus, act on the press alone.
  let needsClick = isButton && focused()?.matches("input, textarea, [contenteditable]") === true;
  let [downs, ups, isTouch, isClicked] = [0, 0, false, false];
  const presses = gesture === "double click" ? 2 : 1;
  const isLast = ({ type }: Event): boolean =>
    gesture === "grab" ? type === "pointerdown" : presses === 2 ? type === "dblclick" : MADE.includes(type);
  const read = (event: Event): Reading => {
    if (MOVED.includes(event.type)) return downs === 0 && isAt(event, point) ? "leading" : "other";
    // Chrome moves a finger's click to the nearest thing that takes one.
    if (!isAt(event, point) && !(isTouch && ups > 0)) return "stray";
    if (event.type === "pointerdown") downs++;
    if (event.type === "pointerup") ups++;
    isTouch ||= event instanceof PointerEvent && event.pointerType === "touch";
    const isOnTarget = receivers.some((each) => event.composedPath().includes(each));
    if (event.type === "pointerdown" && downs === 1 && (!isOnTarget || (element && isDisabled(element)))) {
      return "off target";
    }
    // It has moved from under the mouse. Unless the press itself may have done that, it still needs its click.
    const hasMoved = !isOnTarget && !!element && isVisible(element) && !covers(element, point);
    needsClick ||= hasMoved && (isButton || isNewcomer || work(COMMITTING).quietMs === null);
    const isEarly = mayBeEarly && event.type === "pointerup" && hasTimers(COMMITTING);
    if ((!isOnTarget || isEarly) && needsClick && !isClicked) return "off target";
    isClicked ||= isOnTarget && MADE.includes(event.type);
    if (isClicked) lowerShield();
    return isOnTarget && isLast(event) ? "last" : "on target";
  };
  return {
    types: [...MOVED, ...DOWN, ...UP, ...MADE],
    read,
    isOver(event) {
      if (isLast(event) && event.type !== "contextmenu") return true;
      return event.type === "pointerup" && ups >= presses && (isTouch ? TAP_MS : 0);
    },
    get isRepeatable() {
      return needsClick && !isClicked;
    },
    isEnough: () => ups >= presses && (isClicked || !needsClick),
  };
}

function covers(element: Element, { x, y }: Point): boolean {
  const { left, right, top, bottom } = element.getBoundingClientRect();
  return x >= left && x <= right && y >= top && y <= bottom;
}

function inputFor(gesture: Gesture, receivers: Element[], point: Point, mayBeEarly = false): Input {
  return gesture === "hover" ? hovering(receivers, point) : pressing(gesture, receivers, point, mayBeEarly);
}

/** What a press on the element may land on. A box that is drawn by its label is pressed there. */
function receiversOf(element: Element): Element[] {
  const control = controlOf(element);
  const isLabelled =
    control instanceof HTMLInputElement || (control instanceof HTMLButtonElement && control.matches(TICK));
  const labels = isLabelled ? [...(control.labels ?? [])] : [];
  return [element.closest("button, a[href], [role=button]") ?? element, ...labels];
}

export function pointFor(element: Element, at?: Point): Point | undefined {
  const receivers = receiversOf(element);
  if (at) return reach(element, receivers, at);
  const labels = element.matches(TICK) ? receivers.slice(1).filter(isVisible) : [];
  return [element, ...labels].reduce<Point | undefined>((point, each) => point ?? reach(each, receivers), undefined);
}

/** What to click for a box: the control, or the least that is drawn round it. The middle of a wrapper may be empty. */
export function tickOf(ref: Ref): Ref {
  const element = elementOf(ref);
  if (!element) return ref;
  const control = controlOf(element);
  const parts = [control, ...ancestorsOf(control).filter((each) => isWithin(each, element))];
  const tick = parts.find((each) => each !== element && pointFor(each));
  return tick ? refOf(tick) : ref;
}

/** Sets the guard, or else says what is in the way. */
export function aim(ref: Ref, gesture: Gesture, { at, wantsStandIn = false }: Aiming = {}): Aim | string {
  const element = elementOf(ref);
  if (!element) return "still changing";
  if (gesture !== "hover" && isDisabled(element)) return "disabled";
  const point = pointFor(element, at);
  if (!point) closeCalendar(element);
  if (!point) return "covered by another element";
  const field = focused();
  // A list of suggestions closes soon after its field is left, so a press on one must not linger.
  const leavesField = isFilled(field) && !isWithin(field, element) && !element.closest("[role=listbox], [role=option]");
  beginWork();
  const receivers = receiversOf(element);
  // A plain button can be clicked again, so in an app that has answered at once so far its guard sees to the field.
  const holds = leavesField && (answersLater() || !receivers.some((each) => each.matches(PLAIN_BUTTON)));
  const guarding = arm(inputFor(gesture, receivers, point, leavesField && !holds));
  const standsIn = wantsStandIn && takesStandIn(point);
  if (standsIn) standIn(point, (event) => isAt(event, point), guarding);
  return { point, animating: isAnimating(element), holds, standsIn, tampered: renewShield() ?? undefined };
}

/** Carries an aim out of a frame, and fences this document against input that doesn't get through to it. */
export function aimThrough(ref: Ref, inner: Aim, gesture: Gesture): Aim | string {
  const frame = elementOf(ref);
  const point = frame && reachThrough(frame, inner.point);
  if (!point) return "covered by another element";
  const guarding = arm(inputFor(gesture, [], point), { isFence: true });
  if (inner.standsIn) standIn(point, (event) => isAt(event, point), guarding);
  return { ...inner, point, animating: inner.animating || isAnimating(frame) };
}

/** Whether a frame other than this one has come over the point. */
export function isFrameAt(point: Point, own: Ref | undefined): boolean {
  const hit = elementAt(point);
  return hit !== elementOf(own) && hit?.matches("iframe, frame, object, embed") === true;
}
