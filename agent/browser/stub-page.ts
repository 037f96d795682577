import type { CDPSession, Page, Route } from "playwright-core";
import type { Interceptor, PausedRequest } from "./interceptor.ts";

/** Has the tab's requests for `url` answered with this HTML, until the function that it returns is called. */
export type StubPage = (url: string, html: string) => Promise<() => void>;

export interface HtmlReply {
  responseCode: number;
  responseHeaders: { name: string; value: string }[];
  body: string;
}

export function htmlReply(html: string): HtmlReply {
  const responseHeaders = [{ name: "Content-Type", value: "text/html; charset=utf-8" }];
  return { responseCode: 200, responseHeaders, body: Buffer.from(html).toString("base64") };
}

export function stubByRoute(page: Page): StubPage {
  return async (url, body) => {
    const answer = (route: Route): Promise<void> => route.fulfill({ contentType: "text/html", body });
    await page.route(url, answer);
    return () => void page.unroute(url, answer).catch(() => undefined);
  };
}

/** A Playwright route would empty the tab's memory cache, and lose to a service worker. */
export function stubByCdp(session: CDPSession, interceptor: Interceptor): StubPage {
  return async (urlPattern, html) => {
    const take = ({ requestId, request }: PausedRequest): boolean => {
      if (request.url !== urlPattern) return false;
      session.send("Fetch.fulfillRequest", { requestId, ...htmlReply(html) }).catch(() => undefined);
      return true;
    };
    const { ready, end } = interceptor.add({ pattern: { urlPattern }, bypassesWorker: true, take });
    await ready;
    return end;
  };
}
