/** Takes a session out of the browser, and puts one in. The server is never told, so both stay valid. */
import { originOf } from "../../core/urls.ts";
import type { GuardedTab } from "../page/guarded-tab.ts";
import { replacePage } from "../page/navigate.ts";
import type { OriginStorage, Session } from "./session-store.ts";

/** Answered by the agent itself: the request never leaves the browser. */
const EMPTY_PAGE = "/.guide-switching-persona";

export const SIGNED_OUT: Session = { cookies: [], storage: {} };

/** Runs in the page. */
function readStorage(): OriginStorage {
  const entriesOf = (store: Storage): [string, string][] =>
    Array.from({ length: store.length }, (_, index) => store.key(index) ?? "").map((key) => [
      key,
      store.getItem(key) ?? "",
    ]);
  return { local: entriesOf(localStorage), session: entriesOf(sessionStorage) };
}

/** Runs in the page. One that has just moved to another origin is left alone. */
function writeStorage({ origin, storage }: { origin: string; storage?: OriginStorage }): void {
  if (location.origin !== origin) return;
  localStorage.clear();
  sessionStorage.clear();
  for (const [key, value] of storage?.local ?? []) localStorage.setItem(key, value);
  for (const [key, value] of storage?.session ?? []) sessionStorage.setItem(key, value);
}

/** Storage can be reached only from a page of its origin. This opens an empty one, with none of the app's code. */
async function openEmptyPage(tab: GuardedTab, origin: string): Promise<void> {
  const url = origin + EMPTY_PAGE;
  const body = '<meta name="color-scheme" content="light dark"><link rel="icon" href="data:,">';
  const stubbed = tab.tab.stub(url, body);
  try {
    await tab.anywhere(() => stubbed);
    await replacePage(tab, url);
  } finally {
    // Calls keep their order, so this needs no wait, which an open dialog would make endless.
    stubbed.then((end) => end()).catch(() => undefined);
  }
}

/** The cookies that would be sent to the tenant or a sign-in origin. No other is kept or changed. */
async function ownCookies(tab: GuardedTab): Promise<Session["cookies"]> {
  const hosts = tab.origins.map((origin) => new URL(origin).hostname);
  const all = await tab.anywhere(() => tab.tab.jar.cookies());
  return all.filter(({ domain }) =>
    hosts.some((host) => (domain.startsWith(".") ? `.${host}`.endsWith(domain) : host === domain)),
  );
}

export interface Swap {
  /** Whose storage to visit. */
  origins: string[];
  /** What to put in. Without it, the browser's session is only read. */
  next?: Session;
  /** Given what has been read so far, before any of it is replaced: a cancel midway then loses nothing. */
  keep?(session: Session): void;
}

/**
 * Returns the session that the browser had. The tab must then load a page afresh. An app that acts as it is left is
 * closed before anything is touched: it may refuse to close, or write its session back as it does.
 */
export async function swapSession(tab: GuardedTab, { origins, next, keep }: Swap): Promise<Session> {
  const previous: Session = { cookies: [], storage: {} };
  for (const origin of origins) {
    const isHere = originOf(tab.page.url()) === origin;
    if (!isHere || (await tab.read(() => tab.tab.actsOnLeaving()))) await openEmptyPage(tab, origin);
    const [cookies, found] = await Promise.all([ownCookies(tab), tab.read(() => tab.page.evaluate(readStorage))]);
    previous.cookies = cookies;
    if (found.local.length + found.session.length > 0) previous.storage[origin] = found;
    keep?.(previous);
    if (next) await tab.act(() => tab.page.evaluate(writeStorage, { origin, storage: next.storage[origin] }));
  }
  // Each is set to have expired, since clearing by filter may rewrite other sites' cookies.
  const changes = [...previous.cookies.map((cookie) => ({ ...cookie, expires: 1 })), ...(next?.cookies ?? [])];
  if (next && changes.length > 0) await tab.anywhere(() => tab.tab.jar.addCookies(changes));
  return previous;
}
