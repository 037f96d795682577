import type { CDPSession, Page, Route } from "playwright-core";

/** Has the tab's requests for `url` answered with this HTML, until the function that it returns is called. */
export type StubPage = (url: string, html: string) => Promise<() => Promise<unknown>>;

export function stubByRoute(page: Page): StubPage {
  return async (url, body) => {
    const answer = (route: Route): Promise<void> => route.fulfill({ contentType: "text/html", body });
    await page.route(url, answer);
    return () => page.unroute(url, answer);
  };
}

/** A Playwright route would empty the tab's memory cache, and lose to a service worker. */
export function stubByCdp(session: CDPSession): StubPage {
  return async (urlPattern, html) => {
    const reply = {
      responseCode: 200,
      responseHeaders: [{ name: "Content-Type", value: "text/html" }],
      body: btoa(html),
    };
    const answer = ({ requestId }: { requestId: string }): unknown =>
      session.send("Fetch.fulfillRequest", { requestId, ...reply }).catch(() => undefined);
    const bypassWorker = (bypass: boolean): Promise<unknown> =>
      session.send("Network.setBypassServiceWorker", { bypass });
    session.on("Fetch.requestPaused", answer);
    await Promise.all([session.send("Fetch.enable", { patterns: [{ urlPattern }] }), bypassWorker(true)]);
    return () => {
      session.off("Fetch.requestPaused", answer);
      return Promise.all([session.send("Fetch.disable"), bypassWorker(false)]);
    };
  };
}
