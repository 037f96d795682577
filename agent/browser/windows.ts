/** What Chrome itself, rather than a page, says of its tabs and windows. */
import * as z from "zod";
import type { CdpSocket } from "./cdp-socket.ts";
import { BLANK, type TenantTab, targetSchema } from "./tenant-tab.ts";

const windowSchema = z.object({ windowId: z.number(), bounds: z.object({ windowState: z.string().optional() }) });

/** Whether it activates its window when a mouse button goes down in a page: on Linux, from version 150. */
export async function grabsKeyboard(cdp: CdpSocket): Promise<boolean> {
  const { userAgent } = await cdp.call("Browser.getVersion");
  return Number(/X11.* Chrome\/(\d+)/.exec(String(userAgent))?.[1]) >= 150;
}

export async function windowOf(cdp: CdpSocket, targetId: string): Promise<{ id: number; minimised: boolean }> {
  const { windowId, bounds } = windowSchema.parse(await cdp.call("Browser.getWindowForTarget", { targetId }));
  return { id: windowId, minimised: bounds.windowState === "minimized" };
}

/**
 * Those of `tabs` that are in front in their windows. Chrome says so of `tab` targets (from version 150), but not which
 * page is whose. Undefined where it doesn't say.
 */
export async function tabsInFront(cdp: CdpSocket, tabs: TenantTab[]): Promise<TenantTab[] | undefined> {
  const { targetInfos } = await cdp.call("Target.getTargets", { filter: [{ type: "tab" }] });
  const targets = z.array(targetSchema).parse(targetInfos);
  if (targets.every(({ embedderData }) => embedderData?.tabActive === undefined)) return undefined;
  const pages: string[] = [];
  for (const { targetId, url, embedderData } of targets) {
    const alike = embedderData?.tabActive ? tabs.filter((tab) => tab.url === url) : [];
    const isShared = alike.length > 0 && targets.filter((target) => target.url === url).length > 1;
    pages.push(...(isShared ? await pagesOfTab(cdp, targetId) : alike.map(({ id }) => id)));
  }
  return tabs.filter(({ id }) => pages.includes(id));
}

async function pagesOfTab(cdp: CdpSocket, targetId: string): Promise<string[]> {
  const sessionId = String((await cdp.call("Target.attachToTarget", { targetId, flatten: true })).sessionId);
  const pages: string[] = [];
  const stop = cdp.listen((event) => {
    if (event.sessionId === sessionId)
      pages.push(targetSchema.safeParse(event.params?.targetInfo).data?.targetId ?? "");
  });
  try {
    await cdp.call(
      "Target.setAutoAttach",
      { autoAttach: true, waitForDebuggerOnStart: false, flatten: true },
      sessionId,
    );
    return pages;
  } finally {
    stop();
    await cdp.call("Target.detachFromTarget", { sessionId });
  }
}

/**
 * The window that was last active, which Chrome gives away only by putting a new tab there. That is in the tab strip
 * for a moment, behind the others. Undefined if `tabs` aren't all in the profile that would get it.
 */
export async function lastActiveWindow(cdp: CdpSocket, tabs: TenantTab[]): Promise<number | undefined> {
  const { defaultBrowserContextId } = await cdp.call("Target.getBrowserContexts");
  if (tabs.some(({ profile }) => profile !== defaultBrowserContextId)) return undefined;
  const { targetId } = await cdp.call("Target.createTarget", { url: BLANK, background: true });
  // Both are sent at once, so that an agent which stops here leaves no tab behind.
  const [{ id }] = await Promise.all([windowOf(cdp, String(targetId)), cdp.call("Target.closeTarget", { targetId })]);
  return id;
}
