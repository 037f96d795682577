/**
 * The page can change between a look and the input that follows it. A guard, set at the look, swallows input that
 * would land on anything else and reports what became of it. `takeVerdict` removes it, as does time if the agent dies.
 */
import type { Point } from "./reach.ts";

/** `missed` had no effect, and may be sent again. `unseen` never came to this document. */
export type Verdict = "landed" | "missed" | "unseen";

export function guardClick(receivers: Element[], point: Point, isDisabled: () => boolean): void {
  const key = Symbol.for("guide.guard");
  Reflect.get(window, key)?.();
  const armed = new AbortController();
  const armedAt = performance.now();
  // Leaving a field can move or replace a button between the press and the release, and then no click is made.
  // Other things, such as menus, act on the press alone.
  const needsClick =
    document.activeElement?.matches("input, textarea, [contenteditable]") === true &&
    receivers.some((each) =>
      each.matches(":is(button, a, input, [role=button]):not([aria-haspopup], [aria-expanded])"),
    );
  let pressed: boolean | undefined;
  let clicked = false;
  const watch = (event: Event): void => {
    // Input anywhere else is the presenter's own.
    if (!(event instanceof MouseEvent) || Math.hypot(event.clientX - point.x, event.clientY - point.y) > 2) return;
    const isOnTarget = receivers.some((each) => event.composedPath().includes(each));
    // A page too busy to take it within a second may get to it after a cancel.
    pressed ??= isOnTarget && !isDisabled() && performance.now() - armedAt < 1_000;
    clicked ||= pressed && isOnTarget && /click|menu/.test(event.type);
    if (pressed && (isOnTarget || clicked || !needsClick)) return;
    event.preventDefault();
    event.stopImmediatePropagation();
  };
  const timer = setTimeout(() => Reflect.get(window, key)?.(), 20_000);
  for (const type of [
    "pointerdown",
    "mousedown",
    "pointerup",
    "mouseup",
    "click",
    "auxclick",
    "dblclick",
    "contextmenu",
  ]) {
    addEventListener(type, watch, { capture: true, signal: armed.signal });
  }
  Reflect.set(window, key, (): Verdict => {
    armed.abort();
    clearTimeout(timer);
    Reflect.deleteProperty(window, key);
    if (pressed === undefined) return "unseen";
    return pressed && (clicked || !needsClick) ? "landed" : "missed";
  });
}

export function guardTyping(field: Element): void {
  const key = Symbol.for("guide.guard");
  Reflect.get(window, key)?.();
  let verdict: Verdict = "unseen";
  const watch = (event: Event): void => {
    verdict = event.composedPath().includes(field) ? "landed" : "missed";
    if (verdict === "landed") return;
    event.preventDefault();
    event.stopImmediatePropagation();
  };
  const timer = setTimeout(() => Reflect.get(window, key)?.(), 20_000);
  addEventListener("beforeinput", watch, { capture: true, once: true });
  Reflect.set(window, key, (): Verdict => {
    removeEventListener("beforeinput", watch, { capture: true });
    clearTimeout(timer);
    Reflect.deleteProperty(window, key);
    return verdict;
  });
}

/** Where there is no guard, the input has led to a new page. */
export function takeVerdict(): Verdict {
  return Reflect.get(window, Symbol.for("guide.guard"))?.() ?? "landed";
}
