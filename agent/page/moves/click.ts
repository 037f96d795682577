import type { ClickOptions, Target } from "../../../actions/page.ts";
import { LIMITS } from "../../../core/limits.ts";
import { poll } from "../../../core/timing.ts";
import type { Scene } from "../scene.ts";
import { find } from "../search.ts";
import { THOROUGH } from "../wake.ts";
import { answering } from "./dialog.ts";
import { aimingFor, clickOn, hoverOn } from "./mouse.ts";
import { pointOut } from "./point-out.ts";

/** How long an app whose work we can't see, such as a worker's or a socket's, is given to show something. */
const UNSEEN_WORK_MS = 500;

/**
 * A button such as Next is still there while the page turns, so a second click must wait for the first one's effect.
 */
async function awaitEffect(scene: Scene): Promise<void> {
  const { wake } = scene;
  const hasShown = async (): Promise<boolean> => (await wake?.work(THOROUGH))?.quietMs !== null;
  await scene.settle(THOROUGH, LIMITS.loadMs);
  await poll(UNSEEN_WORK_MS, hasShown, scene.tab.control.signal);
}

export async function click(scene: Scene, target: Target, options: ClickOptions): Promise<void> {
  const sameness = JSON.stringify([target.alternatives, target.frames, target.showing]);
  await (scene.wake?.what === sameness ? awaitEffect(scene) : scene.settle());
  await pointOut(scene, target);
  await find(
    scene,
    target,
    (found) =>
      answering(scene, options.dialog, `the click on ${target.name}`, () =>
        clickOn(scene, found, target.name, options, sameness),
      ),
    { ahead: { aim: aimingFor(scene.tab, options) } },
  );
  scene.typedIn = undefined;
}

export async function hover(scene: Scene, target: Target): Promise<void> {
  await scene.settle();
  await pointOut(scene, target);
  await find(scene, target, (found) => hoverOn(scene, found, target.name));
}
