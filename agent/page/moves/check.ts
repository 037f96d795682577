import type { Target } from "../../../actions/page.ts";
import { LIMITS } from "../../../core/limits.ts";
import type { Scene } from "../scene.ts";
import { find } from "../search.ts";
import { USUAL } from "../wake.ts";
import { clickOn } from "./mouse.ts";
import { pointOut } from "./point-out.ts";

export async function check(scene: Scene, target: Target, checked: boolean): Promise<void> {
  await scene.settle();
  const found = await find(scene, target);
  if (found.checked === undefined) throw scene.failure(target.name, "is not a checkbox, radio or switch");
  if (found.checked === checked) return;
  await pointOut(scene, target);
  await find(scene, target, async ({ doc, ref }) =>
    clickOn(scene, { doc, ref: (await doc.call("tickOf", ref)) ?? ref }, target.name),
  );
  if (scene.tab.hasMovedOn) return;
  // An app may tick it at once, and take that back when its server refuses.
  await scene.wake?.settled(USUAL);
  // One that has gone, such as a finished task's, has done its job.
  const hasChanged = async (): Promise<boolean> => (await scene.look(target)).found?.checked !== !checked;
  if (!(await scene.waitFor(LIMITS.findMs, hasChanged)))
    throw scene.failure(target.name, "did not change", LIMITS.findMs);
}
