/** Where the mouse can get at an element. */
import { isWithin } from "./dom.ts";

export interface Point {
  x: number;
  y: number;
}

/** The middle first. The others serve where something lies over only a part of it. */
const PLACES = [
  [0.5, 0.5],
  [0.25, 0.5],
  [0.75, 0.5],
  [0.5, 0.2],
  [0.5, 0.8],
] as const;

export function elementAt({ x, y }: Point): Element | null {
  let hit = document.elementFromPoint(x, y);
  for (let deeper = hit?.shadowRoot?.elementFromPoint(x, y); deeper && deeper !== hit; ) {
    hit = deeper;
    deeper = hit.shadowRoot?.elementFromPoint(x, y);
  }
  return hit;
}

/** A point in the part of the element that is in the window. */
export function pointIn(element: Element, across = 0.5, down = 0.5): Point {
  const box =
    [...element.getClientRects()].find(({ width, height }) => width * height > 0) ?? element.getBoundingClientRect();
  const between = (from: number, to: number, most: number, share: number): number =>
    Math.max(from, 0) * (1 - share) + Math.min(to, most) * share;
  return { x: between(box.left, box.right, innerWidth, across), y: between(box.top, box.bottom, innerHeight, down) };
}

function offsetIn(element: Element, { x, y }: Point): Point {
  const { left, top, width, height } = element.getBoundingClientRect();
  return { x: left + Math.min(Math.max(x, 1), width - 1), y: top + Math.min(Math.max(y, 1), height - 1) };
}

/**
 * Where the mouse would hit one of `receivers`, scrolling if it must; undefined if the element is covered. With `at`,
 * only that far from its top left corner will do.
 */
export function reach(element: Element, receivers: Element[], at?: Point): Point | undefined {
  const isFree = (point: Point): boolean => {
    const hit = elementAt(point);
    // Slotted text is reported as its host, though the click goes to what the host's shadow puts around it.
    const isSlotted = hit?.shadowRoot?.elementsFromPoint(point.x, point.y).includes(element) === true;
    return isSlotted || receivers.some((each) => isWithin(hit, each));
  };
  // Each of these can leave it under a fixed header or footer that the next clears.
  for (const block of [undefined, "center", "end", "start"] as const) {
    if (block) element.scrollIntoView({ block, inline: "center", behavior: "instant" });
    const point = at ? offsetIn(element, at) : pointIn(element);
    if (isFree(point)) return point;
  }
  if (at) return undefined;
  element.scrollIntoView({ block: "center", inline: "center", behavior: "instant" });
  return PLACES.map(([across, down]) => pointIn(element, across, down)).find(isFree);
}

/** A point of a frame's document, as this one sees it. */
export function outOfFrame(frame: Element, { x, y }: Point): Point {
  const box = frame.getBoundingClientRect();
  const scale = frame instanceof HTMLElement && frame.offsetWidth > 0 ? box.width / frame.offsetWidth : 1;
  const { paddingLeft, paddingTop } = getComputedStyle(frame);
  return {
    x: box.left + (frame.clientLeft + Number.parseFloat(paddingLeft) + x) * scale,
    y: box.top + (frame.clientTop + Number.parseFloat(paddingTop) + y) * scale,
  };
}

/** As `reach`, for a point inside a frame. */
export function reachThrough(frame: Element, inner: Point): Point | undefined {
  for (const block of [undefined, "nearest", "center", "start", "end"] as const) {
    if (block) frame.scrollIntoView({ block, inline: "nearest", behavior: "instant" });
    if (elementAt(outOfFrame(frame, inner)) === frame) return outOfFrame(frame, inner);
  }
  // The frame is taller than the window.
  scrollBy({ top: outOfFrame(frame, inner).y - innerHeight / 2, behavior: "instant" });
  return elementAt(outOfFrame(frame, inner)) === frame ? outOfFrame(frame, inner) : undefined;
}
