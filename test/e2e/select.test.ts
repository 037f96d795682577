import { expect } from "vitest";
import { ONCE, testCases } from "../support/cases.ts";

const choose = (label, more = {}) => [{ select: "#box", with: label, ...more }];
const options = (...labels) => labels.map((label) => `<li role="option">${label}</li>`).join("");
const TAKE = "state.team = box.value = box.textContent = event.target.textContent; this.hidden = true";
const list = (onclick = TAKE, items = options("IT", "Legal")) =>
  `<ul id="list" role="listbox" hidden onclick="${onclick}">${items}</ul>`;
const BUTTON = `<button id="box" role="combobox" aria-controls="list" onclick="document.all.list.hidden = false">Team</button>`;
const SILENT = "state.team = event.target.textContent; this.hidden = true";
const quickly = { timeout_ms: 300 };

testCases({
  "it uses the box's own list, not another that is showing": {
    html: `${BUTTON}${list()}<select multiple onchange="state.other = this.value"><option>IT<option>Legal</select>
      <ul role="listbox" onclick="state.other = 1">${options("Legal")}</ul>`,
    steps: choose("Legal"),
    state: { team: "Legal" },
    after: async ({ tab }) => expect(await tab.evaluate("state.other")).toBeUndefined(),
  },
  "with no aria-controls, its own is the one that opens": {
    ...ONCE,
    html: `<ul role="listbox" onclick="state.team = 'wrong'">${options("Legal")}</ul>
      ${BUTTON.replace('aria-controls="list"', "")}${list()}`,
    steps: choose("Legal"),
    state: { team: "Legal" },
  },
  "it waits for a read-only box's list": {
    html: `<input id="box" role="combobox" readonly aria-controls="list"
      onclick="setTimeout(() => (document.all.list.hidden = false), 400)">${list()}`,
    steps: choose("Legal"),
    state: { team: "Legal" },
  },
  "it doesn't type into a box whose list is on its way": {
    ...ONCE,
    html: `<input id="box" role="combobox" aria-controls="list" oninput="state.team = 'typed'; list.remove()"
      onclick="setTimeout(() => (document.all.list.hidden = false), 600)">${list()}`,
    steps: choose("Legal"),
    state: { team: "Legal" },
  },
  "it finds options that have no role": {
    html: `<input id="box" role="combobox" aria-controls="list" onclick="popup.hidden = false"><p>Legal</p>
      <div id="popup" hidden><div id="list" role="listbox" style="height: 0; width: 0; overflow: hidden">
        <div role="option" aria-label="Legal">7</div></div><div onclick="${TAKE}; popup.hidden = true">Legal</div></div>`,
    steps: choose("Legal"),
    state: { team: "Legal" },
  },
  "it leaves a chosen option chosen": {
    html: `<button id="box" role="combobox" onclick="document.all.list.hidden = false">Teams</button>
      <ul id="list" role="listbox" aria-multiselectable="true" hidden>
        <li role="option" aria-selected="false">IT</li><li role="option" aria-selected="true">Legal</li></ul><script>
      const note = () => (state.chosen = [...list.querySelectorAll("[aria-selected=true]")].map((each) => each.textContent));
      list.onclick = ({ target }) => { target.ariaSelected = String(target.ariaSelected === "false"); note() };
      onkeydown = ({ key }) => { if (key === "Escape") list.hidden = true };
      note();</script>`,
    steps: [...choose("Legal"), ...choose("IT"), ...choose("IT")],
    state: { chosen: ["IT", "Legal"] },
    after: async ({ tab }) => expect(await tab.evaluate("list.hidden")).toBe(true),
  },
  "it doesn't click an input's chosen option, which would undo it": {
    ...ONCE,
    html: `<input id="box" role="combobox" readonly value="Legal" aria-controls="list" onclick="document.all.list.hidden = false"
      onkeydown="document.all.list.hidden = true">${list("box.value = ''", '<li role="option" aria-selected="true">Legal</li>')}`,
    steps: choose("Legal"),
    after: async ({ tab }) => expect(await tab.evaluate("box.value")).toBe("Legal"),
  },
  "it types where options come only for typing, and late": {
    html: `<input id="box" role="combobox" aria-controls="list">${list(TAKE, "")}<script>
      box.oninput = () => { clearTimeout(box.timer); box.timer = setTimeout(() => {
        list.innerHTML = '${options("<b>Legal</b> ops", "<b>Legal</b>")}'; list.hidden = false }, 300) }</script>`,
    steps: choose("Legal"),
    state: { team: "Legal" },
  },
  "it scrolls a list that draws only what is in view": {
    ...ONCE,
    html: `${BUTTON}<div id="list" role="listbox" hidden style="height: 200px; overflow: auto; position: relative" onclick="${TAKE}"></div>
      <script>(list.onscroll = () => { const first = Math.floor(list.scrollTop / 20);
        list.innerHTML = '<div style="height: 4000px"></div>' + Array.from({ length: 11 }, (_, n) => Math.min(first + n, 199))
          .filter((n, at, all) => all.indexOf(n) === at)
          .map((n) => '<div role="option" style="position: absolute; top: ' + n * 20 + 'px">Team ' + n + "</div>").join("") })()</script>`,
    steps: choose("Team 150"),
    state: { team: "Team 150" },
  },
  "a longer option is not taken for a missing one": {
    ...ONCE,
    html: BUTTON + list(TAKE, options("<b>Legal</b> ops", "Paralegal")),
    steps: choose("Legal", quickly),
    fails: 'offers no "Legal"',
  },
  "a choice that the app ignores is a failure": {
    ...ONCE,
    html: BUTTON + list(""),
    steps: choose("Legal", quickly),
    fails: 'did not take "Legal"',
  },
  "so is one that leaves the box on another option": {
    ...ONCE,
    html: BUTTON.replace("Team", "IT") + list("this.hidden = true"),
    steps: choose("Legal", quickly),
    fails: 'did not take "Legal"',
  },
  "a box that shows no choice at all is worth a warning": {
    ...ONCE,
    html: BUTTON + list(SILENT),
    steps: choose("Legal"),
    state: { team: "Legal" },
    warns: "shows no choice",
  },
  "a native select waits for its options, and keeps the others of a multiple choice": {
    ...ONCE,
    html: `<select id="box" multiple onchange="state.chosen = [...this.selectedOptions].map(({ label }) => label)">
      <option selected>IT</select><script>setTimeout(() => box.add(new Option("Legal")), 600)</script>`,
    steps: choose("Legal"),
    state: { chosen: ["IT", "Legal"] },
  },
  "a native select that the app sets back is a failure": {
    ...ONCE,
    html: `<select id="box" onchange="setTimeout(() => (this.value = 'IT'), 50)"><option>IT<option>Legal</select>`,
    steps: choose("Legal"),
    fails: "changed it back",
  },
  "a wrapper's hidden native select is passed over for the box that is drawn": {
    ...ONCE,
    html: `<p id="box"><input readonly aria-haspopup="listbox" style="width: 1px"><select tabindex="-1"><option>IT</select>
      <span id="value">IT</span><button aria-haspopup="listbox" aria-expanded="false" onclick="document.all.list.hidden = false">v</button></p>
      ${list(`value.textContent = event.target.textContent; ${SILENT}`.replace("value.", "document.all.value."))}`,
    steps: choose("Legal"),
    state: { team: "Legal" },
  },
  "a box is opened by its own search field, where that lies over it": {
    ...ONCE,
    html: `<div style="position: relative"><div id="box" role="combobox" aria-controls="list">Team</div>
      <input style="position: absolute; inset: 0" onclick="document.all.list.hidden = false"></div>${list()}`,
    steps: choose("Legal"),
    state: { team: "Legal" },
  },
  "a box whose input has no size and no role is opened by what is drawn round it": {
    ...ONCE,
    html: `<div id="box"><span onclick="document.all.list.hidden = false"><input readonly style="width: 0; padding: 0; border: 0">
      <b id="shown">Team</b></span></div>${list(`shown.textContent = event.target.textContent; ${SILENT}`)}`,
    steps: choose("Legal"),
    state: { team: "Legal" },
  },
  ...Object.fromEntries(
    Object.entries({ "a live region": 'aria-live="polite"', "a part that it controls": 'id="value"' }).map(
      ([title, attribute]) => [
        `a box may show its choice in ${title}`,
        {
          ...ONCE,
          html: `<button id="box" role="combobox" aria-controls="value list" onclick="document.all.list.hidden = false"
            onkeydown="document.all.list.hidden = true"><span ${attribute}>Legal</span></button>
            ${list("state.clicks++", '<li role="option" aria-selected="true">Legal</li>')}<script>state.clicks = 0</script>`,
          steps: choose("Legal", quickly),
          state: { clicks: 0 },
        },
      ],
    ),
  ),
  "an option that only opening the box brought up is not taken for its choice": {
    ...ONCE,
    html: `<div id="box" onclick="menu.hidden = false">Team <div id="menu" hidden onclick="state.team = 'clicked'">Legal</div></div>`,
    steps: choose("Legal", quickly),
    fails: 'offers no "Legal"',
  },
  "a list that closes by itself is opened again": {
    html: `${BUTTON}${list()}<script>
      document.all.list.addEventListener("pointerover", () => (document.all.list.hidden = true), { once: true })</script>`,
    steps: choose("Legal"),
    state: { team: "Legal" },
  },
  "it works inside a frame": {
    html: `<iframe id="frame" srcdoc='<script>var state = parent.state</script>${BUTTON}${list()}'></iframe>`,
    steps: choose("Legal", { frame: "#frame" }),
    state: { team: "Legal" },
  },
});
