/**
 * Keeps the presenter's own keys out of what the run types, from the start of a fill until the click or key that
 * submits it. It lapses by itself, so an agent that waits or freezes doesn't take their keyboard away.
 */
import { stopwatch } from "../../../core/timing.ts";
import { isWithin } from "./dom.ts";
import { isGuarding } from "./guard.ts";
import { FIRST, swallow } from "./stay.ts";

export const KEY_EVENTS = ["keydown", "keypress", "keyup", "beforeinput"];
const LAPSE_MS = 2_000;

/** The fields that have been filled since the last click or key, with their selectors' names. */
const filled = new Map<Element, string>();
let sinceRaised: (() => number) | undefined;
let isListening = false;
let tampered: string | null = null;

/** For an event that is no part of our own input. */
export function deflect(event: Event): void {
  if (!event.isTrusted || (event instanceof KeyboardEvent && /^F\d/.test(event.key))) return;
  if (sinceRaised && sinceRaised() < LAPSE_MS && event.cancelable) swallow(event);
  else if (event.type === "beforeinput") {
    for (const [field, name] of filled) if (event.composedPath().includes(field)) tampered = name;
  }
}

export function raiseShield(field: Element, name: string): void {
  filled.set(field, name);
  if (tampered === name) tampered = null;
  sinceRaised = stopwatch();
  if (isListening) return;
  isListening = true;
  for (const type of [...KEY_EVENTS, "paste"])
    addEventListener(type, (event) => isGuarding(type) || deflect(event), FIRST);
}

/** Keeps it up for a step that is about to act. Gives the name of a field that someone has typed into all the same. */
export function renewShield(): string | null {
  sinceRaised &&= stopwatch();
  return tampered;
}

export function lowerShield(): void {
  filled.clear();
  sinceRaised = undefined;
}

export function isFilled(element: Element | null): boolean {
  return [...filled.keys()].some((field) => isWithin(element, field));
}
