// Each recording is written as the Recorder would have logged it, and each page is as it is a week later.
import { join } from "node:path";
import { afterAll, beforeAll, expect, test } from "vitest";
import { Destination } from "../../authoring/destination.ts";
import { convert } from "../../authoring/import/convert.ts";
import { readRecording } from "../../authoring/import/recording.ts";
import { render } from "../../authoring/render.ts";
import { change, click, keys } from "../fixtures/import.ts";
import { writeFiles } from "../support/files.ts";
import { startRig } from "../support/rig.ts";

const at = (offsetX, offsetY, ...selectors) => ({ ...click(...selectors), offsetX, offsetY });
const list = (names, item) => `<ul>${names.map((name, index) => `<li>${item(name, index)}</li>`).join("")}</ul>`;
const links = (...names) => list(names, (name) => `<a href="#" onclick="note('${name}')">${name}</a>`);
const spans = (...names) => list(names, (name) => `<span onclick="note('${name}')">${name}</span>`);
const approvals = (...names) =>
  list(names, (name) => `<button data-testid="ok" aria-label="Approve ${name}" onclick="note('${name}')">OK</button>`);
const icons = (...names) =>
  list(names, (name) => `<p aria-label="${name}"><svg width="20" height="20" onclick="note('${name}')"></svg></p>`);
const BOX = `type="checkbox" onchange="note(this.checked)"`;

const STAPLES = click("aria/Staples", "li:nth-of-type(2) > a", "xpath//html/body/ul/li[2]/a", "text/Staples");
const LINE_2 = "Belts for packing line 2";
const LONG = click(`aria/${LINE_2}`, "li:nth-of-type(1) > a", "text/Belts for packing");
const APPROVE = click("aria/Approve Staples", "[data-testid='ok']", "xpath//html/body/ul/li/button", "text/OK");
const ICON = click(["aria/Staples", 'aria/[role="image"]'], "li:nth-of-type(1) svg");
const SPAN = click("li:nth-of-type(1) > span", "text/Staples");
const TAGS = ["aria/Sites", "#sites"];
const LABEL = click("label", "xpath//html/body/label");

