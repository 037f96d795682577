import { chromium } from "playwright-core";
import { expect, onTestFinished, test } from "vitest";
import { Activity } from "../../agent/browser/activity.ts";
import { deferred } from "../../core/timing.ts";
import { startChrome } from "../support/chrome.ts";
import { tempFolder } from "../support/files.ts";
import { startSite } from "../support/servers.ts";
import { until } from "../support/wait.ts";

test("a tab that is first followed in the middle of a redirect is not left loading", async () => {
  const site = await startSite({ "/": "Tenant", "/login": "<input>" });
  onTestFinished(site.close);
  const chrome = await startChrome(tempFolder(onTestFinished), site.url);
  onTestFinished(chrome.quit);
  const [context] = (await chromium.connectOverCDP(chrome.endpoint)).contexts();
  const [page] = context.pages();
  // Chrome loses the end of such a request more often than not.
  for (let round = 0; round < 6; round++) {
    await page.goto(site.url);
    const session = await context.newCDPSession(page);
    const asked = deferred();
    site.pages["/authorize"] = (_request, response) => asked.resolve(response);
    await page.evaluate(`location = "http://login.localhost:${site.port}/authorize"`).catch(() => {});
    const response = await asked.promise;
    const activity = new Activity();
    const following = activity.follow(session);
    await session.send("Target.getTargetInfo");
    response.writeHead(302, { Location: "/login" }).end();
    await following;
    await page.waitForURL(/login$/);
    await until(() => !activity.loading, "the page to count as loaded", 3_000);
    expect(await page.locator("input").count()).toBe(1);
  }
});

test("nor does a frame that goes to another site, or an answer that is never read, count as on its way", async () => {
  const unread = (_request, response) => response.writeHead(200, { "Cache-Control": "no-store" }).write("never ends");
  const site = await startSite({ "/": "Tenant", "/frame": "Inside", "/unread": unread });
  onTestFinished(site.close);
  const chrome = await startChrome(tempFolder(onTestFinished), site.url);
  onTestFinished(chrome.quit);
  const [context] = (await chromium.connectOverCDP(chrome.endpoint)).contexts();
  const [page] = context.pages();
  const session = await context.newCDPSession(page);
  const activity = new Activity();
  await Promise.all([activity.follow(session), session.send("Page.enable")]);
  await page.evaluate(`Promise.all([fetch("/unread"), new Promise((onload) => document.body.append(
    Object.assign(document.createElement("iframe"), { onload, src: "http://other.localhost:${site.port}/frame" })))]).then(() => {})`);
  expect(activity.lastBegan).toBeGreaterThan(0);
  await expect.poll(() => activity.awaits(0, Number.POSITIVE_INFINITY)).toBe(false);
});
