/** Where a drag ends, and whether it changed anything. */
import { isWithin, tidy } from "./dom.ts";
import { arm } from "./guard.ts";
import { isAt } from "./mouse.ts";
import type { Point } from "./reach.ts";
import { pointIn } from "./reach.ts";
import { elementOf, type Ref } from "./refs.ts";
import { FIRST } from "./stay.ts";
import { beginWork } from "./work.ts";

let drag: { source: Element; target: Element; before: string[]; area?: DOMRect; drop?: Event } | undefined;

/** Its place among its fellows and on the page, whatever has scrolled. */
function placeOf(element: Element): string {
  const path: number[] = [];
  let { x, y } = element.getBoundingClientRect();
  for (let each: Element = element; each.parentElement; each = each.parentElement) {
    path.push([...each.parentElement.children].indexOf(each));
    x += each.parentElement.scrollLeft;
    y += each.parentElement.scrollTop;
  }
  return [path.slice(0, -2), Math.round(x), Math.round(y), tidy(element.textContent)].join();
}

export function beginDrag(from: Ref, to: Ref): boolean {
  const [source, target] = [elementOf(from), elementOf(to)];
  if (!source || !target) return false;
  const now = { source, target, before: [placeOf(source), tidy(target.textContent)] };
  drag = now;
  addEventListener("drop", (drop) => drop.composedPath().includes(target) && Object.assign(now, { drop }), {
    ...FIRST,
    once: true,
  });
  return true;
}

/** In a list, a drop goes before or after a row by which half it is in, so it is aimed at the further half. */
export function dropPoint(): Point | null {
  if (!drag?.target.isConnected) return null;
  const { source, target } = drag;
  target.scrollIntoView({ block: "nearest", inline: "nearest", behavior: "instant" });
  const [own, area] = [source.getBoundingClientRect(), target.getBoundingClientRect()];
  drag.area = area;
  const [from, middle] = [{ x: own.x + own.width / 2, y: own.y + own.height / 2 }, pointIn(target)];
  const lean = (distance: number, size: number, ownSize: number): number =>
    size < 2 * ownSize && Math.abs(distance) > size / 2 ? 0.5 + Math.sign(distance) * 0.15 : 0.5;
  return pointIn(
    target,
    lean(middle.x - from.x, area.width, own.width),
    lean(middle.y - from.y, area.height, own.height),
  );
}

/** Guards the release. What lies under it is the library's affair, which may have put a copy of the source there. */
export function aimRelease(point: Point): void {
  beginWork();
  const isEnd = ({ type }: Event): boolean => type === "drop" || type === "dragend" || type === "pointerup";
  arm({
    types: ["pointerup", "mouseup", "drop", "dragend"],
    read: (event) => (event.type !== "dragend" && !isAt(event, point) ? "other" : isEnd(event) ? "last" : "on target"),
    isOver: (event) => isEnd(event) && 0,
  });
}

/** Whether the source is now at the target, or the target has taken something. */
export function wasDropped(): boolean {
  if (!drag) return true;
  const { source, target, before, area, drop } = drag;
  if (!source.isConnected || !target.isConnected || isWithin(source, target)) return true;
  if (tidy(target.textContent) !== before[1] || drop?.defaultPrevented) return true;
  if (placeOf(source) === before[0] || !area) return false;
  // A list that reuses its rows has changed the source's text, and left it where it was.
  if (!before[0]?.endsWith(tidy(source.textContent))) return true;
  const { left, right, top, bottom, width, height } = source.getBoundingClientRect();
  const isNear = (each: DOMRect): boolean =>
    left < each.right + width / 2 &&
    right > each.left - width / 2 &&
    top < each.bottom + height / 2 &&
    bottom > each.top - height / 2;
  return isNear(area) || isNear(target.getBoundingClientRect());
}
