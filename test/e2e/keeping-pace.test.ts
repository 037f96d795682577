/** A step doesn't outrun the page, and the run follows it into the tabs that it opens. */
import { afterAll, expect, test } from "vitest";
import { ONCE, testCases } from "../support/cases.ts";
import { rigFor } from "../support/rig.ts";
import { startSite } from "../support/servers.ts";

const suggesting = (later, attributes = "") => `<input id="field" ${attributes}><ul id="hits"></ul><script>
  const wait = setTimeout.bind(window);
  let at = -1;
  const show = () => (hits.innerHTML = "<li role=option>" + field.value + " Corp");
  field.oninput = () => { hits.innerHTML = ""; const typed = field.value; ${later}(() => typed === field.value && show(), 300) };
  field.onkeydown = ({ key }) => {
    if (key === "ArrowDown" && hits.firstChild) at = 0;
    if (key === "Enter") state.chosen = hits.children[at]?.textContent ?? "nothing";
  };</script>`;
const byKeys = {
  steps: [{ fill: "#field", with: "Acme" }, { press: "ArrowDown" }, { press: "Enter" }],
  state: { chosen: "Acme Corp" },
};
/** The day moves a row down as it is first pressed, and `onPress` is what else the press does. */
const shifting = (onPress) => `<button id="open" onclick="popup.hidden = false">Open</button><span id="note"></span>
  <style>@keyframes in { from { translate: 0 -20px } } #popup { animation: in 0.1s } #popup p { margin: 0 }</style>
  <div id="popup" hidden><p onclick="state.picked.push(8)">8</p><p id="day" onclick="state.picked.push(15)">15</p></div><script>
  state.picked = [];
  day.addEventListener("pointerdown", () => { popup.style.paddingTop = "18px"; ${onPress} }, { once: true })</script>`;
const paging = (later) => ({
  html: `<p id="shown">1</p><button id="next">Next</button><script>
    const wait = setTimeout.bind(window);
    next.onclick = () => { const to = Number(shown.textContent) + 1; ${later}(() => (state.page = shown.textContent = to), 300) };
    </script>`,
  steps: [{ click: "#next" }, { click: "#next" }, { click: "#next" }],
  state: { page: 4 },
});
const login = await startSite({ "/": "Signed out" });
afterAll(login.close);
const FETCH = "((then) => fetch('/slow').then(then))";

const LIST = `<input id="note" oninput="state.list = this.value"><button id="only" onclick="state.only = !document.hidden">Only</button>`;
const link = (href) => `<a id="open" href="${href}" target="_blank" rel="opener">PO-7</a>${LIST}`;
const OPEN = { click: "#open" };
const note = (text) => ({ fill: "#note", with: text });
const inFront = async (chrome) => new URL((await chrome.pages())[0].url).pathname;

