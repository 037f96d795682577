/** The script's way out of the page, and its hold on it, which ends all at once. */
import { type Message, WORLD } from "../live/messages.ts";

const staying = new AbortController();
export const { signal } = staying;

export function send(message: Message): void {
  if (!signal.aborted) Reflect.get(globalThis, WORLD)?.(JSON.stringify(message));
}

/** Hears of the person's own input, before the app does. */
export function on<Type extends keyof WindowEventMap>(
  type: Type,
  listener: (event: WindowEventMap[Type], hit: Element) => void,
  { scriptedToo = false } = {},
): void {
  const hear = (event: WindowEventMap[Type]): void => {
    const [hit] = event.composedPath();
    if ((event.isTrusted || scriptedToo) && hit instanceof Element) listener(event, hit);
  };
  addEventListener(type, hear, { capture: true, signal });
}

/** Gives a function that calls it off. */
export function later(ms: number, work: () => void): () => void {
  const timer = setTimeout(() => signal.aborted || work(), ms);
  return () => clearTimeout(timer);
}

export function letGo(): void {
  staying.abort();
}
