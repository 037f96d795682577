/**
 * Playwright expects to own its browser. These rules make it a guest in the presenter's, by changing the messages that
 * it sends. They rest on its private behaviour, which is why its version is pinned: test/e2e/playwright.test.ts checks
 * each one.
 */
import { type Data, isData } from "../../core/data.ts";

export interface CdpMessage {
  id?: number;
  sessionId?: string;
  method?: string;
  params?: Data;
  result?: Data;
  error?: { message: string };
}

/** The name of the agent's own script world in each page, and of the function by which that reports. */
export const OWN_WORLD = "guidePresence";

/** Whether Playwright should hear of this. Targets of type `tab` are attached for a moment, only to find their page. */
export function isForPlaywright({ method, params }: CdpMessage): boolean {
  if (method === "Runtime.bindingCalled") return params?.name !== OWN_WORLD;
  return !isData(params?.targetInfo) || params.targetInfo.type !== "tab";
}

/** The message to send in place of Playwright's own. Undefined where there should be none. */
export function asGuest(message: CdpMessage): CdpMessage | undefined {
  const { method, sessionId, params } = message;
  switch (method) {
    case "Target.setAutoAttach":
      // For the browser, it would attach to every tab and wait for each. For a tab, it would pause each new frame and
      // worker until the agent lets it go, which for a service worker is never. Frames are all that a run needs.
      if (!sessionId) return undefined;
      return { ...message, params: { ...params, waitForDebuggerOnStart: false, filter: [{ type: "iframe" }] } };
    case "Network.enable":
      // It would keep a record of requests that grows with each navigation. The request in activity.ts has params.
      return params ? message : undefined;
    case "Emulation.setFocusEmulationEnabled":
      // The tab would believe all day that it is in view and focused. `Tab.engage` does that for a run alone.
      return undefined;
    default:
      return message;
  }
}
