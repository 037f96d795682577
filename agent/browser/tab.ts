import type { CDPSession, Page } from "playwright-core";
import type { Data } from "../../core/data.ts";
import { BrowserError, type GuideError } from "../../core/errors.ts";
import type { Tenant } from "../../core/tunnel.ts";
import { Activity } from "./activity.ts";
import { type CookieJar, cookiesOf } from "./cookies.ts";
import type { Dialogs } from "./dialogs.ts";
import { type StubPage, stubByCdp, stubByRoute } from "./stub-page.ts";

/** A call to the tab over CDP, past Playwright. It rejects if Chrome refuses. */
export type CdpCall = (method: string, params?: Data) => Promise<Data>;

/** Raising a tab takes the keyboard from whichever program has it. */
export type Raising = "if hidden" | "always";

/** A tab or pop-up that a tenant tab has opened. */
export interface Opened {
  /** `loading` is on its way to the tenant; `blank` has no address yet; `gone` was closed. */
  state(): "blank" | "loading" | "elsewhere" | "gone" | Tab;
}

/** What a tab's browser gives it. */
export interface TabOwner {
  readonly dialogs: Dialogs;
  /** Missing in Firefox and WebKit. */
  readonly cdp?: CdpCall;
  /** Tabs of one profile share their cookies and storage. */
  readonly profile: string;
  raise(when: Raising): Promise<void>;
  /** Tells of each tab that this one opens, until the function that it returns is called. */
  onOpen(listener: (opened: Opened) => void): () => void;
  /** Has the page act as if in view and focused, wherever the keyboard is, until the function it returns is called. */
  engage?(): () => void;
  /** Called when the page has stopped answering. */
  onStuck?(): void;
}

export interface Tab extends TabOwner {
  readonly page: Page;
  /** Playwright's session on the tab, for CDP's events. Missing in Firefox and WebKit. */
  readonly session?: CDPSession;
  readonly jar: CookieJar;
  readonly stub: StubPage;
  readonly activity: Activity;
  /** Aborted for as long as one of the page's dialogs is open. */
  readonly dialog: AbortSignal;
  /** Whether the page runs code as it is left. True where that can't be told. */
  actsOnLeaving(): Promise<boolean>;
  stopLoading(): void;
}

export interface TabNeeds {
  /** A tenant tab that has gone on to a sign-in origin will do. */
  signedOutToo: boolean;
  /** What to do where there is none: `allow` only reports that one could be opened. */
  missing: "fail" | "allow" | "open";
  bringForward: boolean;
}

/** A host's browser. Its calls throw BROWSER_CONNECT_FAILED, worded as the cause and then the fix. */
export interface HostBrowser {
  /** Connects or launches if need be, and gives the browser's name and version. */
  version(): Promise<string>;
  tab(needs: TabNeeds): Promise<Tab | undefined>;
  /** Every tab that is on the tenant or signing in to it, and ready to be driven. */
  tabs(): Promise<Tab[]>;
  /** Ends a browser that the agent owns, and only lets go of the presenter's. */
  close(): Promise<void>;
}

export interface BrowserStatus {
  browser(text: string): void;
  tab(text: string): void;
}

async function listensForLeaving(session: CDPSession): Promise<boolean> {
  const listenersOf = async (expression: string): Promise<string[]> => {
    const { objectId = "" } = (await session.send("Runtime.evaluate", { expression })).result;
    const { listeners } = await session.send("DOMDebugger.getEventListeners", { objectId });
    return listeners.map(({ type }) => type);
  };
  const types = await Promise.all(["window", "document"].map(listenersOf));
  return types.flat().some((type) => /unload|pagehide|visibilitychange|freeze/.test(type));
}

/** Firefox and WebKit have no CDP session, and do without what needs one. */
export async function createTab(page: Page, session: CDPSession | undefined, owner: TabOwner): Promise<Tab> {
  const activity = new Activity();
  if (session) await activity.follow(session);
  return {
    ...owner,
    page,
    session,
    jar: session ? cookiesOf(session) : page.context(),
    stub: session ? stubByCdp(session) : stubByRoute(page),
    activity,
    get dialog() {
      return owner.dialogs.signal;
    },
    actsOnLeaving: async () => !session || listensForLeaving(session).catch(() => true),
    stopLoading: () => void session?.send("Page.stopLoading").catch(() => undefined),
  };
}

export function tenantOrigin(tenant: Tenant): string {
  return new URL(tenant.base_url).origin;
}

export function signInOrigins(tenant: Tenant): string[] {
  return [...new Set([tenantOrigin(tenant), ...tenant.login_origins])];
}

export function noTenantTab(tenant: Tenant): GuideError {
  return new BrowserError(
    `No tab is open at ${tenantOrigin(tenant)}. Open Raindrop there, or run open-intake-dashboard.`,
  );
}
