/** What we rely on in playwright-core that it doesn't promise. Run this before moving its pin. */
import { readFileSync } from "node:fs";
import { chromium } from "playwright-core";
import { afterAll, beforeAll, expect, test } from "vitest";
import WebSocket from "ws";
import { discoverSocket } from "../../agent/browser/discover.ts";
import { asGuest } from "../../agent/browser/guest-rules.ts";
import { packageFile } from "../../cli/package-files.ts";
import { startChrome } from "../support/chrome.ts";
import { tempFolder } from "../support/files.ts";
import { startSite } from "../support/servers.ts";
import { until } from "../support/wait.ts";

const sent = [];
const closers = [];
const onClose = (close) => closers.unshift(close);
let chrome = null;
let context = null;
let page = null;
let pagesBefore = null;

beforeAll(async () => {
  const site = await startSite({ "/": "<button>Go</button>", "/frame": "<p>Inside</p>" });
  onClose(site.close);
  site.pages["/"] += `<iframe src="http://other.localhost:${site.port}/frame"></iframe>`;
  chrome = await startChrome(tempFolder(onClose), site.url);
  onClose(chrome.quit);
  const socket = new WebSocket(await discoverSocket(chrome.endpoint, {}), { allowSynchronousEvents: false });
  await new Promise((resolve) => socket.once("open", resolve));
  const transport = {
    send(message) {
      sent.push(message);
      const tamed = asGuest(message);
      if (tamed) socket.send(JSON.stringify(tamed));
      else setImmediate(() => transport.onmessage({ id: message.id, sessionId: message.sessionId, result: {} }));
    },
    close: () => socket.terminate(),
  };
  socket.on("message", (frame) => JSON.parse(frame).id === 1e9 || transport.onmessage(JSON.parse(frame)));
  [context] = (await chromium.connectOverCDP(transport, { noDefaults: true })).contexts();
  pagesBefore = context.pages().length;
  const params = { targetId: chrome.first.id, flatten: true };
  socket.send(JSON.stringify({ id: 1e9, method: "Target.attachToTarget", params }));
  page = await until(() => context.pages()[0]);
  await page.waitForLoadState();
});
afterAll(async () => {
  for (const close of closers) await close();
});

test("the version is pinned, and is the one installed", () => {
  const read = (...path) => JSON.parse(readFileSync(packageFile(...path, "package.json"), "utf8"));
  expect(read().dependencies["playwright-core"]).toBe(read("node_modules", "playwright-core").version);
});

test("it knows of no tab until one is attached for it, and then drives it", async () => {
  expect([pagesBefore, await page.locator("button").innerText()]).toEqual([0, "Go"]);
});

test("it reaches a cross-site frame that was not paused for it", async () => {
  expect(await page.frameLocator("iframe").locator("p").innerText()).toBe("Inside");
});

test("it sends each message that the guest rules look for, and counts its ids from 1", () => {
  const changed = sent.filter((message) => asGuest(message) !== message);
  expect(new Set(changed.map(({ method, sessionId }) => `${method} ${sessionId ? "tab" : "browser"}`))).toEqual(
    new Set([
      "Target.setAutoAttach browser",
      "Target.setAutoAttach tab",
      "Network.enable tab",
      "Emulation.setFocusEmulationEnabled tab",
    ]),
  );
  expect(Math.max(...sent.map(({ id }) => id))).toBeLessThan(1_000);
});

test("in a tab and in a cross-site frame, it turns on the domains that the presence listener needs", () => {
  const sessions = (wanted) => new Set(sent.filter(({ method }) => method === wanted).map((each) => each.sessionId));
  expect([sessions("Runtime.enable").size, sessions("Page.enable").size]).toEqual([2, 2]);
});

test("nothing else that it sends can change or hold up the page", () => {
  const passed = sent.map(asGuest).filter(Boolean);
  const meddling = /^(Emulation|Fetch|Debugger|Security)\.|setDownloadBehavior|setBypass|setIntercept|setFontFamilies/;
  expect(passed.filter(({ method, params }) => meddling.test(method) || params?.waitForDebuggerOnStart)).toEqual([]);
});

test("with a listener it leaves a dialog open, and says when that has closed", async () => {
  const opened = page.waitForEvent("dialog");
  page.on("dialog", () => {});
  await chrome.first.send("Page.enable");
  const answer = chrome.first.evaluate("confirm()");
  await opened;
  const closed = page.waitForEvent("dialogclosed");
  await chrome.first.send("Page.handleJavaScriptDialog", { accept: true });
  await closed;
  expect(await answer).toBe(true);
});

test("its errors have the words that we look for", async () => {
  await expect(page.keyboard.press("Entre")).rejects.toThrow(/Unknown key/);
  await expect(page.locator("button[").count()).rejects.toThrow(/pars(e|ing)|selector/i);
  await expect(page.locator("nope=1").count()).rejects.toThrow(/Unknown engine/);
});
