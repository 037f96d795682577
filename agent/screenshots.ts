import { readdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import type { Page } from "playwright-core";
import { LIMITS } from "../core/limits.ts";
import { writePrivate } from "./state.ts";

const KEPT = 5;

/** Keeps the last few failures' screens on the laptop. Undefined if the page can't give one. */
export async function keepScreenshot(state: string, page: Page, runId: string): Promise<string | undefined> {
  const folder = join(state, "failures");
  const path = join(folder, `${new Date().toISOString().replace(/[:.]/g, "-")}-${runId.replace(/\W/g, "-")}.png`);
  try {
    // By default Playwright would put a style into the page to hide the caret.
    writePrivate(path, await page.screenshot({ caret: "initial", timeout: LIMITS.findMs }));
    for (const old of readdirSync(folder).sort().slice(0, -KEPT)) rmSync(join(folder, old), { force: true });
    return path;
  } catch {
    return undefined;
  }
}
