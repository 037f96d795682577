import type { BrowserContext, CDPSession, Page } from "playwright-core";
import type { Data } from "../../core/data.ts";
import { BrowserError, type GuideError } from "../../core/errors.ts";
import type { Tenant } from "../../core/tunnel.ts";
import { Activity } from "./activity.ts";
import { type CookieJar, cookiesOf } from "./cookies.ts";
import type { Dialogs } from "./dialogs.ts";
import { type Evaluate, evaluateBy, HiddenPages } from "./hidden-pages.ts";
import { Interceptor } from "./interceptor.ts";
import { type StubPage, stubByCdp, stubByRoute } from "./stub-page.ts";
import { Traffic } from "./traffic.ts";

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
  /** Whether a real press of a mouse button would now take the keyboard from another window. */
  pressTakesKeyboard?(): boolean;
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
  /** This and `hidden` are missing in Firefox and WebKit. */
  readonly traffic?: Traffic;
  readonly hidden?: HiddenPages;
  /** Works even where Playwright has lost the page's frames, as after Back. */
  readonly evaluate: Evaluate;
  /** How many tabs of this profile have closed or left the tenant. Any of them may have changed who is signed in. */
  departures(): number;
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

const departed = new WeakMap<BrowserContext, Map<string, number>>();

function countDepartures(page: Page, profile: string): () => number {
  const counts = departed.get(page.context()) ?? new Map<string, number>();
  const count = (): number => counts.get(profile) ?? 0;
  departed.set(page.context(), counts);
  page.once("close", () => counts.set(profile, count() + 1));
  return count;
}

type Reach = Pick<Tab, "jar" | "stub" | "evaluate" | "traffic" | "hidden">;

async function reachByCdp(session: CDPSession, activity: Activity): Promise<Reach> {
  const { targetId, browserContextId } = (await session.send("Target.getTargetInfo")).targetInfo;
  const interceptor = new Interceptor(session);
  const traffic = new Traffic(session, interceptor, targetId);
  await Promise.all([activity.follow(session), session.send("Page.enable")]);
  return {
    jar: cookiesOf(session),
    stub: stubByCdp(session, interceptor),
    evaluate: evaluateBy((method, params) => Reflect.apply(session.send, session, [method, params])),
    traffic,
    hidden: new HiddenPages(session, browserContextId),
  };
}

function reachByPlaywright(page: Page): Reach {
  return { jar: page.context(), stub: stubByRoute(page), evaluate: (expression) => page.evaluate(expression) };
}

/** Firefox and WebKit have no CDP session, and do without what needs one. */
export async function createTab(page: Page, session: CDPSession | undefined, owner: TabOwner): Promise<Tab> {
  const activity = new Activity();
  const departures = countDepartures(page, owner.profile);
  return {
    ...owner,
    ...(session ? await reachByCdp(session, activity) : reachByPlaywright(page)),
    page,
    session,
    departures,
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
