import type { Target } from "../../../actions/page.ts";
import { ActionError, type GuideError } from "../../../core/errors.ts";
import type { Scene } from "../scene.ts";
import { find } from "../search.ts";
import { USUAL } from "../wake.ts";
import { CHANGING } from "./mouse.ts";

export function noOption(scene: Scene, name: string, option: string): GuideError {
  return new ActionError(`${name} offers no ${JSON.stringify(option)} on ${scene.tab.url}. Give an option's label.`);
}

/** Sets a native select, date, colour or slider, and sees that the app leaves it so. */
export async function setNatively(scene: Scene, target: Target, value: string): Promise<void> {
  const { name } = target;
  let lacksOption = false;
  const { doc } = await find(scene, target, async ({ doc, ref }) => {
    const planned = (await doc.call("planChange", ref, value)) ?? CHANGING;
    if (planned === "no such value") {
      throw new ActionError(
        `${name} takes no such value. Give a date as 2027-03-15, a time as 14:30, and a number in range.`,
      );
    }
    // Options may still be on their way.
    lacksOption = planned === "no such option";
    if (planned !== true) return planned;
    scene.stir(doc);
    return (await doc.tab.act(() => doc.ask("makeChange"))) !== false || CHANGING;
  }).catch((error: unknown) => {
    throw lacksOption && scene.tab.control.isGoing() ? noOption(scene, name, value) : error;
  });
  if (doc.tab.hasMovedOn) return;
  await scene.wake?.timers(USUAL);
  if ((await doc.call("changeHolds")) === false) {
    throw new ActionError(`${name} did not keep the value: the app changed it back. Check that it is allowed here.`);
  }
}
