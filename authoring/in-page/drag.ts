/** Follows a press that moves, to what it is let go on. */
import { ancestorsOf, isWithin, tidy } from "../../agent/page/in-page/dom.ts";
import type { Act, Named } from "../live/messages.ts";
import { on, send } from "./link.ts";
import { nameOf } from "./name.ts";
import { areAlike } from "./rows.ts";
import { report } from "./signs.ts";
import { targetOf } from "./target.ts";

const LIFT_PX = 10;

interface Hold {
  source: Element;
  act: Act;
  x: number;
  y: number;
  /** Where it stood, since a list moves it as it is carried. */
  homes: Element[];
  isLifted?: boolean;
  over?: { element: Element; named: Named | undefined };
}

let hold: Hold | undefined;

export function beginHold(source: Element, act: Act, { clientX: x, clientY: y }: MouseEvent): void {
  hold = { source, act, x, y, homes: [source, ...ancestorsOf(source)] };
}

/** A neighbour in its list, or another column, and not whichever card lies there today. */
function zoneAt({ source, homes }: Hold, x: number, y: number): Element | undefined {
  const isCarried = (each: Element): boolean =>
    isWithin(each, source) ||
    (tidy(source.textContent).startsWith(tidy(each.textContent) || "\n") &&
      [each, ...ancestorsOf(each, 3)].some((part) => getComputedStyle(part).position === "fixed"));
  const top = document.elementsFromPoint(x, y).find((each) => !isCarried(each));
  if (!top || homes.includes(top)) return undefined;
  const peer = [top, ...ancestorsOf(top)].find((each) =>
    homes.some((home, index) => homes[index + 1] === each.parentElement && areAlike(home, each)),
  );
  const depthOf = (each: Element): number => ancestorsOf(each).length;
  return peer && depthOf(top) - depthOf(peer) < 6 ? peer : targetOf(top);
}

function move({ clientX: x, clientY: y }: MouseEvent): void {
  if (!hold) return;
  hold.isLifted ||= Math.hypot(x - hold.x, y - hold.y) > LIFT_PX;
  const element = hold.isLifted ? zoneAt(hold, x, y) : undefined;
  if (element && element !== hold.over?.element) hold.over = { element, named: nameOf(element) };
}

function release(isDrop: boolean): void {
  const { act, over, isLifted, source } = hold ?? {};
  hold = undefined;
  if (!act?.group || !isLifted) return;
  const isSelecting =
    !isDrop && getSelection()?.isCollapsed === false && getSelection()?.containsNode(source ?? document, true);
  if (isSelecting || source?.matches("[role=slider]")) send({ type: "retract", group: act.group });
  if (source?.matches("[role=slider]"))
    send({ type: "note", message: "Left out: a slider was dragged. Set it with its arrow keys." });
  else if (over && !isSelecting) {
    report({ kind: "drag", target: act.target, to: over.named, group: act.group, absorbs: ["click"] });
  }
}

export function watchDrags(): void {
  on("pointermove", (event) => event.buttons > 0 && move(event));
  on("dragenter", move);
  on("dragover", move);
  on("pointerup", () => release(false));
  on("drop", () => release(true));
  // A list that reorders as it goes has no need of a drop.
  on("dragend", ({ dataTransfer }) => {
    if (hold?.act.group && dataTransfer?.dropEffect === "none") send({ type: "retract", group: hold.act.group });
    else release(true);
    hold = undefined;
  });
}
