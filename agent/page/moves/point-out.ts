/** At the natural pace, shows the audience where the next thing will happen. */
import type { Target } from "../../../actions/page.ts";
import type { Held } from "../doc.ts";
import type { Question } from "../finder.ts";
import type { Box } from "../in-page/show.ts";
import type { Scene } from "../scene.ts";
import { find } from "../search.ts";

export const GLIDE_MS = 450;

/** How the tab's own page sees an element: itself, or a box inside the outermost frame round it. */
export async function fromTop(held: Held): Promise<Held & { inner: Box | null }> {
  let { doc, ref } = held;
  let inner: Box | null = null;
  for (const holder of held.doc.holders) {
    inner = (await doc.call("boxOf", ref, inner)) ?? null;
    ({ doc, ref } = holder);
  }
  return { doc, ref, inner };
}

export async function pointAt(scene: Scene, held: Held): Promise<void> {
  if (!scene.isNatural) return;
  await scene.checkTyping();
  // The pointer can follow what is scrolling only in its own document.
  await held.doc.call("highlight", held.ref, GLIDE_MS - 50, !held.doc.holder);
  const { doc, ref, inner } = await fromTop(held);
  const middle = inner && { x: inner.x + inner.width / 2, y: inner.y + inner.height / 2 };
  scene.pointer = (await doc.call("glide", scene.pointer, ref, middle, GLIDE_MS)) ?? null;
}

export async function pointOut(scene: Scene, target: Target, question?: Question): Promise<void> {
  if (scene.isNatural) await pointAt(scene, await find(scene, target, async () => true, question));
}
