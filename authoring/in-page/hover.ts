/** Which resting of the pointer brought up what. Only one that brought up something that is then used is a step. */
import { ancestorsOf } from "../../agent/page/in-page/dom.ts";
import type { Named } from "../live/messages.ts";
import { later, on } from "./link.ts";
import { nameOf } from "./name.ts";
import { DIALOG, rowOf } from "./rows.ts";
import { isBackground, targetOf } from "./target.ts";

const LOOKS_MS = [30, 150, 350, 700];
const IDLE_MS = 250;
const NEAR_PX = 48;

interface Cause {
  element: Element;
  named: Named;
}

let showing: Set<Element> | undefined;
let causes = new WeakMap<Element, Cause>();
let pending: (() => void)[] = [];
let pressed: Element | undefined;

/** What is new on screen since the last look, by its outermost parts. */
function newcomers(): Element[] {
  const earlier = showing;
  const all = [...(document.body?.querySelectorAll("*") ?? [])];
  showing = new Set(all.filter((each) => each.checkVisibility({ visibilityProperty: true })));
  const fresh = new Set(earlier ? [...showing].filter((each) => !earlier.has(each)) : []);
  return [...fresh].filter(({ parentElement }) => !parentElement || !fresh.has(parentElement));
}

function floatsBy(part: Element, hovered: Element): boolean {
  const from = hovered.getBoundingClientRect();
  return [part, ...part.querySelectorAll(":scope > *, :scope > * > *")].some((each) => {
    const { left, right, top, bottom } = each.getBoundingClientRect();
    const gap = Math.max(left - from.right, from.left - right, top - from.bottom, from.top - bottom);
    return /absolute|fixed/.test(getComputedStyle(each).position) && (gap < NEAR_PX || bottom < 0);
  });
}

/** What has to be hovered for this part to show, if its coming looks like the pointer's doing. */
function triggerOf(part: Element, hit: Element): Element | undefined {
  if (part.contains(hit) || part.matches(DIALOG) || part.querySelector(DIALOG)) return undefined;
  const row = rowOf(hit, true);
  const target = targetOf(hit);
  if (row?.contains(part) && !floatsBy(part, target)) return row;
  const { width, height } = target.getBoundingClientRect();
  // What loads into a large part of the page was coming anyway.
  const isPanel = target.matches("body") || width * height > (innerWidth * innerHeight) / 4;
  if (isBackground(target)) return part.parentElement === target && !isPanel ? target : undefined;
  const isBeside = ancestorsOf(target, 1)
    .concat(target)
    .includes(part.parentElement ?? part);
  return floatsBy(part, target) || (isBeside && !part.parentElement?.matches("body")) ? target : undefined;
}

/** A quick hand is on a menu before it has been seen to open. It then came of `left`, where the pointer was before. */
function look(hit: Element, left?: Element): void {
  for (const part of newcomers()) {
    const rested = left?.isConnected && part.contains(hit) ? left : hit;
    const element = triggerOf(part, rested);
    const named = element && !pressed?.contains(rested) ? nameOf(element) : undefined;
    if (element && named) causes.set(part, { element, named });
  }
}

/** The hovers that brought this element up, the first first. What comes next is the doing of the act on it. */
export function hoversFor(element: Element): Named[] {
  const hovers: Named[] = [];
  for (let at: Element | undefined = element; at && hovers.length < 4; ) {
    const cause: Cause | undefined = [at, ...ancestorsOf(at)].map((each) => causes.get(each)).find(Boolean);
    if (cause && cause.element !== element) hovers.unshift(cause.named);
    at = cause?.element;
  }
  causes = new WeakMap();
  pressed = element;
  for (const cancel of pending) cancel();
  pending = LOOKS_MS.map((ms) => later(ms, newcomers));
  return hovers;
}

export function watchHovers(): void {
  // What the app draws by itself, while the pointer lies still, is nobody's doing.
  const keepUp = (): void => {
    if (performance.now() - movedAt > Math.max(...LOOKS_MS)) newcomers();
    later(IDLE_MS, keepUp);
  };
  let movedAt = Number.NEGATIVE_INFINITY;
  keepUp();
  let restingAt = "";
  let restingOn: Element | undefined;
  on("pointermove", ({ clientX, clientY }) => {
    restingAt = `${clientX},${clientY}`;
  });
  on("pointerover", ({ buttons, clientX, clientY }, hit) => {
    // Chrome also sends this when a new screen comes in under a pointer that lies still.
    if (restingAt === `${clientX},${clientY}`) return;
    for (const cancel of pending) cancel();
    if (buttons) return;
    movedAt = performance.now();
    look(hit, restingOn);
    restingOn = hit;
    pending = LOOKS_MS.map((ms) => later(ms, () => look(hit)));
  });
}
