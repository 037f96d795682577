import type { Page } from "playwright-core";
import { ActionError, BrowserError, type GuideError } from "../../core/errors.ts";
import type { Tenant } from "../../core/tunnel.ts";

export interface Tab {
  readonly page: Page;
  /** Aborted for as long as one of the page's dialogs is open. */
  dialog: AbortSignal;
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
export function presentersTab(page: Page): Tab {
  let controller = new AbortController();
  const tab: Tab = { page, dialog: controller.signal };
  page.on("dialog", (dialog) => {
    controller.abort(
      new ActionError(`A dialog (${dialog.type()}) is in the way. Answer it in the browser, then press again.`),
    );
  });
  page.on("dialogclosed", () => {
    controller = new AbortController();
    tab.dialog = controller.signal;
  });
  return tab;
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
