import * as z from "zod";
import { dig } from "../../core/data.ts";
import { within } from "../../core/timing.ts";
import type { CdpSocket } from "./cdp-socket.ts";
import type { Trail } from "./presence.ts";
import type { Tab } from "./tab.ts";

export const BLANK = "about:blank";

export const targetSchema = z.object({
  targetId: z.string(),
  type: z.string(),
  subtype: z.string().optional(),
  url: z.string(),
  openerId: z.string().optional(),
  browserContextId: z.string().optional(),
  embedderData: z.object({ tabActive: z.boolean().optional() }).optional(),
});

/** A tab of the presenter's Chrome that the agent is attached to. */
export interface TenantTab {
  readonly id: string;
  url: string;
  readonly profile?: string;
  readonly openerId?: string;
  readonly trail: Trail;
  sessionId?: string;
  /** Set once Playwright has the page, which a frozen tab or an open dialog can put off for good. */
  tab?: Tab;
  crashed: boolean;
  /** To Playwright a crashed page stays crashed, and one that Back restored has lost its frames. */
  outdated?: boolean;
}

/** The page's own answer. Undefined if it gives none within `ms`, as when it is busy, loading or discarded. */
export async function askPage(
  cdp: CdpSocket,
  { sessionId }: TenantTab,
  expression: string,
  ms: number,
): Promise<unknown> {
  if (!sessionId) return undefined;
  const asked = cdp.call("Runtime.evaluate", { expression }, sessionId);
  return dig(await within(ms, asked).catch(() => undefined), "result.value");
}
