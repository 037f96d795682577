import { readdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import { LIMITS } from "../core/limits.ts";
import { within } from "../core/timing.ts";
import type { Tab } from "./browser/tab.ts";
import { writePrivate } from "./state.ts";

const KEPT = 5;

/**
 * Playwright gives Chrome a clip, for which Chrome shifts the view. If the tab moves on meanwhile the shift stays, and
 * later clicks miss. By default it would also put a style into the page to hide the caret.
 */
async function pictureOf({ cdp, page }: Tab): Promise<Uint8Array> {
  if (!cdp) return page.screenshot({ caret: "initial", timeout: LIMITS.findMs });
  return Buffer.from(String((await cdp("Page.captureScreenshot")).data), "base64");
}

/** Keeps the last few failures' screens on the laptop. Undefined if the page can't give one. */
export async function keepScreenshot(state: string, tab: Tab, runId: string): Promise<string | undefined> {
  const folder = join(state, "failures");
  const path = join(folder, `${new Date().toISOString().replace(/[:.]/g, "-")}-${runId.replace(/\W/g, "-")}.png`);
  try {
    const picture = await within(LIMITS.findMs, pictureOf(tab));
    if (!picture) return undefined;
    writePrivate(path, picture);
    for (const old of readdirSync(folder).sort().slice(0, -KEPT)) rmSync(join(folder, old), { force: true });
    return path;
  } catch {
    return undefined;
  }
}
