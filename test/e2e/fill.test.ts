import { expect } from "vitest";
import { ONCE, testCases } from "../support/cases.ts";

const SAVE = `<button id="save" onclick="state.saved = field.value">Save</button>`;
const fill = (text, more = {}) => ({ fill: "#field", with: text, ...more });
const fillAndSave = (text) => [fill(text), { click: "#save" }];
const formatting = (expression) => `<input id="field" oninput="this.value = ${expression}">${SAVE}`;
const boxes = (attributes, script) => `<p id="row">${`<input ${attributes}>`.repeat(6)}</p><script>
  const inputs = [...row.children];
  row.addEventListener("input", ({ target }) => { ${script}; state.code = inputs.map((each) => each.value).join("") });
</script>`;
const ADVANCE = "target.nextElementSibling?.focus()";
const code = [{ fill: "#row input:first-child", with: "481516" }];

testCases(
  {
    "a search that listens for keyup hears the whole text": {
      html: `<input id="field" onkeyup="state.query = this.value">`,
      steps: [fill("Acme")],
      state: { query: "Acme" },
    },
    "an editor with a selection of its own has its text replaced": {
      html: `<textarea id="field"></textarea><pre id="view">old</pre><script>
        let isAllSelected = false;
        field.addEventListener("keydown", (event) => { if (event.ctrlKey && event.key === "a") isAllSelected = true });
        field.addEventListener("input", () => {
          state.text = view.textContent = (isAllSelected ? "" : view.textContent) + field.value;
          field.value = "";
          isAllSelected = false;
        });</script>`,
      steps: [fill("new")],
      state: { text: "new" },
    },
    "an editor that only ever appends is a failure": {
      ...ONCE,
      html: `<textarea id="field" oninput="view.textContent += this.value; this.value = ''"></textarea><pre id="view">old</pre>`,
      steps: [fill("new")],
      fails: "did not keep the text",
    },
    "an editor that closes a typed bracket is given a paste": {
      html: `<textarea id="field"></textarea><div id="view"></div><script>
        let text = "old", isAllSelected = false;
        const put = (added) => {
          state.text = text = (isAllSelected ? "" : text) + added;
          isAllSelected = false;
          view.innerHTML = text.split("\\n").map((line) => "<div class=line>" + line + "</div>").join("");
        };
        field.onkeydown = ({ ctrlKey, key }) => { if (ctrlKey && key === "a") isAllSelected = true };
        field.oninput = () => { put(field.value.replace("{", "{\\n}")); field.value = "" };
        field.onpaste = ({ clipboardData }) => put(clipboardData.getData("text/plain"));</script>`,
      steps: [fill("go {\n}")],
      state: { text: "go {\n}" },
    },
    "a calendar that stays open over Save is closed": {
      ...ONCE,
      html: `<input id="field" onfocus="calendar.hidden = false">${SAVE}<div id="calendar" hidden
        style="position: fixed; inset: 0 0 0 100px"></div><script>onmousedown = () => (calendar.hidden = true)</script>`,
      steps: fillAndSave("2027-03-15"),
      state: { saved: "2027-03-15" },
    },
    "a tag field that listens for the comma key gets it": {
      ...ONCE,
      html: `<input id="field"><p id="tags"></p><script>state.tags = []; field.onkeydown = (event) => {
        if (event.key !== ",") return;
        event.preventDefault();
        state.tags.push((tags.appendChild(document.createElement("b")).textContent = field.value));
        field.value = "" }</script>`,
      steps: [fill("Legal,IT,")],
      state: { tags: ["Legal", "IT"] },
    },
    "rich text keeps its lines, and its form is not submitted": {
      html: `<div id="field" contenteditable style="white-space: pre-wrap"><p>Old</p></div><script>
        state.submits = 0;
        field.onkeydown = (event) => { if (event.key === "Enter" && !event.shiftKey) state.submits++ };
        field.oninput = () => { state.lines = field.innerText.split("\\n").filter(Boolean) };</script>`,
      steps: [fill("Forty laptops.\nBy March.")],
      state: { lines: ["Forty laptops.", "By March."], submits: 0 },
    },
    "a line break doesn't submit a field of one line": {
      html: `<form onsubmit="state.submitted = true; return false"><input id="field" oninput="state.text = this.value"></form>`,
      steps: [fill("a\nb")],
      state: { text: "a b" },
      after: async ({ tab }) => expect(await tab.evaluate("state.submitted")).toBeUndefined(),
    },
    "a code is followed from box to box": {
      html: boxes(
        "",
        `[...target.value].forEach((digit, n) => (inputs[inputs.indexOf(target) + n].value = digit)); ${ADVANCE}`,
      ),
      steps: code,
      state: { code: "481516" },
    },
    "boxes that take one digit each have their old digits replaced": {
      html: boxes('maxlength="1" value="9"', ADVANCE),
      steps: [{ fill: "#row", with: "481 516" }],
      state: { code: "481516" },
    },
    "a code that the app takes and clears at its last digit is typed once": {
      ...ONCE,
      html: boxes(
        'maxlength="1"',
        `${ADVANCE}; if (target === inputs[5]) {
          (state.taken ??= []).push(inputs.map((each) => each.value).join("")); for (const each of inputs) each.value = "" }`,
      ),
      steps: code,
      state: { taken: ["481516"] },
    },
    "a field that keeps only a whole date gets one": {
      html: `<input id="field" oninput="state.due = this.value = /^..\\/..\\/....$/.test(this.value) ? this.value : ''">`,
      steps: [fill("03/15/2027")],
      state: { due: "03/15/2027" },
    },
    "a field that takes only keys gets keys": {
      ...ONCE,
      html: `<input id="field" onbeforeinput="return event.data?.length < 2">${SAVE}`,
      steps: fillAndSave("PO-1234"),
      state: { saved: "PO-1234" },
    },
    "a date that is taken after the field is left is there for Save": {
      html: `<input id="field" value="2027-01-05" onblur="setTimeout(() => (kept = this.value), 50)">
        <button id="save" onclick="state.saved = kept">Save</button><script>var kept = field.value</script>`,
      steps: fillAndSave("2027-03-15"),
      state: { saved: "2027-03-15" },
    },
    "so is any other text": {
      ...ONCE,
      html: `<input id="field" onblur="setTimeout(() => (kept = this.value), 50)">
        <button id="save" onclick="state.saved = kept">Save</button><script>var kept = ""</script>`,
      steps: fillAndSave("Belts"),
      state: { saved: "Belts" },
    },
    "Enter after a date still goes to its field": {
      ...ONCE,
      html: `<form onsubmit="state.saved = field.value; return false"><input id="field"></form>`,
      steps: [fill("2027-03-15"), { press: "Enter" }],
      state: { saved: "2027-03-15" },
    },
    "a date that is thrown away as the field is left is a failure": {
      ...ONCE,
      html: `<input id="field" onblur="this.value = '2027-01-05'">${SAVE}`,
      steps: fillAndSave("2027-03-15"),
      fails: "did not keep the text",
    },
    "text that the app keeps only after a pause in typing is there for Save": {
      ...ONCE,
      html: `<input id="field" oninput="clearTimeout(timer); timer = setTimeout(() => (kept = this.value), 300)">
        <button id="save" onclick="state.saved = kept">Save</button><script>var timer, kept = ""</script>`,
      steps: fillAndSave("Belts"),
      state: { saved: "Belts" },
    },
    "capitals are no failure": {
      html: formatting("this.value.toUpperCase()"),
      steps: fillAndSave("po-77a"),
      state: { saved: "PO-77A" },
    },
    "a tag field may take the text out of its box": {
      html: `<p><span id="tags"></span><input id="field"></p><script>
        state.tags = [];
        field.oninput = () => {
          const pieces = field.value.split(",");
          field.value = pieces.pop();
          for (const piece of pieces) state.tags.push((tags.appendChild(document.createElement("b")).textContent = piece));
        };</script>`,
      steps: [fill("Legal,IT ops,")],
      state: { tags: ["Legal", "IT ops"] },
    },
    ...Object.fromEntries(
      Object.entries({
        "cut short": `<input id="field" maxlength="4">${SAVE}`,
        refused: formatting("''"),
        "run together": formatting("this.value.replaceAll(' ', '')"),
        doubled: formatting("this.value + this.value.slice(-1)"),
        "taken back a moment later": `<input id="field" oninput="setTimeout(() => (this.value = 'old'), 100)">${SAVE}`,
      }).map(([how, html]) => [
        `text that is ${how} fails before Save`,
        {
          ...ONCE,
          html,
          steps: fillAndSave("Forty laptops"),
          fails: "did not keep the text",
          after: async ({ tab, answer }) => {
            expect(await tab.evaluate("state.saved")).toBeUndefined();
            expect(JSON.stringify(answer)).not.toMatch(/fort/i);
          },
        },
      ]),
    ),
    "a field that hands the focus to another after one letter leaves that one alone": {
      html: `<label>Title <input id="field" oninput="other.focus()"></label><label>Other <input id="other"></label>
        <button id="save" onclick="state.saved = [field.value, other.value]">Save</button>`,
      steps: fillAndSave("Belts"),
      state: { saved: ["Belts", ""] },
    },
    "a native date that is none is refused, and the old one kept": {
      ...ONCE,
      html: `<input id="field" type="date" value="2027-01-05">`,
      steps: [fill("15 March")],
      fails: "takes no such value",
      after: async ({ tab }) => expect(await tab.evaluate("field.value")).toBe("2027-01-05"),
    },
    "a number that a mask refuses as keys, and only shows when it is inserted, is a failure": {
      ...ONCE,
      html: `<input id="field" value="5" onkeypress="return false" onblur="this.value = 5">`,
      steps: [fill("1200")],
      fails: "did not keep the text",
    },
    "a date is pasted into a box that takes it in no other way": {
      html: `<input id="field" value="01/05/2027" onbeforeinput="return false"
        onpaste="this.value = event.clipboardData.getData('text')">${SAVE}`,
      steps: fillAndSave("03/15/2027"),
      state: { saved: "03/15/2027" },
    },
    "a date that is refused only as its calendar closes is a failure": {
      ...ONCE,
      html: `<input id="field" role="combobox" aria-haspopup="dialog" oninput="this.ariaExpanded = 'true'">
        <script>onclick = () => Object.assign(field, { ariaExpanded: "false", ariaInvalid: "true" })</script>`,
      steps: [fill("2027-03-15")],
      fails: "marks it as not valid",
    },
    "a date in another form than the field's own is warned of": {
      html: `<input id="field" value="01/05/2027">`,
      steps: [fill("2027-03-15")],
      warns: "had a date in another form",
    },
    "inside a frame of another site, it is typed, checked and saved": {
      html: `<div style="height: 150vh"></div><iframe id="frame" style="border: 9px solid; padding: 20px"></iframe><script>
        frame.src = "http://other.localhost:" + location.port + "/inner"; onmessage = ({ data }) => (state.saved = data)</script>`,
      steps: [fill("Acme", { frame: "#frame" }), { click: "#save", frame: "#frame" }],
      state: { saved: "Acme" },
    },
    "and text that is lost there is a failure": {
      ...ONCE,
      html: `<iframe id="frame"></iframe><script>frame.src = "http://other.localhost:" + location.port + "/inner"</script>`,
      steps: [fill("Acme and Sons", { frame: "#frame" })],
      fails: "did not keep the text",
    },
  },
  {
    pages: {
      "/inner": `<input id="field" maxlength="6" onkeyup="heard = this.value">
        <button id="save" onclick="parent.postMessage(heard, '*')">Save</button>`,
    },
  },
);
