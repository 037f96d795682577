import type { PressOptions, Target } from "../../../actions/page.ts";
import { ActionError } from "../../../core/errors.ts";
import { LIMITS } from "../../../core/limits.ts";
import type { Doc } from "../doc.ts";
import type { Ref } from "../in-page/refs.ts";
import type { Scene } from "../scene.ts";
import { dismissBlocker, find } from "../search.ts";
import { THOROUGH } from "../wake.ts";
import { answering } from "./dialog.ts";
import { focusedDoc, strike } from "./keys.ts";

/** For suggestions that come by a way that we can't see. It is short, since there may be none. */
const SUGGESTIONS_MS = 1_000;

export async function press(
  scene: Scene,
  key: string,
  target: Target | undefined,
  { dialog }: PressOptions,
): Promise<void> {
  await scene.settle(THOROUGH);
  const { typedIn } = scene;
  if (/^Arrow(Down|Up)$/.test(key) && typedIn?.tab === scene.tab) {
    await scene.waitFor(SUGGESTIONS_MS, async () => !(await typedIn.call("awaitsSuggestions")));
  }
  await scene.checkTyping();
  const strikeIn = (doc: Doc, ref: Ref | null): Promise<true | string> =>
    answering(scene, dialog, `the key ${key}`, () => strike(scene, doc, ref, key));
  if (target) return void (await find(scene, target, ({ doc, ref }) => strikeIn(doc, ref)));
  const hasLanded = await scene.waitFor(LIMITS.findMs, async () => {
    if (await dismissBlocker(scene, null)) return false;
    const doc = await focusedDoc(scene.trail.doc);
    return (await strikeIn(doc, (await doc.call("fieldLeft")) ?? null)) === true;
  });
  if (!hasLanded) throw new ActionError(`The page was too busy to take the key ${key}. Press again.`);
}
