import { LIMITS } from "../../core/limits.ts";
import type { Selector } from "../../strings/index.ts";
import type { Page } from "../page.ts";

/** Makes `content` visible, by clicking `tab` if the page has one and the content isn't already showing. */
export async function openTab(page: Page, tab: Selector, content: Selector): Promise<void> {
  const shows = async (selector: Selector): Promise<boolean> => (await page.read(selector)) !== undefined;
  await page.until(LIMITS.findMs, async () => (await shows(content)) || shows(tab));
  if (await shows(content)) return;
  if (await shows(tab)) await page.click(tab);
  else await page.expect({ ...content, timeoutMs: 0 });
}
