/** Sends a key or chord to an element that has been found, or to wherever the focus is. */
import { ActionError, reasonOf } from "../../../core/errors.ts";
import type { Doc } from "../doc.ts";
import { chord, type Typing } from "../hands.ts";
import type { Ref } from "../in-page/refs.ts";
import type { Scene } from "../scene.ts";
import { CHANGING } from "./mouse.ts";
import { hasLanded, send } from "./send.ts";

/** Sends keys for which `doc` has its guard set. False if they had no effect. */
export async function sendKeys(doc: Doc, { send: input, ...stroke }: Typing, what: string): Promise<boolean> {
  for (const holder of doc.holders) await holder.doc.call("fenceKeys", stroke);
  return hasLanded(await send(doc, input, { mayLeave: stroke.text === undefined }), what);
}

export async function strike(
  scene: Scene,
  doc: Doc,
  ref: Ref | null,
  key: string,
  what = `the key ${key}`,
): Promise<true | string> {
  const typing = chord(doc.tab.tab, key);
  const aimed = (await doc.call("aimKeys", { keys: typing.keys }, ref)) ?? CHANGING;
  if (aimed !== true) return aimed;
  scene.stir(doc);
  try {
    return (await sendKeys(doc, typing, what)) || CHANGING;
  } catch (error) {
    if (!/Unknown key/.test(reasonOf(error))) throw error;
    // Playwright would go on holding the keys before the unknown one.
    for (const held of typing.keys.slice(0, -1)) await doc.tab.page.keyboard.up(held).catch(() => undefined);
    throw new ActionError(`"${key}" is not a key. Use a name such as Enter, Tab, ArrowDown or Control+K.`);
  }
}

/** The page or frame that keys would go to. */
export async function focusedDoc(doc: Doc): Promise<Doc> {
  const ref = await doc.start("focusedFrame");
  const inner = ref ? await doc.inside(ref) : undefined;
  return inner ? focusedDoc(inner) : doc;
}
