import { ActionError, isGuideError, reasonOf } from "../../core/errors.ts";
import { withoutQuery } from "../../core/urls.ts";
import type { GuardedTab } from "./guarded-tab.ts";

/** Goes to a URL and gives the HTTP status, if a document was loaded. With `afresh`, one always is. */
export async function navigate(tab: GuardedTab, url: string, afresh = false): Promise<number | undefined> {
  const { page, control } = tab;
  const options = { waitUntil: "domcontentloaded", timeout: 0, signal: control.signal } as const;
  tab.watchFetches();
  try {
    const response = await tab.anywhere(async () => {
      control.acted = true;
      const loaded = await page.goto(url, options);
      // Going to a URL that differs only in its fragment loads nothing.
      return afresh && !loaded ? page.reload(options) : loaded;
    });
    return response?.status();
  } catch (error) {
    if (isGuideError(error)) throw error;
    // The app sent the tab on by itself, as to its sign-in page.
    if (/interrupted by another navigation/.test(reasonOf(error))) return undefined;
    const cause = /net::\w+|NS_\w+/.exec(reasonOf(error))?.[0] ?? "the browser gave no reason";
    throw new ActionError(`${withoutQuery(url)} did not load (${cause}). Check the laptop's network and the tenant.`);
  }
}
