/**
 * On Linux, Chrome takes the keyboard from any other program as soon as a mouse button goes down in a page, also by
 * CDP. A move with the button held doesn't, and Chrome routes or drops it as it would a press. So the agent sends that,
 * and this gives the page the events and the focus that the press would have.
 */
import { ancestorsOf, focused, isField, isWithin } from "./dom.ts";
import { elementAt, type Point } from "./reach.ts";
import { swallow } from "./stay.ts";

/** Chrome draws and works these itself, and heeds only a real press. */
const NATIVE = "select, option, video, audio, input[type=range]";
const RIGHT_BIT = 2;

const made = new WeakSet<Event>();

export function isStandIn(event: Event): boolean {
  return made.has(event);
}

export function takesStandIn(point: Point): boolean {
  // With DevTools' device toolbar the mouse is a finger, whose moves never reach the page.
  return !elementAt(point)?.closest(NATIVE) && !matchMedia("(pointer: coarse)").matches;
}

/** False if it was cancelled. What the app queued while handling it runs before the next, as after a real event. */
async function fire(target: Element, type: string, init: PointerEventInit): Promise<boolean> {
  const all = { bubbles: true, cancelable: true, composed: true, view: window, ...init };
  const event = /^(mouse|dbl)/.test(type) ? new MouseEvent(type, all) : new PointerEvent(type, all);
  made.add(event);
  return target.dispatchEvent(event);
}

function moveFocus(target: Element, { x, y }: Point): void {
  // In the top document this would raise the window.
  if (window !== top) focus();
  const before = focused();
  const isTaken = (each: Element): boolean => {
    if (each instanceof HTMLElement || each instanceof SVGElement)
      each.focus({ preventScroll: true, focusVisible: isField(each) });
    // A handler may have passed the focus on already.
    return each === focused() || before !== focused();
  };
  // A label's `focus` is its control's, which gets that only with the click.
  const taker = [target, ...ancestorsOf(target)].filter((each) => !each.matches("label:not([tabindex])")).find(isTaken);
  if (!taker && before instanceof HTMLElement) before.blur();
  const caret = document.caretPositionFromPoint(x, y);
  if (caret && taker instanceof HTMLElement && taker.isContentEditable) {
    getSelection()?.collapse(caret.offsetNode, caret.offset);
  } else if (caret && isField(taker) && taker.selectionStart !== null)
    taker.setSelectionRange(caret.offset, caret.offset);
}

/** Until the signal aborts, a move at the point that changes the buttons held is a press or a release. */
export function standIn(point: Point, isAt: (event: Event) => boolean, signal: AbortSignal): void {
  let held: { target: Element; button: number; isHeard: boolean } | undefined;
  let clicks = 0;
  const relay = async (move: PointerEvent): Promise<void> => {
    const target = elementAt(point);
    if (!target) return;
    const { clientX, clientY, screenX, screenY, pointerId, buttons } = move;
    const button = held?.button ?? (buttons === RIGHT_BIT ? 2 : 0);
    if (!held) clicks++;
    const pointer = {
      clientX,
      clientY,
      screenX,
      screenY,
      pointerId,
      pointerType: "mouse",
      isPrimary: true,
      button,
      buttons,
    };
    const mouse = { ...pointer, detail: clicks };
    const pressed = held;
    if (!pressed) {
      held = { target, button, isHeard: false };
      held.isHeard = await fire(target, "pointerdown", { ...pointer, pressure: 0.5 });
      const below = target.isConnected ? target : (elementAt(point) ?? target);
      if (held.isHeard && (await fire(below, "mousedown", mouse))) moveFocus(below, point);
      if (button !== 0) await fire(below, "contextmenu", pointer);
      return;
    }
    held = undefined;
    await fire(target, "pointerup", pointer);
    if (pressed.isHeard) await fire(target, "mouseup", mouse);
    const shared = [target, ...ancestorsOf(target)].find((each) => isWithin(pressed.target, each));
    if (shared?.isConnected) await fire(shared, button === 0 ? "click" : "auxclick", mouse);
    if (shared?.isConnected && clicks === 2) await fire(shared, "dblclick", mouse);
  };
  let isCarrier = false;
  const watch = (event: Event): void => {
    if (!event.isTrusted || !isAt(event)) return;
    if (event instanceof PointerEvent) isCarrier = Boolean(event.buttons) !== Boolean(held);
    if (isCarrier) swallow(event);
    if (isCarrier && event instanceof PointerEvent) void relay(event);
  };
  for (const type of ["pointermove", "mousemove"]) addEventListener(type, watch, { capture: true, signal });
}
