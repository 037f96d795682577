/**
 * What the audience is shown: a pointer, a ring and a spotlight. Styles are set as properties, which any CSP allows.
 */
import { SPOTLIGHT_OFF } from "./names.ts";
import { outOfFrame, type Point, pointIn } from "./reach.ts";
import { elementOf, type Ref } from "./refs.ts";
import { nextFrame, onLeaving } from "./stay.ts";

export interface Box extends Point {
  width: number;
  height: number;
}

const SVG = "http://www.w3.org/2000/svg";
const MARGIN = 8;

/** Above everything, a modal dialog included. It takes no click, and a screen reader passes over it. */
function layer(style: Partial<CSSStyleDeclaration>): HTMLElement {
  const element = document.createElement("guide-overlay");
  Object.assign(
    element.style,
    { all: "initial" },
    { position: "fixed", left: "0", top: "0", pointerEvents: "none", zIndex: "2147483647" },
    style,
  );
  Object.assign(element, { popover: "manual", ariaHidden: "true" });
  document.documentElement.append(element);
  element.showPopover();
  return element;
}

let pointer: HTMLElement | undefined;
let glides = 0;
onLeaving(() => pointer?.remove());

function drawPointer(): HTMLElement {
  const make = (name: string, attributes: Record<string, string>): Element => {
    const element = document.createElementNS(SVG, name);
    for (const [key, value] of Object.entries(attributes)) element.setAttribute(key, value);
    return element;
  };
  const picture = make("svg", { width: "30", height: "36", viewBox: "0 0 20 24" });
  picture.append(
    make("path", {
      d: "M1 1v18l5-4.5 3.2 7.5 3.2-1.4-3.2-7.3H16z",
      fill: "#111",
      stroke: "#fff",
      "stroke-width": "1.4",
      "stroke-linejoin": "round",
    }),
  );
  const drawn = layer({ filter: "drop-shadow(0 2px 3px rgb(0 0 0 / 40%))" });
  drawn.append(picture);
  return drawn;
}

/** Where something is now: a point in an element, or in the frame that is that element. */
function placeOf(ref: Ref | null, inner: Point | null): Point | null {
  const element = elementOf(ref ?? undefined);
  if (!element) return ref === null ? inner : null;
  return inner ? outOfFrame(element, inner) : pointIn(element);
}

/** Brings it into view, and rings it. An animation leaves nothing in the page. */
export function highlight(ref: Ref, ms: number, smooth: boolean): void {
  const element = elementOf(ref);
  element?.scrollIntoView({ block: "nearest", inline: "nearest", behavior: smooth ? "smooth" : "instant" });
  const ring = { outline: "3px solid rgb(37 99 235 / 90%)", outlineOffset: "2px" };
  const faded = { outline: "3px solid rgb(37 99 235 / 0%)", outlineOffset: "6px" };
  element?.animate([faded, ring, ring, faded], ms);
}

/** Moves the pointer, following a place that is still scrolling. Resolves with where it ended. */
export function glide(from: Point | null, ref: Ref | null, inner: Point | null, ms: number): Promise<Point> {
  // Drawn anew, so that it is above a dialog that has opened since.
  pointer?.remove();
  const drawn = drawPointer();
  pointer = drawn;
  const start = from ?? { x: innerWidth / 2, y: innerHeight * 0.8 };
  const [began, turn] = [performance.now(), ++glides];
  return new Promise((resolve) => {
    const draw = (): void => {
      const share = ms === 0 ? 1 : Math.min(1, (performance.now() - began) / ms);
      const eased = share * share * (3 - 2 * share);
      const to = placeOf(ref, inner) ?? start;
      const at = { x: start.x + (to.x - start.x) * eased, y: start.y + (to.y - start.y) * eased };
      drawn.style.transform = `translate(${at.x - 1}px, ${at.y - 1}px)`;
      if (share < 1 && turn === glides) nextFrame(draw);
      else resolve(at);
    };
    draw();
  });
}

/** An element's box; or with `inner`, that box of a frame's document as this one sees it. */
export function boxOf(ref: Ref, inner: Box | null): Box | null {
  const element = elementOf(ref);
  return element ? boxIn(element, inner) : null;
}

function boxIn(element: Element, inner: Box | null): Box {
  const { x, y, width, height } = element.getBoundingClientRect();
  return inner ? { ...inner, ...outOfFrame(element, inner) } : { x, y, width, height };
}

/** Dims all but the element, until a click, Escape, SPOTLIGHT_OFF, or the element's leaving. */
export function spotlight(ref: Ref, inner: Box | null, caption: string | null): boolean {
  const element = elementOf(ref);
  if (!element) return false;
  const hole = layer({ borderRadius: "8px", boxShadow: "0 0 0 200vmax rgb(15 23 42 / 62%)" });
  const words = caption
    ? layer({
        maxWidth: "min(34em, 90vw)",
        padding: "10px 16px",
        borderRadius: "8px",
        background: "#fff",
        color: "#0f172a",
        font: "600 20px/1.35 system-ui, sans-serif",
        whiteSpace: "pre-wrap",
        overflowWrap: "anywhere",
      })
    : undefined;
  if (words) words.textContent = caption;
  const lit = new AbortController();
  const end = (): void => {
    lit.abort();
    hole.remove();
    words?.remove();
  };
  const options = { capture: true, signal: lit.signal };
  for (const type of ["pointerdown", SPOTLIGHT_OFF]) addEventListener(type, end, options);
  addEventListener("keydown", ({ key }) => key === "Escape" && end(), options);
  // A click in a frame is heard here only as the focus going there.
  addEventListener("blur", () => nextFrame(() => document.activeElement?.matches("iframe") && end()), {
    signal: lit.signal,
  });
  const follow = (): void => {
    if (!element.isConnected || !element.checkVisibility()) end();
    if (lit.signal.aborted) return;
    const { x, y, width, height } = boxIn(element, inner);
    Object.assign(hole.style, {
      transform: `translate(${x - MARGIN}px, ${y - MARGIN}px)`,
      width: `${width + 2 * MARGIN}px`,
      height: `${height + 2 * MARGIN}px`,
    });
    if (words) {
      const within = (value: number, most: number): number => Math.max(MARGIN, Math.min(value, most - MARGIN));
      const below = y + height + 3 * MARGIN;
      const top = below + words.offsetHeight < innerHeight ? below : y - 3 * MARGIN - words.offsetHeight;
      const left = within(x - MARGIN, innerWidth - words.offsetWidth);
      words.style.transform = `translate(${left}px, ${within(top, innerHeight - words.offsetHeight)}px)`;
    }
    nextFrame(follow);
  };
  follow();
  return true;
}
