/** The kit's time in the page. Whatever it adds is tied to this, and goes when it leaves. */
const controller = new AbortController();

export const stay = controller.signal;

/** Listener options: before the app's own, and only for the stay. */
export const FIRST = { capture: true, signal: stay };

export function onLeaving(undo: () => void): void {
  stay.addEventListener("abort", undo);
}

export function endStay(): void {
  controller.abort();
}

/** Our own timers are none of the app's work, so they use these, which work.ts doesn't watch. */
export const after: (ms: number, callback: () => void) => number = (
  (set) => (ms: number, callback: () => void) =>
    set(callback, ms)
)(window.setTimeout.bind(window));

export const nextFrame = window.requestAnimationFrame.bind(window);

export function swallow(event: Event): void {
  event.preventDefault();
  event.stopImmediatePropagation();
}
