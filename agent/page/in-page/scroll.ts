/** Goes through a list that draws only the rows in view. */
import { ancestorsOf, inside } from "./dom.ts";
import { elementOf, type Ref, refOf } from "./refs.ts";
import { after, nextFrame } from "./stay.ts";
import { attribute, beginWork, work } from "./work.ts";

/** How long a list may take to draw the rows that scrolling has brought into view. */
const DRAW_MS = 120;

function scrolls(element: Element): boolean {
  const { scrollHeight, clientHeight } = element;
  return (
    clientHeight > 0 && scrollHeight > clientHeight + 4 && !/visible|clip/.test(getComputedStyle(element).overflowY)
  );
}

/** The largest part of it that scrolls, else what scrolls round it, short of anything that holds `outside`. */
export function scrollerIn(list: Element, outside?: Element): Element | undefined {
  const area = ({ clientWidth, clientHeight }: Element): number => clientWidth * clientHeight;
  const range = ({ scrollHeight, clientHeight }: Element): number => scrollHeight - clientHeight;
  const parts = [list, ...inside(list, "*")]
    .filter(scrolls)
    .filter((each) => area(each) * 4 > Math.min(area(list), 200_000));
  const around = ancestorsOf(list).filter((each) => !outside || !each.contains(outside));
  return parts.sort((a, b) => range(b) - range(a))[0] ?? around.find(scrolls);
}

export function scrollerOf(ref: Ref): Ref | null {
  const list = elementOf(ref);
  const scroller = list && (scrollerIn(list) ?? document.scrollingElement);
  return scroller ? refOf(scroller) : null;
}

/** Goes to the top, or a screenful on, and waits for the rows. False if it could not move. */
export async function scrollList(ref: Ref, to: "top" | "next"): Promise<boolean> {
  const scroller = elementOf(ref);
  if (!scroller) return false;
  const from = scroller.scrollTop;
  beginWork();
  scroller.scrollTo({ top: to === "top" ? 0 : from + scroller.clientHeight * 0.95, behavior: "instant" });
  if (Math.abs(scroller.scrollTop - from) < 1) return false;
  (scroller === document.scrollingElement ? document : scroller).addEventListener("scroll", () => attribute(2), {
    once: true,
    capture: true,
  });
  const started = performance.now();
  for (;;) {
    await new Promise<void>((resolve) => nextFrame(() => after(0, resolve)));
    const { busy, quietMs } = work({ timerMs: 60 });
    if ((quietMs !== null && !busy) || performance.now() - started > DRAW_MS) return true;
  }
}

export function scrollTo(ref: Ref, smooth: boolean): void {
  elementOf(ref)?.scrollIntoView({ block: "center", behavior: smooth ? "smooth" : "instant" });
}

export function isScrolled(ref: Ref): boolean {
  return (elementOf(ref)?.scrollTop ?? 0) > 0;
}

/** Scrolls only if it has to. */
export function reveal(ref: Ref): void {
  elementOf(ref)?.scrollIntoView({ block: "nearest", inline: "nearest", behavior: "instant" });
}
