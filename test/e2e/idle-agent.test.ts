/** With no press running, the tenant behaves as it does with no agent. */
import { expect, test } from "vitest";
import { needFullChrome } from "../support/chrome.ts";
import { rigFor } from "../support/rig.ts";
import { INTAKE_FORM } from "../support/servers.ts";
import { until } from "../support/wait.ts";

const script = (body) => (_request, response) =>
  response.writeHead(200, { "Content-Type": "text/javascript" }).end(body);
const pages = {
  "/": INTAKE_FORM,
  "/frame": "<script>parent.postMessage('frame ran', '*')</script>",
  "/worker.js": script("postMessage('worker ran')"),
  "/service.js": script(`oninstall = () => skipWaiting();
    onactivate = (event) => event.waitUntil(clients.claim());
    onfetch = (event) => event.respondWith(event.request.url.endsWith("/who") ? new Response("service worker") : fetch(event.request));`),
};
const WHO = "fetch('/who').then((answer) => answer.text())";

test("a service worker installs, wakes from idle, and serves a reload", async (context) => {
  const rig = await rigFor(context, { pages });
  const { tab } = await rig.presenter();
  expect((await rig.press("fill-intake-basic")).http).toBe(200);
  await tab.evaluate("void navigator.serviceWorker.register('/service.js')");
  await tab.waitFor("navigator.serviceWorker.controller !== null");
  const idle = async () => {
    await tab.send("ServiceWorker.enable");
    await tab.send("ServiceWorker.stopAllWorkers");
  };
  await idle();
  expect(await tab.evaluate(WHO)).toBe("service worker");
  await idle();
  await tab.evaluate("window.old = true; location.reload()");
  await tab.waitFor("!window.old && document.readyState === 'complete'");
  expect((await rig.press("fill-intake-basic")).http).toBe(200);
});

test("a frozen agent holds up no worker, cross-site frame or page load", async (context) => {
  const rig = await rigFor(context, { pages });
  const { tab, agent } = await rig.presenter();
  expect((await rig.press("fill-intake-basic")).http).toBe(200);
  agent.child.kill("SIGSTOP");
  await tab.goto(`${rig.tenantUrl}/?again`);
  await tab.evaluate(`window.heard = [];
    onmessage = new Worker("/worker.js").onmessage = ({ data }) => heard.push(data);
    document.body.appendChild(document.createElement("iframe")).src = "http://other.localhost:${rig.site.port}/frame";
    void navigator.serviceWorker.register("/service.js")`);
  await tab.waitFor("heard.length === 2 && navigator.serviceWorker.controller !== null");
  expect(await tab.evaluate("heard.sort()")).toEqual(["frame ran", "worker ran"]);
});

test("the agent's listener adds nothing that the page can see", async (context) => {
  const rig = await rigFor(context, { pages });
  const chrome = await rig.chrome();
  const tab = chrome.first;
  const look = async () => {
    await tab.goto(`${rig.tenantUrl}/?${crypto.randomUUID()}`);
    const { objectId } = (await tab.send("Runtime.evaluate", { expression: "window" })).result;
    const { listeners } = await tab.send("DOMDebugger.getEventListeners", { objectId });
    return [listeners, await tab.evaluate("Reflect.ownKeys(window).map(String)")];
  };
  const before = await look();
  await rig.agent({ cdp: chrome.endpoint });
  expect((await rig.press("fill-intake-basic")).http).toBe(200);
  expect(await look()).toEqual(before);
});

test("a tab that is out of sight knows it, before a press and after", async (context) => {
  await needFullChrome(context);
  const rig = await rigFor(context, { pages });
  const { tab, chrome } = await rig.presenter();
  const slides = await chrome.open("about:blank");
  const hidden = () => until(() => tab.evaluate("document.hidden"));
  await hidden();
  expect((await rig.press("fill-intake-basic")).http).toBe(200);
  expect(await tab.evaluate("document.hidden")).toBe(false);
  await slides.activate();
  await hidden();
});
