import { ActionError, isGuideError, reasonOf } from "../../core/errors.ts";
import { withoutQuery } from "../../core/urls.ts";
import type { GuardedTab } from "./guarded-tab.ts";

type Options = { waitUntil: "domcontentloaded"; timeout: number; signal: AbortSignal };

async function load<T>(tab: GuardedTab, url: string, start: (options: Options) => Promise<T>): Promise<T | undefined> {
  const { control } = tab;
  let isStarted = false;
  try {
    return await tab.anywhere(() => {
      isStarted = true;
      control.acted = true;
      return start({ waitUntil: "domcontentloaded", timeout: 0, signal: control.signal });
    });
  } catch (error) {
    // A page that was asked for must not arrive after the run has been stopped.
    if (isStarted && control.signal.aborted) tab.tab.stopLoading();
    if (isGuideError(error)) throw error;
    // The app sent the tab on by itself, as to its sign-in page.
    if (/interrupted by another navigation/.test(reasonOf(error))) return undefined;
    const cause = /net::\w+|NS_\w+/.exec(reasonOf(error))?.[0] ?? "the browser gave no reason";
    throw new ActionError(`${withoutQuery(url)} did not load (${cause}). Check the laptop's network and the tenant.`);
  }
}

/** Gives the HTTP status, if a document was loaded. */
export async function navigate(tab: GuardedTab, url: string): Promise<number | undefined> {
  return (await load(tab, url, (options) => tab.page.goto(url, options)))?.status();
}

/** Always loads a document, and adds nothing to the tab's history. */
export async function replacePage(tab: GuardedTab, url: string): Promise<void> {
  const { page } = tab;
  const leave = (to: string): void => (location.href === to ? location.reload() : location.replace(to));
  await load(tab, url, ({ timeout, signal }) => {
    // Its document may be gone before the call can answer.
    page.evaluate(leave, url).catch(() => undefined);
    return page.waitForEvent("domcontentloaded", { timeout, signal });
  });
}
