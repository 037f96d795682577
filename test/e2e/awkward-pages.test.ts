/** Tenants that behave less kindly than the sandbox. */
import { afterAll, beforeAll, expect, test } from "vitest";
import { needFullChrome } from "../support/chrome.ts";
import { rigFor, startRig } from "../support/rig.ts";
import { INTAKE_FORM } from "../support/servers.ts";
import { until } from "../support/wait.ts";

const field = (attributes = "") => `<textarea data-test="intake-description" ${attributes}></textarea>`;
const next = (attributes = "") =>
  `<button data-test="intake-next" ${attributes} onclick="report(document.querySelector('textarea').value)">N</button>`;
const result = (text) =>
  `hits.innerHTML = '<a data-test=search-result onclick=report(this.innerText)>' + ${text} + '</a>'`;
const search = (attributes, script = "") =>
  `<input data-test="global-search" ${attributes}><p id="hits"></p><script>${script}</script>`;
const suppliers = (suffix, script = "") => `<input id="who" data-test="supplier-search"><ul id="rows"></ul>
  <button data-test="add-supplier" onclick="report(who.value); row(who.value)">Add</button>
  <script>const row = (name) => (rows.innerHTML += "<li data-test=supplier-row>" + name + "${suffix}");
  ${script}</script>`;
const held = [];

const pages = {
  "/": INTAKE_FORM,
  "/slow": (_request, response) => setTimeout(() => response.end(), 700),
  "/slower": (_request, response) => setTimeout(() => response.end(), 2_000),
  "/intake": (_request, response) => held.push(response),
  "/hint": `${field('onblur="hint.hidden = false"')}<p id="hint" hidden style="height: 60px">Fine</p><p>${next()}`,
  "/redrawn": `${field('onchange="box.innerHTML += String()"')}<p id="box">${next()}`,
  "/thief": `${field('onfocus="this.onfocus = null; queueMicrotask(() => other.focus())"')}
    <input id="other" oninput="report('stolen')">${next()}`,
  "/replaced": `<p id="box">${field('onfocus="queueMicrotask(() => (box.innerHTML = spare.innerHTML))"')}</p>
    <template id="spare">${field()}</template>${next()}`,
  "/header": `<div style="position: fixed; inset: 0 0 35%"></div><div style="margin: 200vh 0">${INTAKE_FORM}</div>`,
  "/overlaid": `${field()}${next('onmouseover="veil.hidden = false"')}
    <iframe id="veil" hidden style="position: fixed; inset: 0; width: 100%; height: 100%"></iframe>`,
  "/busy":
    field() +
    next(`onmousemove="this.onmousemove = null; report('busy'); fetchSync('/slower')"`) +
    `<script>function fetchSync(url) {
      const request = new XMLHttpRequest();
      request.open("GET", url, false);
      request.send();
    }</script>`,
  "/recent": search(
    `onfocus="${result("'Recent'")}" oninput="this.value && fetch('/slow').then(() => ${result("this.value")})"`,
  ),
  "/enter": search(
    `onkeydown="event.key === 'Enter' && fetch('/slower').then(() => ${result("this.value")})"`,
    result("'Old'"),
  ),
  "/sourcing/late": suppliers("", `fetch("/slow").then(() => row("A"))`),
  "/sourcing/wordy": suppliers(" is invited"),
  "/framed": '<iframe id="frame" src="/"></iframe>',
};
const files = {
  "strings.yaml": { selectors: { T: { FRAME: "#frame" } } },
  "actions/in-frame.yaml": { steps: [{ fill: "INTAKE.DESCRIPTION_FIELD", with: "x", frame: "T.FRAME" }] },
};

let rig = null;
let tab = null;
let chrome = null;
beforeAll(async () => {
  rig = await startRig({ pages, files });
  ({ tab, chrome } = await rig.presenter());
});
afterAll(() => rig.close());

async function on(path) {
  await tab.goto(rig.tenantUrl + path);
  rig.site.reports.splice(0);
  return rig.site.reports;
}
const fill = (body = {}) => rig.press("fill-intake-basic", { params: { description: "hello" }, ...body });

test.for(["/hint", "/redrawn", "/thief", "/replaced", "/header"])(
  "on %s, the text and one click still land",
  async (path) => {
    const reports = await on(path);
    expect([(await fill()).message, reports]).toEqual([null, ["hello"]]);
  },
);

test("a click that a frame took is no success", async () => {
  const reports = await on("/overlaid");
  const { status } = await fill();
  expect([status, reports]).toEqual(["error", []]);
});

test("a click that a busy page gets to after a cancel is swallowed", async () => {
  const reports = await on("/busy");
  const pressed = fill();
  await until(() => reports.includes("busy"));
  await rig.request("/hosts/desktop/cancel");
  expect((await pressed).error_code).toBe("ACTION_CANCELLED");
  // Input is taken in order, so once this has been, so has the click.
  await tab.send("Input.dispatchMouseEvent", { type: "mouseMoved", x: 600, y: 600 });
  expect(reports).toEqual(["busy"]);
});

test("a page that was asked for before a cancel doesn't arrive after it", async () => {
  await on("/");
  const pressed = rig.press("open-intake-dashboard");
  const response = await until(() => held.pop());
  await rig.request("/hosts/desktop/cancel");
  await pressed;
  await until(() => response.destroyed);
  expect(await tab.url()).toBe(`${rig.tenantUrl}/`);
});

test.for(["/recent", "/enter"])("on %s, global-search waits for its own result", async (path) => {
  const reports = await on(path);
  await rig.press("global-search", { params: { query: "belt" } });
  expect(reports).toEqual(["belt"]);
});

test("add-three-suppliers waits for rows that are being fetched, and knows a row with more words in it", async () => {
  const reports = await on("/");
  const add = async (event_id) =>
    (await rig.press("add-three-suppliers", { params: { event_id, suppliers: "A, B" } })).result;
  expect(await add("late")).toEqual({ added: ["B"], skipped: ["A"] });
  expect(await add("wordy")).toEqual({ added: ["A", "B"], skipped: [] });
  expect(reports).toEqual(["B", "A", "B"]);
});

test("frames are found on a page that Back has restored", async () => {
  await on("/framed");
  expect((await rig.press("in-frame")).http).toBe(200);
  await tab.evaluate("location = '/'");
  await tab.waitFor("location.pathname === '/'");
  await tab.evaluate("history.back()");
  await tab.waitFor("location.pathname === '/framed'");
  expect((await rig.press("in-frame")).message).toBeNull();
});

test("when the tab in front has crashed, no other takes its press", async (context) => {
  await needFullChrome(context);
  const reports = await on("/");
  const front = await chrome.open(`${rig.tenantUrl}/?front`);
  await fill();
  front.send("Page.crash").catch(() => {});
  await expect
    .poll(async () => (await rig.request("/preflight")).body.checks.map(({ message }) => message).join())
    .toContain("crashed");
  expect([(await fill()).http, reports]).toEqual([503, ["hello"]]);
  await front.close();
});

test("a page that has hung says so, and a headless host gets a new one", async (context) => {
  const hangs = { count: 1 };
  const page = (_request, response) =>
    response
      .writeHead(200, { "Content-Type": "text/html" })
      .end(hangs.count-- > 0 ? field('onfocus="for (;;);"') : INTAKE_FORM);
  const own = await rigFor(context, { pages: { "/": page } });
  await own.agent({ host: "lab" });
  const press = () => own.press("fill-intake-basic", { browser_host_id: "lab" });
  expect((await press()).message).toContain("is not responding");
  await expect.poll(async () => (await press()).http).toBe(200);
});
