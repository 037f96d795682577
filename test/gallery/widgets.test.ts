/** Everyday moves on libraries of one widget, judged by each app's own state. */
import { ONCE, testCases } from "../support/cases.ts";
import { galleryPages, on } from "./gallery.ts";

const select = (selector, label) => ({ select: selector, with: label });
const fill = (selector, text) => ({ fill: selector, with: text });
const cell = (row, column) => `[row-index="${row}"] [col-id="${column}"]`;
const JSON_TEXT = '{"supplier":"Müller {GmbH}","tons":500,"unit":"t"}';
const CODE = 'if (total > 10) {\n  approve("PO-7");\n}';

testCases(
  {
    ...on("react-select", {
      "with and without search": {
        steps: [select("#team", "Legal"), select("#plain", "IT")],
        state: { team: ["Legal"], plain: ["IT"] },
      },
      "several, one of them chosen already": {
        steps: [select("#teams", "Legal"), select("#teams", "IT")],
        state: { teams: ["Finance", "Legal", "IT"] },
      },
      "options from a server": { steps: [select("#vendor", "Acme")], state: { vendor: ["Acme"] } },
      "the same by keys": { steps: [fill("#vendor", "Glo"), { press: "Enter" }], state: { vendor: ["Globex"] } },
    }),
    ...on("grid", {
      "a cell edited": {
        steps: [{ double_click: cell(1, "amount") }, fill(cell(1, "amount"), "250"), { press: "Enter" }],
        state: { edited: { name: "Supplier 2", amount: 250 } },
      },
      "a cell's select": {
        steps: [{ double_click: cell(2, "team") }, select(`${cell(2, "team")} [role=combobox]`, "Legal")],
        state: { edited: { name: "Supplier 3", team: "Legal" } },
      },
      "the first row after a filter": {
        steps: [fill('role=textbox[name="Name Filter Input"]', "Supplier 250"), { click: cell(0, "name") }],
        state: { clicked: "Supplier 250" },
      },
    }),
    ...on("editors", {
      masks: {
        steps: [fill("#phone", "555 123 4567"), fill("#amount", "48200.5"), fill("#date", "03152027")],
        state: { phone: "5551234567", amount: "48200.5", date: "03152027" },
      },
      "a mask that drops digits": {
        ...ONCE,
        steps: [fill("#phone", "555 123 4567 89")],
        fails: "did not keep the text",
      },
      "a date that a mask garbles": { ...ONCE, steps: [fill("#date", "2027-03-15")], fails: "did not keep the text" },
      Quill: { steps: [fill("#rich", "Forty laptops.\nBy March.")], state: { rich: "Forty laptops.\nBy March.\n" } },
      "Quill, where typing would start a list": {
        steps: [fill("#rich", "- One\n- Two")],
        state: { rich: "- One\n- Two\n" },
      },
      "CodeMirror, over a long document": { steps: [fill("#code", CODE)], state: { code: CODE } },
      "CodeMirror, where typing would close a bracket twice": {
        steps: [fill("#code", JSON_TEXT)],
        state: { code: JSON_TEXT },
      },
      "both emptied": { ...ONCE, steps: [fill("#rich", ""), fill(".cm-content", "")], state: { rich: "\n", code: "" } },
    }),
    ...on("shoelace", {
      "selects whose options are slotted": {
        steps: [select("#team", "Legal"), select("#teams", "Legal"), select("#teams", "Finance")],
        state: { team: "3", teams: ["0", "3"] },
      },
      "a field and a box in shadow roots": {
        ...ONCE,
        steps: [fill("#title", "Belts"), { check: "#sealed" }],
        state: { title: "Belts", sealed: true },
      },
    }),
    ...on("add-ons", {
      "Slim Select, with a tag's remove button in the middle of its box": {
        steps: [select("#teams", "Legal"), select("#teams", "Finance"), select("#teams", "IT")],
        state: { teams: ["Finance", "IT", "Legal"] },
      },
      "Choices, which shows its choice as a list": {
        ...ONCE,
        steps: [select("#team", "Legal")],
        state: { team: "Legal" },
      },
      "AutoNumeric, which hears only keys": {
        steps: [fill("#amount", "1200.5"), { click: "text=Save" }],
        state: { amount: 1200.5 },
      },
    }),
  },
  async () => ({ pages: await galleryPages(["react-select", "grid", "editors", "shoelace", "add-ons"]) }),
);
