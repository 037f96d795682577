import type { Page } from "playwright-core";
import type { Target } from "../../../actions/page.ts";
import { SPOTLIGHT_OFF } from "../in-page/names.ts";
import type { Scene } from "../scene.ts";
import { find } from "../search.ts";
import { CHANGING } from "./mouse.ts";
import { fromTop, pointAt } from "./point-out.ts";

/** A spotlight outlasts its run, and the next press may be in another tab. */
let lit: Page | undefined;

/** Resolves once it is off. A tab that can't answer holds nothing up, so don't wait for this without a limit. */
export async function endSpotlight(): Promise<void> {
  const page = lit;
  lit = undefined;
  await page?.evaluate((type) => void dispatchEvent(new Event(type)), SPOTLIGHT_OFF).catch(() => undefined);
}

export function isLit(): boolean {
  return lit !== undefined;
}

export async function spotlight(scene: Scene, target: Target, caption: string | undefined): Promise<void> {
  await scene.settle();
  await find(scene, target, async (found) => {
    await pointAt(scene, found);
    await found.doc.call("reveal", found.ref);
    const { doc, ref, inner } = await fromTop(found);
    lit = doc.tab.page;
    return (await doc.call("spotlight", ref, inner, caption ?? null)) || CHANGING;
  });
}
