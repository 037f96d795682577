/** Drags with the real mouse, which serves HTML5's drag and drop and the libraries that follow the pointer alike. */
import type { Target } from "../../../actions/page.ts";
import { ActionError } from "../../../core/errors.ts";
import { LIMITS } from "../../../core/limits.ts";
import type { Doc, Held } from "../doc.ts";
import type { Point } from "../in-page/reach.ts";
import type { Scene } from "../scene.ts";
import { find } from "../search.ts";
import { USUAL } from "../wake.ts";
import { aimAt, CHANGING, judge } from "./mouse.ts";
import { pointOut } from "./point-out.ts";
import { hasLanded, send } from "./send.ts";

/** Further than any library waits for before it takes a press for a drag. */
const LIFT_PX = 12;
const MOVES = { instant: 8, natural: 24 };
const FRAME_MS = 17;
/** A list makes room under a pointer that rests there. */
const REST_MS = 120;

/** A point of a document, in the window. */
export async function inWindow(doc: Doc, point: Point): Promise<Point> {
  let box = { ...point, width: 0, height: 0 };
  for (const holder of doc.holders) box = (await holder.doc.call("boxOf", holder.ref, box)) ?? box;
  return { x: box.x, y: box.y };
}

export async function drag(scene: Scene, from: Target, to: Target): Promise<void> {
  await scene.settle();
  await find(scene, to);
  await pointOut(scene, from);
  const { mouse } = scene.tab.page;
  const hold: { at?: Point } = {};
  // A drag that is given up goes back to where it began, since letting go anywhere else would drop it there.
  const giveUp = async (): Promise<void> => {
    const { at } = hold;
    hold.at = undefined;
    if (at) await mouse.move(at.x, at.y, { steps: 3 }).then(() => mouse.up());
  };
  scene.tab.control.atEnd(() => void giveUp().catch(() => undefined));
  const source = await find(scene, from, async (found) => {
    const target = (await scene.look(to)).found;
    if (target?.doc !== found.doc) throw scene.failure(to.name, `is not showing beside ${from.name}`);
    const aim = await aimAt(found, "grab");
    if (typeof aim === "string") return aim;
    await found.doc.call("beginDrag", found.ref, target.ref);
    scene.stir(found.doc);
    hold.at = aim.point;
    const fate = await send(found.doc, () => mouse.move(aim.point.x, aim.point.y).then(() => mouse.down()));
    if (fate !== "landed") await giveUp();
    return judge(found, aim, fate, `the press on ${from.name}`);
  });
  if (hold.at) await carry(scene, source, hold.at, to.name, () => (hold.at = undefined));
  const { doc } = source;
  if (doc.tab.hasMovedOn) return;
  await scene.wake?.settled({ ...USUAL, animations: true });
  if (await scene.waitFor(LIMITS.findMs / 3, async () => (await doc.call("wasDropped")) !== false)) return;
  throw new ActionError(
    `${from.name} did not move to ${to.name}. Name the part that is dragged, and a place that takes it.`,
  );
}

async function carry(scene: Scene, { doc }: Held, start: Point, name: string, onRelease: () => void): Promise<void> {
  const { tab } = doc;
  const { mouse } = tab.page;
  const move = async (point: Point): Promise<void> => {
    await tab.act(() => mouse.move(point.x, point.y));
    if (scene.isNatural) scene.pointer = (await scene.trail.doc.call("glide", null, null, point, 0)) ?? null;
    await tab.pause(FRAME_MS);
  };
  // Some libraries wait for a long press.
  await scene.wake?.timers({ timerMs: 500 });
  const inner = await doc.call("dropPoint");
  if (!inner) throw scene.failure(name, `is ${CHANGING}`);
  const end = await inWindow(doc, inner);
  const length = Math.hypot(end.x - start.x, end.y - start.y) || 1;
  const along = (share: number): Point => ({
    x: start.x + (end.x - start.x) * share,
    y: start.y + (end.y - start.y) * share,
  });
  const count = MOVES[scene.isNatural ? "natural" : "instant"];
  const lift = Math.min(LIFT_PX / length, 0.5);
  await move(along(lift / 2));
  for (let step = 0; step <= count; step++) await move(along(lift + ((1 - lift) * step) / count));
  for (const nudge of [1, 0]) {
    await tab.pause(REST_MS);
    await move({ x: end.x + nudge, y: end.y });
  }
  await doc.call("aimRelease", inner);
  scene.stir(doc);
  const fate = await send(doc, () => {
    onRelease();
    return mouse.up();
  });
  // A drop is never sent again.
  hasLanded(fate === "missed" ? "cut" : fate, `the drop on ${name}`);
}
