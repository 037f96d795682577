import type { CDPSession, Page } from "playwright-core";
import { ActionError, BrowserError, type GuideError } from "../../core/errors.ts";
import type { Tenant } from "../../core/tunnel.ts";
import { Activity } from "./activity.ts";
import { type CookieJar, cookiesOf } from "./cookies.ts";

export interface Tab {
  readonly page: Page;
  readonly jar: CookieJar;
  readonly activity: Activity;
  /** Aborted for as long as one of the page's dialogs is open. */
  readonly dialog: AbortSignal;
  stopLoading(): void;
  /** Called when the page has stopped answering. */
  onStuck?(): void;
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
  /** Ends a browser that the agent owns, and only lets go of the presenter's. */
  close(): Promise<void>;
}

export interface BrowserStatus {
  browser(text: string): void;
  tab(text: string): void;
}

/** With a listener, Playwright leaves a dialog open for the presenter; with none, it would dismiss it. */
export function watchDialogs(page: Page): () => AbortSignal {
  let controller = new AbortController();
  page.on("dialog", (dialog) => {
    const message = `A dialog (${dialog.type()}) is in the way. Answer it in the browser, then press again.`;
    controller.abort(new ActionError(message));
  });
  page.on("dialogclosed", () => {
    controller = new AbortController();
  });
  return () => controller.signal;
}

/** Firefox and WebKit have no CDP session, and do without what needs one. */
export async function createTab(page: Page, session: CDPSession | undefined, dialog: () => AbortSignal): Promise<Tab> {
  const activity = new Activity();
  if (session) await activity.follow(session);
  return {
    page,
    jar: session ? cookiesOf(session) : page.context(),
    activity,
    get dialog() {
      return dialog();
    },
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
