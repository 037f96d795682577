import { ActionError, isGuideError, reasonOf } from "../../core/errors.ts";
import { withoutQuery } from "../../core/urls.ts";
import type { GuardedTab } from "./guarded-tab.ts";

type Options = { waitUntil: "domcontentloaded"; timeout: number; signal: AbortSignal };

async function load(tab: GuardedTab, url: string, start: (options: Options) => Promise<unknown>): Promise<void> {
  const { control } = tab;
  let isStarted = false;
  try {
    await tab.anywhere(() => {
      isStarted = true;
      control.acted = true;
      return start({ waitUntil: "domcontentloaded", timeout: 0, signal: control.signal });
    });
  } catch (error) {
    // A page that was asked for must not arrive after the run has been stopped.
    if (isStarted && control.signal.aborted) tab.tab.stopLoading();
    if (isGuideError(error)) throw error;
    // The app sent the tab on by itself, as to its sign-in page.
    if (/interrupted by another navigation/.test(reasonOf(error))) return;
    const cause = /net::\w+|NS_\w+/.exec(reasonOf(error))?.[0] ?? "the browser gave no reason";
    throw new ActionError(`${withoutQuery(url)} did not load (${cause}). Check the laptop's network and the tenant.`);
  }
}

/** Runs in the page. */
function httpStatus(): number {
  const [entry] = performance.getEntriesByType("navigation");
  return entry instanceof PerformanceNavigationTiming ? entry.responseStatus : 0;
}

function statusOf(tab: GuardedTab): Promise<number> {
  return tab.read(() => tab.page.evaluate(httpStatus).catch(() => 0));
}

/** Gives the page's HTTP status, or 0 where that isn't known. Throws if the tab ends up off the tenant. */
export async function navigate(tab: GuardedTab, url: string): Promise<number> {
  await load(tab, url, (options) => tab.page.goto(url, options));
  return statusOf(tab);
}

/** Always loads a document, and adds nothing to the tab's history. */
export async function replacePage(tab: GuardedTab, url: string): Promise<void> {
  const { page } = tab;
  const leave = (to: string): void => {
    // Going to this very document, or a fragment of it, would load nothing. replaceState also turns the page
    // into a GET, so that the reload never sends a form again.
    if (to.split("#")[0] !== location.href.split("#")[0]) location.replace(to);
    else {
      history.replaceState(null, "", to);
      location.reload();
    }
  };
  await load(tab, url, ({ timeout, signal }) => {
    // Its document may be gone before the call can answer.
    page.evaluate(leave, url).catch(() => undefined);
    return page.waitForEvent("domcontentloaded", { timeout, signal });
  });
}

/** As `navigate`, in place of the page that the tab is on. */
export async function reloadAt(tab: GuardedTab, url: string): Promise<number> {
  await replacePage(tab, url);
  return statusOf(tab);
}
