import type { DialogAnswer } from "../../../actions/page.ts";
import { ActionError } from "../../../core/errors.ts";
import type { Scene } from "../scene.ts";
import { THOROUGH } from "../wake.ts";

/**
 * Sends input by `move`, and answers the first dialog that the input opens, at once or after its timers and requests.
 */
export async function answering(
  scene: Scene,
  answer: DialogAnswer | undefined,
  what: string,
  move: () => Promise<true | string>,
): Promise<true | string> {
  if (!answer) return move();
  const { tab, control } = scene.tab;
  const earlier = scene.wake;
  let answered: Promise<boolean> | undefined;
  const release = tab.dialogs.claim((dialog) => {
    if (answered || scene.wake === earlier || !control.isGoing()) return false;
    const given = answer === "accept" ? dialog.accept(dialog.defaultValue()) : dialog.dismiss();
    answered = given.then(
      () => true,
      () => false,
    );
    return true;
  });
  try {
    const outcome = await move();
    if (outcome !== true) return outcome;
    if (!answered) await scene.wake?.settled(THOROUGH);
    if (!answered) scene.warn(`No dialog came after ${what}, so there was none to ${answer}.`);
    else if (!(await answered))
      throw new ActionError(`The dialog after ${what} closed before it was answered. Look at the screen.`);
    // The app goes on from its dialog only now.
    else if (!tab.dialog.aborted) await scene.wake?.work(THOROUGH).catch(() => undefined);
    return true;
  } finally {
    release();
  }
}
