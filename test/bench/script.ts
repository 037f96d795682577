// The plain Playwright script that we are measured against. Run as a program, it attaches, presses once and leaves.
import { chromium } from "playwright-core";

export const FIELD = '[data-test="intake-description"]';
export const BUTTON = '[data-test="intake-next"]';
export const TEXT = "Requesting 500 tons of replacement conveyor belts for Q4 maintenance window.";

export async function attach(endpoint, tenantUrl) {
  const browser = await chromium.connectOverCDP(endpoint, { noDefaults: true });
  const page = browser
    .contexts()[0]
    .pages()
    .find((each) => each.url().startsWith(tenantUrl));
  const press = async () => {
    await page.locator(FIELD).fill(TEXT);
    await page.locator(BUTTON).click();
  };
  return { page, press, close: () => browser.close() };
}

if (import.meta.main) {
  await (await attach(process.argv[2], process.argv[3])).press();
  process.exit(0);
}
