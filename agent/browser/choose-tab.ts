import * as z from "zod";
import { poll } from "../../core/timing.ts";
import type { CdpSocket } from "./cdp-socket.ts";
import { getJson } from "./discover.ts";
import type { Presence } from "./presence.ts";
import { askPage, type TenantTab } from "./tenant-tab.ts";
import { lastActiveWindow, tabsInFront, windowOf } from "./windows.ts";

const ANSWER_MS = 300;

export interface Choice {
  cdp: CdpSocket;
  socketUrl: string;
  presence: Presence;
  /** Without this, nothing may show in the browser. */
  isPress: boolean;
}

/** A window, by the tenant tab that the presenter last had in view there. */
interface Contender {
  windowId: number | undefined;
  tab: TenantTab;
  touchedAt: number;
  claimsFocus: boolean;
}

/** The item that is highest by the first measure, then by the second, and so on. */
function highest<T>(items: T[], measure: (item: T) => (number | boolean)[]): T | undefined {
  const compare = (a: T, b: T): number => {
    const theirs = measure(b);
    const gaps = measure(a).map((value, index) => Number(theirs[index]) - Number(value));
    return gaps.find((gap) => gap !== 0) ?? 0;
  };
  return items.toSorted(compare)[0];
}

/** A page that can't say when it was in view, such as a discarded one, still has its place in the port's list. */
async function byLastShown(socketUrl: string, tabs: TenantTab[]): Promise<TenantTab[]> {
  await poll(ANSWER_MS, () => tabs.every(({ trail }) => trail.isKnown));
  for (const { trail } of tabs) trail.isKnown = true;
  if (tabs.filter(({ trail }) => trail.shownAt === 0).length < 2) return tabs;
  const listed = z
    .array(z.object({ id: z.string() }))
    .safeParse(await getJson(socketUrl, "/json/list").catch(() => []));
  const ids = (listed.data ?? []).map(({ id }) => id).reverse();
  return tabs.toSorted((a, b) => ids.indexOf(b.id) - ids.indexOf(a.id));
}

async function contendersOf({ cdp, socketUrl }: Choice, candidates: TenantTab[]): Promise<Contender[]> {
  const [tabs, inFront, windows] = await Promise.all([
    byLastShown(socketUrl, candidates),
    tabsInFront(cdp, candidates).catch(() => undefined),
    Promise.all(candidates.map(({ id }) => windowOf(cdp, id).catch(() => undefined))),
  ]);
  return [...new Set(windows.map((window) => window?.id))].flatMap((windowId) => {
    const here = tabs.filter((tab) => windows[candidates.indexOf(tab)]?.id === windowId);
    const tab = highest(here, (each) => [inFront?.includes(each) ?? false, each.trail.shownAt]);
    const touchedAt = Math.max(...here.map(({ trail }) => trail.touchedAt));
    return tab ? { windowId, tab, touchedAt, claimsFocus: false } : [];
  });
}

/** The tab where the presenter last was: in the window that they last used, the one that they last had in view. */
export async function chooseTab(choice: Choice, candidates: TenantTab[]): Promise<TenantTab | undefined> {
  if (candidates.length < 2) return candidates[0];
  const { cdp, presence, isPress } = choice;
  const contenders = await contendersOf(choice, candidates);
  if (contenders.length < 2) return contenders[0]?.tab;
  await Promise.all(
    contenders.map(async (each) => {
      each.claimsFocus = (await askPage(cdp, each.tab, "document.hasFocus()", ANSWER_MS)) === true;
    }),
  );
  const best = highest(contenders, ({ touchedAt, claimsFocus, tab }) => [touchedAt, claimsFocus, tab.trail.shownAt]);
  // A pop-up takes no new tabs, so `lastActiveWindow` would never name it.
  if (!best || !isPress || best.tab.openerId) return best?.tab;
  const isSeen = best.touchedAt > 0;
  if (isSeen && presence.hasKeyboard(best.tab.trail) && best.claimsFocus) return best.tab;
  // They may have gone to a window unseen: before the agent came, or while its page believed that it had the focus.
  const isInDoubt = ({ claimsFocus, tab }: Contender): boolean =>
    !isSeen || (claimsFocus && !presence.hadKeyboard(tab.trail));
  const rivals = contenders.filter((each) => each !== best && isInDoubt(each));
  if (rivals.length === 0) return best.tab;
  const tabs = [best, ...rivals].map(({ tab }) => tab);
  const windowId = await lastActiveWindow(cdp, tabs).catch(() => undefined);
  const found = [best, ...rivals].find((each) => windowId !== undefined && each.windowId === windowId);
  if (found && !presence.hadKeyboard(found.tab.trail)) presence.visit(found.tab.trail, "was here");
  return (found ?? best).tab;
}
