/** The edges of dialogs, pop-ups, moves inside an app, uploads and spotlights. test/gallery has them on real libraries. */
import { expect } from "vitest";
import { ONCE, testCases } from "../support/cases.ts";

const OURS = "document.querySelectorAll('guide-overlay').length";
const asking = (onclick) => `<button id="go" onclick="${onclick}">Go</button><script>state.answers = []</script>`;
const ASK = "state.answers.push(confirm('Sure?'))";
const GO = `<button id="go" onclick="state.went = true">Go</button>`;
const bar = (id, style) => `<div id="${id}" style="position: fixed; background: gray; ${style}">
  <button class="close" onclick="(state.closed ??= []).push('${id}'); this.parentNode.remove()">×</button></div>`;
const COOKIES = bar("cookies", "inset: auto 0 0");
const FILE = { file: "quote.pdf" };

testCases(
  Object.fromEntries(
    Object.entries({
      "a dialog that comes after a timer is answered": {
        html: asking(`setTimeout(() => ${ASK}, 200)`),
        steps: [{ click: "#go", dialog: "accept" }],
        state: { answers: [true] },
      },
      "a second dialog is left to the presenter": {
        html: asking(`${ASK}; ${ASK}`),
        steps: [{ click: "#go", dialog: "accept" }, { expect: "#go" }],
        fails: "is in the way",
        after: ({ tab }) => tab.goto("about:blank"),
      },
      "an answer that no dialog came for is not kept for the next": {
        html: `${asking("")}<button id="later" onclick="${ASK}">Later</button>`,
        steps: [{ click: "#go", dialog: "accept" }, { click: "#later" }, { expect: "#go" }],
        fails: "is in the way",
        warns: "No dialog came",
        after: ({ tab }) => tab.goto("about:blank"),
      },
      "only what blocks a step is closed": {
        html: COOKIES + GO + bar("survey", "inset: 0 0 auto; height: 90px"),
        steps: [{ click: "#go" }],
        state: { went: true, closed: ["survey"] },
      },
      "a modal that hides the page from a role is closed": {
        html: `<main aria-hidden="true">${GO}</main><dialog id="news"><button class="close"
          onclick="news.close(); document.querySelector('main').ariaHidden = null">×</button></dialog><script>news.showModal()</script>`,
        steps: [{ click: 'role=button[name="Go"]' }],
        state: { went: true },
      },
      "an optional step waits for what the last click is fetching": {
        html: `<button id="open" onclick="fetch('/slow').then(() => (go.hidden = false))">Open</button>${GO.replace("<button", "<button hidden")}`,
        steps: [{ click: "#open" }, { click: "#go", optional: true }],
        state: { went: true },
      },
      "a click lands where `at` says, and stays inside its element": {
        html: `<div id="go" style="width: 200px; height: 50px" onclick="(state.at ??= []).push([event.offsetX, event.offsetY])"></div>`,
        steps: [
          { click: "#go", at: { x: 10, y: 40 } },
          { click: "#go", at: { x: 900, y: 5 } },
        ],
        state: {
          at: [
            [10, 40],
            [199, 5],
          ],
        },
      },
      "a page with no router is loaded": {
        html: "Plain",
        steps: [{ goto: "/next", in_app: true }],
        state: { loaded: true },
      },
      "so is one whose router doesn't follow, though its clock ticks": {
        html: `<p id="clock">0</p><script>onpopstate = () => {}; setInterval(() => clock.textContent++, 30)</script>`,
        steps: [{ goto: "/next", in_app: true }],
        state: { loaded: true },
      },
      "a field's value is read once it matches, and a password never": {
        html: `<label id="number">Number <input value="…"></label><input id="secret" type="password" value="hunter2">
          <script>setTimeout(() => (number.control.value = "REQ-77"), 700)</script>`,
        steps: [
          { read: "#number", match: "REQ-\\d+", save_as: "id" },
          { read: "#secret", attribute: "value", save_as: "secret" },
        ],
        after: ({ answer }) => expect(answer.result).toEqual({ id: "REQ-77", secret: "" }),
      },
      "a file goes to a chooser whose input is never in the page": {
        html: `<button id="go">Attach</button><p id="shown"></p><script>go.onclick = () => {
          const input = Object.assign(document.createElement("input"), { type: "file" });
          input.onchange = async () => { shown.textContent = input.files[0].name; state.text = await input.files[0].text() };
          input.click() }</script>`,
        steps: [{ upload: "#go", ...FILE }],
        state: { text: "%PDF" },
      },
      "a file that the page doesn't show is worth a warning": {
        html: `<input id="go" type="file" hidden onchange="state.count = this.files.length">`,
        steps: [{ upload: "#go", ...FILE }],
        state: { count: 1 },
        warns: "doesn't show that",
      },
      "two files don't go to an input for one": {
        html: `<input id="go" type="file">`,
        steps: [{ upload: "#go", file: ["quote.pdf", "terms.txt"] }],
        fails: "one file at a time",
      },
      "a copy is dragged by HTML5 inside a frame": {
        html: `<iframe id="frame" style="margin: 80px" srcdoc="<p id=from draggable=true>Belts</p>
          <p id=to ondragover='return false' ondrop='parent.state.dropped = true; return false'>Basket</p>"></iframe>`,
        steps: [{ drag: "#from", to: "#to", frame: "#frame" }],
        state: { dropped: true },
      },
      "a spotlight lasts through a pause, and ends at the next step": {
        html: `<button id="go" onclick="state.atClick = ${OURS}">Go</button>
          <script>setInterval(() => (state.lit = (state.lit ?? 0) + Math.sign(${OURS})), 20)</script>`,
        steps: [{ spotlight: "#go" }, { pause: 300 }, { click: "#go" }],
        state: { atClick: 0, lit: expect.toSatisfy((ticks) => ticks > 1) },
      },
      "and at the next press": {
        html: GO,
        steps: [{ spotlight: "#go", caption: "Here" }],
        after: async ({ rig, tab }) => {
          expect(await tab.evaluate(OURS)).toBe(2);
          await rig.press("idle");
          expect(await tab.evaluate(OURS)).toBe(0);
        },
      },
      "at the natural pace a pointer glides to the target, and goes": {
        paces: ["natural"],
        html: `${GO}<script>state.places = []; (function watch() {
          const { x, y } = document.querySelector("guide-overlay")?.getBoundingClientRect() ?? {};
          if (x !== undefined) state.places.push([x, y]);
          if (x !== undefined) state.over = document.elementFromPoint(x, y)?.id;
          requestAnimationFrame(watch) })()</script>`,
        steps: [{ click: "#go" }],
        state: { went: true, over: "go" },
        after: async ({ tab }) =>
          expect(await tab.evaluate(`[new Set(state.places.map(String)).size > 2, ${OURS}]`)).toEqual([true, 0]),
      },
    }).map(([title, each]) => [title, { ...ONCE, ...each }]),
  ),
  {
    pages: {
      "/next": "<script>var state = { loaded: true }</script>",
      "/slow": (_request, response) => setTimeout(() => response.end(), 900),
    },
    selectors: { WIDGETS: { DISMISS: ".close" } },
    files: { "files/quote.pdf": "%PDF", "files/terms.txt": "Net 30", "actions/idle.yaml": { steps: [{ pause: 0 }] } },
  },
);