testCases(
  {
    "a click that is lost as a pop-up lines itself up is made again": {
      ...ONCE,
      html: shifting("note.textContent = 'Preview'"),
      steps: [{ click: "#open" }, { click: "#day" }],
      state: { picked: [15] },
    },
    "so is one whose press changed nothing": {
      ...ONCE,
      html: shifting("").replace(" hidden>", ' style="animation: none">'),
      steps: [{ click: "#day" }],
      state: { picked: [15] },
    },
    "a press that acts by itself, and so moves its element, is not repeated": {
      ...ONCE,
      html: `<div id="rows"></div><p id="add" onmousedown="rows.append(document.createElement('hr'), ++state.rows)">Add</p>
        <script>state.rows = 0</script>`,
      steps: [{ click: "#add" }],
      state: { rows: 1 },
    },
    "ArrowDown and Enter wait for suggestions that come after a timer": { html: suggesting("setTimeout"), ...byKeys },
    "or after a request": { ...ONCE, html: suggesting(FETCH), ...byKeys },
    "or, in a combobox, by a way that can't be seen": {
      ...ONCE,
      html: suggesting("wait", 'role="combobox"'),
      ...byKeys,
    },
    "three clicks on Next turn three pages": paging("setTimeout"),
    "also where each page is fetched": { ...ONCE, ...paging(FETCH) },
    "or comes by a way that can't be seen": { ...ONCE, ...paging("wait") },
    "a click on the first row waits for the filter that was just typed": {
      ...ONCE,
      html: `<input id="field" oninput="setTimeout(() => fetch('/slow').then(() => (row.textContent = this.value)), 200)">
        <button id="row" onclick="state.opened = this.textContent">Stale</button>`,
      steps: [{ fill: "#field", with: "Acme" }, { click: "#row" }],
      state: { opened: "Acme" },
    },
    "an error that is on its way is not taken to be absent": {
      ...ONCE,
      html: `<button id="save" onclick="fetch('/slow').then(() => (error.hidden = false))">Save</button><p id="error" hidden>No</p>`,
      steps: [{ click: "#save" }, { expect: "#error", visible: false, timeout_ms: 200 }],
      fails: "too many",
    },
    "a tick that the server takes back is a failure": {
      ...ONCE,
      html: `<input id="box" type="checkbox" onchange="fetch('/slow').then(() => (this.checked = false))">`,
      steps: [{ check: "#box" }],
      fails: "did not change",
    },
    "a goto may follow a click that leaves for the sign-in site": {
      ...ONCE,
      html: `<a id="out">Log out</a><script>out.href = "${login.url}"</script>`,
      steps: [{ click: "#out" }, { pause: 300 }, { goto: "/order" }, { hover: "#done" }, { hover: "#done" }],
    },
    "a box in a wide wrapper is ticked": {
      ...ONCE,
      html: `<div id="row"><label><input type="checkbox" hidden onchange="state.ticked = this.checked">Urgent</label></div>`,
      steps: [{ check: "#row" }],
      state: { ticked: true },
    },
    "an app that never stops polling holds no step up for good": {
      ...ONCE,
      html: `<button id="go" onclick="state.clicks++; (function again() { fetch('/slow').then(again); })();
        (function tick() { setTimeout(tick, 50) })()">Go</button><input id="note"><script>state.clicks = 0</script>`,
      steps: [{ click: "#go" }, note("x"), { press: "Tab" }],
      state: { clicks: 1 },
    },
    "the run goes on in a tab that a link opens": {
      html: link("/order"),
      steps: [OPEN, note("Rush")],
      state: { order: "Rush" },
      after: async ({ tab }) => expect(await tab.evaluate("state.list")).toBeUndefined(),
    },
    "and in one that can't reach its opener": {
      ...ONCE,
      html: link("/order").replace("opener", "noopener"),
      steps: [OPEN, note("Rush"), { expect: "#done" }],
      after: async ({ tab }) => expect(await tab.evaluate("state")).toEqual({}),
    },
    "it comes back when a pop-up closes": {
      html: `<button id="open" onclick="const made = window.open('', '', 'width=400,height=300');
        fetch('/slow').then(() => (made.location = '/order'))">Open</button>${LIST}`,
      steps: [OPEN, note("Rush"), { click: "#done" }, note("Back")],
      state: { order: "Rush", list: "Back" },
    },
    "a step whose element is only in the opener raises that, and warns": {
      ...ONCE,
      html: link("/order"),
      steps: [OPEN, { click: "#only" }],
      state: { only: true },
      warns: "went back for it",
      after: async ({ chrome }) => expect(await inFront(chrome)).toMatch(/^\/case/),
    },
    "a tab on another site is left alone": {
      ...ONCE,
      html: `${link("")}<script>document.all.open.href = "http://other.localhost:" + location.port + "/order"</script>`,
      steps: [OPEN, note("Here")],
      state: { list: "Here" },
      warns: "not the tenant's",
      after: async ({ chrome }) => {
        const other = (await chrome.pages()).find(({ url }) => url.includes("other.localhost"));
        expect((await chrome.tab(other.id).info()).attached).toBe(false);
        expect(await inFront(chrome)).toMatch(/^\/case/);
      },
    },
    "a selector other than the first is worth a warning": {
      ...ONCE,
      html: LIST,
      steps: [{ click: ["#renamed", "#only"] }],
      warns: "found only by its alternative 2",
    },
    "so is a dialog that is left open": {
      ...ONCE,
      html: `<button id="go" onclick="state.answer = confirm('Sure?')">Go</button>`,
      steps: [{ pause: 0 }, { click: "#go" }],
      warns: "dialog is left open",
      after: ({ tab }) => tab.goto("about:blank"),
    },
  },
  {
    settings: { login_origins: [login.url] },
    pages: {
      "/slow": (_request, response) => setTimeout(() => response.end(), 300),
      "/order": `<input id="note" oninput="if (opener) opener.state.order = this.value">
        <button id="done" onclick="window.close()">Done</button>`,
    },
  },
);

test("a headless host follows a pop-up too, and comes back", async (context) => {
  const pages = {
    "/": `<a id="go" href="/order" target="_blank">Open</a><button id="last" onclick="report('list')">Last</button>`,
    "/order": `<button id="last" onclick="report('order'); window.close()">Last</button>`,
  };
  const files = {
    "strings.yaml": { selectors: { T: { GO: "#go", LAST: "#last" } } },
    "actions/trip.yaml": { steps: [{ click: "T.GO" }, { click: "T.LAST" }, { click: "T.LAST" }] },
  };
  const rig = await rigFor(context, { pages, files });
  await rig.agent({ host: "lab" });
  expect((await rig.press("trip", { browser_host_id: "lab" })).message).toBeNull();
  expect(rig.site.reports).toEqual(["order", "list"]);
});
