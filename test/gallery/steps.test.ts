/** The steps beyond typing and clicking, on libraries that others wrote. The `moving` app has a strict CSP. */
import { expect } from "vitest";
import { ONCE, testCases } from "../support/cases.ts";
import { galleryPages, on } from "./gallery.ts";

const button = (name) => `role=button[name="${name}"]`;
const row = (name) => `role=gridcell[name="${name}"]`;
const rank = (list, team) => `#${list} > [title="${team}"]:not(.sortable-fallback)`;
const OURS = "document.querySelectorAll('guide-overlay').length";
const QUOTE = ["quote.pdf", 9];
const TERMS = ["terms.txt", 6];
const leavesNothing = ({ tab }) => expect.poll(() => tab.evaluate(OURS)).toBe(0);

testCases(
  {
    ...on("moving", {
      "a card is dragged to a column": {
        steps: [{ drag: "#card", to: "#awarded" }],
        state: { column: "awarded" },
        after: leavesNothing,
      },
      "a column that takes no card is a failure": {
        ...ONCE,
        steps: [{ drag: "#card", to: "#locked" }],
        fails: "did not move",
        state: { column: "open" },
      },
      "a row is dragged down by HTML5": {
        steps: [{ drag: rank("native", "Finance"), to: rank("native", "Legal ops") }],
        state: { native: ["IT", "Legal ops", "Finance", "Legal"] },
      },
      "a row is dragged up by the pointer": {
        steps: [{ drag: rank("pointer", "Legal"), to: rank("pointer", "Finance") }],
        state: { pointer: ["Legal", "Finance", "IT", "Legal ops"] },
      },
      "files are dropped on a zone": {
        steps: [{ upload: "#dropped", file: ["quote.pdf", "terms.txt"] }],
        state: { dropped: [QUOTE, TERMS] },
      },
      "a file goes to a hidden input": {
        steps: [{ upload: "#browsed-input", file: "quote.pdf" }],
        state: { browsed: [QUOTE] },
      },
      "a file goes to the chooser that a button opens": {
        steps: [{ upload: button("Browse"), file: "terms.txt" }],
        state: { browsed: [TERMS] },
      },
      "something that takes no file is a failure": {
        ...ONCE,
        steps: [{ upload: "h1", file: "quote.pdf" }],
        fails: "takes no drop",
      },
      "the router follows a move inside the app, and its number is read": {
        steps: [
          { goto: "/orders/1042", in_app: true },
          { read: "h1", match: "PO-(\\d+)", save_as: "number" },
          { read: "#card", attribute: "role", save_as: "role" },
        ],
        state: { order: "1042", column: "open" },
        after: async ({ answer, tab }) => {
          expect(answer.result).toEqual({ number: "1042", role: "button" });
          expect(await tab.evaluate("performance.getEntriesByType('navigation')[0].name")).toMatch(/\/moving$/);
        },
      },
      "a spotlight stays, as text, and lets the click that ends it through": {
        steps: [{ spotlight: "#card", caption: "<b>Belts</b> & more" }],
        after: async ({ tab }) => {
          const overlays = "[...document.querySelectorAll('guide-overlay')]";
          expect(await tab.evaluate(`${overlays}.map((each) => each.textContent)`)).toEqual([
            "",
            "<b>Belts</b> & more",
          ]);
          expect(await tab.evaluate(`getComputedStyle(${overlays}[0]).boxShadow`)).toContain("rgba(15, 23, 42");
          await tab.evaluate("document.querySelector('h1').onclick = () => (state.clicked = true)");
          for (const type of ["mousePressed", "mouseReleased"]) {
            await tab.send("Input.dispatchMouseEvent", { type, x: 60, y: 40, button: "left", clickCount: 1 });
          }
          expect(await tab.evaluate(`[${OURS}, state.clicked]`)).toEqual([0, true]);
        },
      },
    }),
    ...on("grid", {
      "a row far down is scrolled to, and then one above it": {
        steps: [
          { read: row("Supplier 180"), scroll_in: "#grid", save_as: "far" },
          { click: row("Supplier 12"), scroll_in: "#grid" },
        ],
        state: { clicked: "Supplier 12" },
        after: ({ answer }) => expect(answer.result).toEqual({ far: "Supplier 180" }),
      },
      "a row that isn't there is a failure": {
        ...ONCE,
        steps: [{ click: row("Supplier 0"), scroll_in: "#grid", timeout_ms: 200 }],
        fails: "was not found",
      },
    }),
    ...on("antd", {
      "files go to Upload's button": {
        steps: [{ upload: "button:has-text('Attach')", file: ["quote.pdf", "terms.txt"] }],
        state: { files: [QUOTE, TERMS] },
      },
      "a kind of file that it doesn't accept is a failure": {
        ...ONCE,
        steps: [{ upload: ".ant-upload-select", file: "logo.png" }],
        fails: "takes only .pdf, .txt",
      },
      "a step that is optional is skipped, and a branch is chosen": {
        steps: [
          { click: ".ant-modal-close", optional: true },
          { if: "role=dialog", steps: [{ fill: "#amount", with: "1" }], else: [{ fill: "#amount", with: "2" }] },
          { fill: "#due", with: '{{ today + 14 | date: "YYYY" }}-03-15' },
          { click: button("Save") },
        ],
        state: { saved: { amount: 2, due: expect.stringMatching(/^20\d\d-03-15$/) } },
      },
    }),
    "antd: what pops up is closed when it blocks a step": {
      path: "/antd?news",
      steps: [{ expect: "role=dialog" }, { select: "#team", with: "IT" }, { click: button("Save") }],
      state: { isNews: false, saved: { team: 1 } },
    },
    "antd: a loop chooses two teams, and a menu far below is scrolled to and opened by a hover": {
      path: "/antd?more",
      steps: [
        { for_each: ["Finance", "IT"], steps: [{ select: "#teams", with: "{{ item }}" }] },
        { scroll: button("More") },
        { hover: button("More") },
        { click: 'role=menuitem[name="Copy"]' },
      ],
      state: { values: { teams: [3, 0, 1] }, chosen: "copy" },
    },
    "mui: a dialog is answered before a change is saved": {
      path: "/mui",
      steps: [
        { click: button("Withdraw"), dialog: "dismiss" },
        { press: "Enter", in: button("Withdraw"), dialog: "accept" },
      ],
      state: { answers: [false, true] },
    },
  },
  async () => ({
    pages: await galleryPages(["moving", "grid", "antd", "mui"], ["moving"]),
    selectors: { WIDGETS: { DISMISS: ".ant-modal-close" } },
    files: { "files/quote.pdf": "%PDF-1.7\n", "files/terms.txt": "Net 30", "files/logo.png": "png" },
  }),
);