/** A case with nothing to be `seen` must fail, having done nothing. */
const CASES = {
  "a row that has moved": { html: links("Ink", "Pens", "Staples"), steps: [STAPLES], seen: ["Staples"] },
  "a row that comes late": {
    html: `${links("Ink", "Pens")}<script>setTimeout(() => document.body.innerHTML = \`${links("Staples")}\`, 600)</script>`,
    steps: [{ ...STAPLES, timeout: 5_000 }],
    seen: ["Staples"],
  },
  "a row that has gone, leaving a longer name and namesakes of other kinds": {
    html: `${links("Ink", "Staples, red")}<p onclick="note('p')">Staples</p><button onclick="note('b')">Staples</button>`,
    steps: [STAPLES],
  },
  "a long name whose start another row shares": { html: links("Belts for packing line 3"), steps: [LONG] },
  "a long name beside that row": { html: links(`${LINE_2}0`, LINE_2), steps: [LONG], seen: [LINE_2] },
  "a test id that is now another row's": { html: approvals("Ink"), steps: [APPROVE] },
  "a test id that every row has": { html: approvals("Ink", "Staples"), steps: [APPROVE], seen: ["Staples"] },
  "a name that several rows now have": {
    html: list(["Ink", "Staples"], (name, row) => `<button id="go-${row}" onclick="note('${name}')">Go</button>`),
    steps: [click("aria/Go", "#go-0", "li:nth-of-type(1) > button", "text/Go")],
  },
  "a renamed button that keeps its id": {
    html: `<button id="main" onclick="note('discarded')">Discard</button>`,
    steps: [click("aria/Save", "#main", "text/Save")],
  },
  "a button that its style shows in capitals": {
    html: `<button style="text-transform: uppercase" onclick="note('saved')">Save</button>`,
    steps: [click("aria/SAVE", "button:nth-of-type(1)")],
    seen: ["saved"],
  },
  "a text with no name, moved": { html: spans("Ink", "Staples"), steps: [SPAN], seen: ["Staples"] },
  "a text with no name, gone": { html: spans("Staples <b>red</b>", "Staples, blue"), steps: [SPAN] },
  "an icon in a named row, moved": { html: icons("Ink", "Staples"), steps: [ICON], seen: ["Staples"] },
  "an icon in a named row, gone": { html: icons("Ink"), steps: [ICON] },
  "a field whose place another has taken": {
    html: `<input id="first" aria-label="Amount" oninput="note(this.value)">`,
    steps: [change("12", "aria/Quantity", "#first", "xpath//html/body/input")],
  },
  "the edge of a card": {
    html: `<section onclick="note(event.target.tagName)" style="width: 300px; text-align: center"><button>Bin</button>`,
    steps: [at(12, 9, "section")],
    seen: ["SECTION"],
  },
  "a backdrop": {
    html: `<div id="shade" onclick="note(event.target.id)" style="position: fixed; inset: 0; display: grid">
      <div id="sheet" style="margin: 60px">Terms</div></div>`,
    steps: [at(30, 200, "#shade")],
    seen: ["shade"],
  },
  "a slider that the app draws": {
    html: `<div role="slider" aria-label="Weight" onclick="note(event.offsetX)" style="width: 200px; height: 20px">`,
    steps: [at(150, 10, "aria/Weight", "div")],
    seen: [150],
  },
  "a native slider": {
    html: `<input type="range" aria-label="Weight" value="5" onchange="note(this.value)">`,
    steps: [change("90", "aria/Weight", "input", "text/5"), at(20, 8, "aria/Weight", "input", "text/5")],
    seen: ["90"],
  },
  "each value of a tag field, and the one taken back": {
    html: `<input id="sites" aria-label="Sites" onkeydown="
      if (event.key === 'Backspace' && !value) seen.pop();
      if (/^(;| |Enter)$/.test(event.key)) { note(value); value = ''; return false }">`,
    steps: [
      ...[click(...TAGS), change("Oslo", ...TAGS), ...keys(";"), change("Rme", ...TAGS), ...keys(" ", "Backspace")],
      ...[change("Ro", ...TAGS), change("Rome", ...TAGS), ...keys("Enter")],
    ],
    seen: ["Oslo", "Rome"],
  },
  "a click before a double click": {
    html: `<h2 onclick="note(event.detail)" ondblclick="note('renamed')">Draft</h2>`,
    steps: [click("h2", "text/Draft"), { ...click("h2", "text/Draft"), type: "doubleClick" }],
    seen: [1, 1, 2, "renamed"],
  },
  "a label and a box that both have ids": {
    html: `<label id="says" for="box">Urgent</label><input id="box" ${BOX}>`,
    steps: [click("#says", "text/Urgent"), click("aria/Urgent", "#box")],
    seen: [true],
  },
  "a label whose box has another name": {
    html: `<label id="says" for="box">Urgent</label><input id="box" aria-label="Rush it" ${BOX}>`,
    steps: [click("#says", "text/Urgent"), at(-40, 5, "aria/Rush it", "#box")],
    seen: [true],
  },
  "a label around a hidden box, three times": {
    html: `<label><input hidden ${BOX}>Urgent</label>`,
    steps: Array(6).fill(LABEL),
    seen: [true, false, true],
  },
  "a list that filters as keys come up": {
    html: `<input aria-label="Find" onkeyup="document.querySelector('li').hidden = value !== ''">
      ${list(["Ink", "Staples"], (name) => `<button onclick="note('${name}')">Go</button>`)}`,
    steps: [change("sta", "aria/Find", "input"), click('aria/Go[role="button"]', "button", "text/Go")],
    seen: ["Staples"],
  },
  "suggestions that come late": {
    html: `<input aria-label="Buyer" oninput="setTimeout(() => offer.textContent = 'Acme', 300)"
      onkeydown="if (event.key === 'ArrowDown') note(offer.textContent)"><p id="offer"></p>`,
    steps: [change("ac", "aria/Buyer", "input"), ...keys("ArrowDown")],
    seen: ["Acme"],
  },
};
const entries = Object.entries(CASES).map(([title, each], index) => ({ title, id: `case-${index}`, ...each }));

let rig = null;
let tab = null;
beforeAll(async () => {
  const head = "<script>var seen = []; var note = (what) => void seen.push(what)</script>";
  rig = await startRig({
    pages: { "/": "Home", ...Object.fromEntries(entries.map(({ id, html }) => [`/${id}`, head + html])) },
  });
  const config = new Destination(rig.config, "none").surroundings();
  for (const { id, steps, seen } of entries) {
    writeFiles(rig.folder, { "flow.json": JSON.stringify({ timeout: seen ? undefined : 300, steps }) });
    const { actions, strings } = render(convert(readRecording(join(rig.folder, "flow.json")), id, config));
    writeFiles(rig.config, { [`actions/${id}.yaml`]: actions, [`strings/${id}.yaml`]: strings });
  }
  await rig.redeploy();
  ({ tab } = await rig.presenter());
});
afterAll(() => rig?.close());

for (const { title, id, seen } of entries) {
  test(title, async () => {
    await tab.goto(`${rig.tenantUrl}/${id}`);
    const { message } = await rig.press(id);
    expect({ message, seen: await tab.evaluate("seen") }).toEqual({
      message: seen ? null : expect.stringMatching(/was not found|matches 2 visible elements/),
      seen: seen ?? [],
    });
  });
}
