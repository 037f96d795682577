/** Runs in each frame of a tenant tab, in a world that the page can't see. It only listens, and waits for nothing. */

/**
 * `touched` is a click, a key or the focus arriving; `left` is the focus going. A turn of the wheel needs no focus.
 * `found` is how the page was when the lookout came to it.
 */
export type Sighting =
  { what: "touched" | "scrolled" | "left" | "shown" } | { what: "found"; focused: boolean; shownMsAgo?: number };

export function lookout(binding: string): void {
  const tell = (sighting: Sighting): void => Reflect.get(globalThis, binding)?.(JSON.stringify(sighting));
  const on = (type: string, what: "touched" | "scrolled" | "left" | "shown", counts: (event: Event) => boolean): void =>
    addEventListener(type, (event) => event.isTrusted && counts(event) && tell({ what }), {
      capture: true,
      passive: true,
    });
  let scrolledAt = Number.NEGATIVE_INFINITY;
  on("pointerdown", "touched", () => true);
  on("keydown", "touched", () => true);
  on("focus", "touched", ({ target }) => target === window);
  on("blur", "left", ({ target }) => target === window && !document.hasFocus());
  on("wheel", "scrolled", ({ timeStamp }) => {
    const isNews = timeStamp - scrolledAt > 200;
    if (isNews) scrolledAt = timeStamp;
    return isNews;
  });
  if (window !== top) return;
  on("visibilitychange", "shown", () => !document.hidden);
  const shown = performance.getEntriesByType("visibility-state").findLast(({ name }) => name === "visible");
  tell({ what: "found", focused: document.hasFocus(), shownMsAgo: shown && performance.now() - shown.startTime });
}
