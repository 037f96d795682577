import type { CdpSocket } from "./cdp-socket.ts";
import type { Presence } from "./presence.ts";
import type { Raising } from "./tab.ts";
import { askPage, type TenantTab } from "./tenant-tab.ts";
import { tabsInFront, windowOf } from "./windows.ts";

const ANSWER_MS = 200;

/** The page knows best, since it also knows of windows that cover it. Chrome answers for one that can't. */
async function isShowing(cdp: CdpSocket, entry: TenantTab): Promise<boolean> {
  // During a run it would claim to be in view.
  const hidden = entry.trail.engaged > 0 ? undefined : await askPage(cdp, entry, "document.hidden", ANSWER_MS);
  if (typeof hidden === "boolean") return !hidden;
  const [inFront, { minimised }] = await Promise.all([tabsInFront(cdp, [entry]), windowOf(cdp, entry.id)]);
  return inFront?.length === 1 && !minimised;
}

/**
 * Brings a tab into view, which also wakes one that Chrome has frozen or discarded. Whether or not it had to be moved,
 * it is then where the presenter last was.
 */
export async function raise(cdp: CdpSocket, presence: Presence, entry: TenantTab, when: Raising): Promise<void> {
  const stays = when === "if hidden" && (await isShowing(cdp, entry).catch(() => false));
  presence.visit(entry.trail, stays ? undefined : "is here");
  entry.trail.shownAt = Date.now();
  if (!stays) await cdp.call("Target.activateTarget", { targetId: entry.id });
}
