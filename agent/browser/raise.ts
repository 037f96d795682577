import type { CdpSocket } from "./cdp-socket.ts";
import type { Raising } from "./tab.ts";
import type { TenantTab } from "./tenant-tabs.ts";

/** Brings a tab into view, which also wakes one that Chrome has frozen or discarded. */
export async function raise(cdp: CdpSocket, entry: TenantTab, _when: Raising): Promise<void> {
  await cdp.call("Target.activateTarget", { targetId: entry.id });
}
