/** Everyday moves on whole component kits, judged by each app's own state. */
import { ONCE, testCases } from "../support/cases.ts";
import { galleryPages, on } from "./gallery.ts";

const id = (name) => `[data-testid="${name}"]`;
const button = (name) => ({ click: `role=button[name="${name}"]` });
const select = (selector, label, more = {}) => ({ select: selector, with: label, ...more });
const fill = (selector, text) => ({ fill: selector, with: text });
const DUE = 'role=group[name="Due"]';

testCases(
  {
    ...on("mui", {
      "text fields": {
        steps: [
          fill(id("title"), "Belts"),
          fill(id("notes"), "One\nTwo"),
          { check: 'role=switch[name="Urgent"]' },
          button("Save"),
        ],
        state: { notes: "One\nTwo", urgent: true, saved: { title: "Belts" } },
      },
      "one select after another": {
        steps: [
          select(id("team"), "Legal"),
          select(id("teams"), "IT"),
          select(id("teams"), "Legal"),
          fill(id("title"), "After"),
        ],
        state: { team: "Legal", teams: ["Legal", "IT"], title: "After" },
      },
      "a select that the app holds to its value": {
        ...ONCE,
        steps: [select(id("fixed"), "Legal", { timeout_ms: 500 })],
        fails: "did not take",
      },
      "tags in an autocomplete": {
        steps: [select(id("tags"), "Legal"), select(id("tags"), "Finance")],
        state: { tags: ["Legal", "Finance"] },
      },
      "an autocomplete that asks its server": { steps: [select("#vendor", "Acme")], state: { vendor: "Acme" } },
      "the same by keys": {
        steps: [fill("#vendor", "Glo"), { press: "ArrowDown" }, { press: "Enter" }],
        state: { vendor: "Globex" },
      },
      "a date named by its group": {
        steps: [fill(DUE, "03/31/2027"), button("Save")],
        state: { saved: { due: "2027-03-31" } },
      },
      "a date named by its input, in ISO": {
        steps: [fill('input[name="due"]', "2028-12-01")],
        state: { due: "2028-12-01" },
      },
      "a date emptied": { ...ONCE, steps: [fill(DUE, "")], state: { due: null } },
      "a date that doesn't exist": { ...ONCE, steps: [fill(DUE, "15/03/2027")], fails: "did not keep the date" },
      "a date and time": {
        ...ONCE,
        steps: [fill('role=group[name="Meeting"]', "2027-03-15 14:30")],
        state: { at: "2027-03-15 14:30" },
      },
      "three pages turned": { steps: [1, 2, 3].map(() => button("Go to next page")), state: { page: 4 } },
      "a select in a dialog": {
        steps: [button("Assign"), select(id("owner"), "Finance"), button("Done"), button("Save")],
        state: { owner: "Finance", isOpen: false, saved: { title: "Old title" } },
      },
    }),
    ...on("antd", {
      "a select with no search": { steps: [select("#team", "Legal")], state: { values: { team: 3 } } },
      "a multiple select": {
        steps: [select("#teams", "Legal"), select("#teams", "IT"), button("Save")],
        state: { saved: { teams: [3, 1] } },
      },
      "a virtual list": { steps: [select("#supplier", "Supplier 120")], state: { values: { supplier: 119 } } },
      "a list that is searched by value": {
        steps: [select("#searched", "Supplier 40")],
        state: { values: { searched: 39 } },
      },
      "an option that isn't there": {
        ...ONCE,
        steps: [select("#team", "Sales", { timeout_ms: 500 })],
        fails: "offers no",
      },
      "a date, then Save": {
        steps: [fill("#due", "2027-03-15"), button("Save")],
        state: { saved: { due: "2027-03-15" } },
      },
      "a date alone": { ...ONCE, steps: [fill("#due", "2027-03-15")], state: { values: { due: "2027-03-15" } } },
      "a date that isn't allowed": {
        ...ONCE,
        steps: [fill("#due", "2031-03-15"), button("Save")],
        fails: "did not keep the text",
      },
      "a number, a code and a box": {
        steps: [fill("#amount", "1200.5"), fill(id("code"), "481516"), { check: "#sealed" }, button("Save")],
        state: { saved: { amount: 1200.5, code: "481516", sealed: true } },
      },
      "a number past its limit": { ...ONCE, steps: [fill("#amount", "9000")], fails: "did not keep the text" },
    }),
    ...on("radix", {
      "two selects": {
        steps: [select("#team", "Legal"), select("#supplier", "Supplier 70")],
        state: { team: "Legal", supplier: "Supplier 70" },
      },
      "a menu, a box and a code": {
        steps: [
          button("Actions"),
          { click: 'role=menuitem[name="Approve"]' },
          { check: "#sealed" },
          fill("#code", "481516"),
        ],
        state: { action: "approve", sealed: true, code: "481516" },
      },
    }),
    ...on("fluent", {
      "a dropdown and a combobox": {
        steps: [select("#team", "Legal"), select("#owner", "IT")],
        state: { team: ["Legal"], owner: ["IT"] },
      },
      "a multiple dropdown": {
        steps: [select("#teams", "Legal"), select("#teams", "IT")],
        state: { teams: ["Legal", "IT"] },
      },
      "text, a switch and a spin button": {
        steps: [fill("#title", "Belts"), { check: "#urgent" }, fill("#count", "12")],
        state: { title: "Belts", urgent: true, count: 12 },
      },
    }),
  },
  async () => ({ pages: await galleryPages(["mui", "antd", "radix", "fluent"]) }),
);
