/** Clicks and hovers on an element that has been found. */
import type { ClickOptions } from "../../../actions/page.ts";
import { ActionError } from "../../../core/errors.ts";
import { poll, within } from "../../../core/timing.ts";
import type { Held, Started } from "../doc.ts";
import type { GuardedTab } from "../guarded-tab.ts";
import { button, inTurn, moveTo, type Send, standInButton } from "../hands.ts";
import type { Ahead } from "../in-page/ahead.ts";
import type { Aim, Aiming, Gesture } from "../in-page/mouse.ts";
import { type Scene, tamperedWith } from "../scene.ts";
import { BRIEF } from "../wake.ts";
import { disarm, type Fate, hasLanded, send } from "./send.ts";

export const CHANGING = "still changing";
const FRAME_MS = 20;
/** About as long as a person holds the button. */
const HOLD_MS = 120;

type Aimed = Held & Pick<Started, "aim" | "outcome">;

/** How a click with these options is aimed. */
export function aimingFor({ tab }: GuardedTab, { button, count, at }: ClickOptions): NonNullable<Ahead["aim"]> {
  const wantsStandIn = button !== "middle" && tab.pressTakesKeyboard?.() === true;
  return { gesture: count === 2 ? "double click" : "click", aiming: { at, wantsStandIn } };
}

async function aimOnce({ doc, ref, aim: ahead }: Aimed, gesture: Gesture, aiming: Aiming): Promise<Aim | string> {
  let aim = ahead ?? (await doc.call("aim", ref, gesture, aiming)) ?? CHANGING;
  if (typeof aim === "string") return aim;
  for (const holder of doc.holders) {
    aim = (await holder.doc.call("aimThrough", holder.ref, aim, gesture)) ?? CHANGING;
    if (typeof aim === "string") return disarm(doc).then(() => aim);
  }
  return aim;
}

/**
 * Sets the guards, and gives the point in the window. Playwright waits two frames to see that an element is still. This
 * waits only if an animation is running on it, and leaves it to the guard to swallow a click that would miss.
 */
export async function aimAt(held: Aimed, gesture: Gesture, aiming: Aiming = {}): Promise<Aim | string> {
  const first = await aimOnce(held, gesture, aiming);
  if (typeof first === "string" || !first.animating) return first;
  await held.doc.tab.pause(FRAME_MS);
  const again = await aimOnce({ ...held, aim: undefined }, gesture, aiming);
  if (typeof again !== "string" && again.point.x === first.point.x && again.point.y === first.point.y) return again;
  await disarm(held.doc);
  return CHANGING;
}

export async function judge({ doc }: Held, { point }: Aim, fate: Fate, what: string): Promise<true | string> {
  const outermost = doc.holders.at(-1);
  if (fate === "unseen" && (await (outermost?.doc ?? doc).call("isFrameAt", point, outermost?.ref))) {
    throw new ActionError(`A frame came in the way and took ${what}. Look at the screen, then press again.`);
  }
  return hasLanded(fate, what) || CHANGING;
}

/** `sameness` tells a later step whether it repeats this click. */
export async function clickOn(
  scene: Scene,
  held: Aimed,
  name: string,
  options: ClickOptions = {},
  sameness?: string,
): Promise<true | string> {
  const { doc } = held;
  const { tab } = doc.tab;
  const { button: which = "left", count = 1 } = options;
  const { gesture, aiming } = aimingFor(doc.tab, options);
  const [aim] = await Promise.all([
    aimAt(held, gesture, aiming),
    scene.typedIn !== doc && scene.checkTyping(),
    aiming.wantsStandIn && doc.activate(),
  ]);
  if (typeof aim === "string") return aim;
  if (aim.tampered) throw tamperedWith(aim.tampered);
  const work = aim.standsIn ? standInButton : button;
  const down = (nth: number): Send => work(tab, "down", aim.point, which, nth);
  const up = (nth: number): Send => work(tab, "up", aim.point, which, nth);
  const press = inTurn(tab, moveTo(tab, aim.point), down(1));
  const release = inTurn(tab, up(1), ...(count === 2 ? [down(2), up(2)] : []));
  // A field may take its text only a moment after it is left, which a person's click gives it time for.
  const slowly = async (): Promise<unknown> => {
    await within(HOLD_MS, press());
    const isCalm = async (): Promise<boolean> => !(await doc.ask("workSoon", BRIEF))?.busy;
    if (await doc.ask("hasTimers", BRIEF).catch(() => false)) await poll(HOLD_MS, isCalm).catch(() => undefined);
    return release();
  };
  scene.stir(doc, sameness);
  const outcome = aim === held.aim ? held.outcome : undefined;
  const fate = await send(doc, aim.holds ? slowly : inTurn(tab, press, release), { outcome });
  if (fate === "missed") await scene.wake?.timers(BRIEF);
  return judge(held, aim, fate, `the click on ${name}`);
}

export async function hoverOn(scene: Scene, held: Held, name: string): Promise<true | string> {
  const aim = await aimAt(held, "hover");
  if (typeof aim === "string") return aim;
  scene.stir(held.doc);
  return judge(held, aim, await send(held.doc, moveTo(held.doc.tab.tab, aim.point)), `the move to ${name}`);
}
