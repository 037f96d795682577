import * as z from "zod";
import { dig } from "../../core/data.ts";
import { within } from "../../core/timing.ts";
import type { CdpSocket } from "./cdp-socket.ts";
import { getJson } from "./discover.ts";
import { type TenantTab, targetSchema } from "./tenant-tabs.ts";

const FOCUS_MS = 300;

/** Chrome says which `tab` targets are in front (from version 150), but not which page is whose. */
async function pagesInFront(cdp: CdpSocket, candidates: TenantTab[]): Promise<string[]> {
  const { targetInfos } = await cdp.call("Target.getTargets", { filter: [{ type: "tab" }] });
  const pages: string[] = [];
  for (const { targetId, url, embedderData } of z.array(targetSchema).parse(targetInfos)) {
    const alike = embedderData?.tabActive ? candidates.filter((candidate) => candidate.url === url) : [];
    pages.push(...(alike.length > 1 ? await pagesOfTab(cdp, targetId) : alike.map(({ id }) => id)));
  }
  return pages;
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

async function hasFocus(cdp: CdpSocket, { sessionId }: TenantTab): Promise<boolean> {
  if (!sessionId) return false;
  const asked = cdp.call("Runtime.evaluate", { expression: "document.hasFocus()" }, sessionId);
  return dig(await within(FOCUS_MS, asked).catch(() => undefined), "result.value") === true;
}

async function pagesByLastUse(socketUrl: string): Promise<string[]> {
  const pages = z.array(z.object({ id: z.string() })).parse(await getJson(socketUrl, "/json/list"));
  return pages.map(({ id }) => id);
}

/** The tab that the presenter is looking at, else the one last used. Each way to tell is missing from some set-ups. */
export async function chooseTab(
  cdp: CdpSocket,
  socketUrl: string,
  candidates: TenantTab[],
  lastUsedByUs: string | undefined,
): Promise<TenantTab | undefined> {
  if (candidates.length < 2) return candidates[0];
  const among = (tabs: TenantTab[], ids: (string | undefined)[]): TenantTab[] =>
    ids.flatMap((id) => tabs.filter((tab) => tab.id === id));
  const inFront = among(candidates, await pagesInFront(cdp, candidates).catch(() => []));
  if (inFront.length === 1) return inFront[0];
  // Each window has a tab in front.
  const focus = await Promise.all(inFront.map((tab) => hasFocus(cdp, tab)));
  const focused = inFront.filter((_, index) => focus[index]);
  if (focused.length === 1) return focused[0];
  const tied = inFront.length > 0 ? inFront : candidates;
  return among(tied, [...(await pagesByLastUse(socketUrl).catch(() => [])), lastUsedByUs])[0] ?? tied.at(-1);
}
