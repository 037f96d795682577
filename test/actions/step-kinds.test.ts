/** The checker and the runner, against a page that only notes what it is asked. The gallery tries the real moves. */
import { symlinkSync, truncateSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { createRegistry } from "../../actions/registry.ts";
import { needsOf } from "../../actions/steps/needs.ts";
import { load } from "../../cli/load.ts";
import { LIMITS } from "../../core/limits.ts";
import { runValues } from "../../core/run-values.ts";
import { filesFor } from "../../functions/provisions.ts";
import { createStrings } from "../../strings/index.ts";
import { tempFolder } from "../support/files.ts";

const BASE = {
  "settings.yaml": { raindrop_base_url: "https://tenant.example" },
  "hosts.yaml": { desktop: {} },
  "strings.yaml": { selectors: { T: { A: "#a", B: "#b", GONE: "#gone", DAY: "text={today}" } } },
  "files/a.pdf": "A",
  "files/more/b.pdf": "B",
  "files/.DS_Store": "",
};
const folderWith = (steps, more = {}, params = {}) =>
  tempFolder(onTestFinished, { ...BASE, "actions/a.yaml": { steps, params }, ...more });
const configOf = (...args) => load(folderWith(...args), {}).config;

function errorIn(folder) {
  try {
    return `No error in ${Object.keys(load(folder, {}).config.step_files)}`;
  } catch (error) {
    return error.message.replaceAll(join(folder, "/"), "").replaceAll("\\", "/");
  }
}

/** T.GONE is never showing, and every element reads as its own name. */
async function run(steps) {
  const { step_files, strings } = configOf(steps);
  const calls = [];
  const answers = { isShowing: ({ name }) => name !== "T.GONE", capture: ({ name }) => (name === "T.B" ? "" : name) };
  const move =
    (_page, name) =>
    async (...args) => {
      calls.push([name, ...args]);
      return answers[name]?.(...args);
    };
  const result = await createRegistry(step_files)
    .find("a")
    .browser({
      page: new Proxy({}, { get: move }),
      params: {},
      input: {},
      strings: createStrings(strings, runValues({ at: Date.parse("2030-01-02") })),
      files: { "a.pdf": { name: "a.pdf", path: "/cache/a.pdf" } },
    });
  return { calls, result, typed: calls.flatMap(([name, , text]) => (name === "fill" ? text : [])) };
}
const type = (text) => ({ fill: "T.A", with: text });

test("each new key reaches its move", async () => {
  const { calls } = await run([
    { goto: "INTAKE.DASHBOARD", in_app: true },
    { click: "T.A", dialog: "Accept" },
    { press: "Enter", dialog: "dismiss" },
    { drag: "T.A", to: "T.DAY", scroll_in: "T.B", frame: "T.GONE" },
    { upload: "T.A", file: "a.pdf" },
    { read: "T.A", save_as: "x", match: "#(\\p{L}+)", attribute: "href" },
    { spotlight: "T.A", caption: "<b>{{ x }}" },
  ]);
  const [a, frames] = [{ name: "T.A" }, [{ name: "T.GONE" }]];
  expect(calls).toMatchObject([
    ["goto", { value: "/intake" }, { inApp: true }],
    ["click", a, { dialog: "accept" }],
    ["press", "Enter", undefined, { dialog: "dismiss" }],
    [
      "drag",
      { ...a, frames, scrollIn: { name: "T.B" } },
      { alternatives: ['text="2030-01-02"'], frames, scrollIn: undefined },
    ],
    ["upload", a, [{ path: "/cache/a.pdf" }]],
    ["capture", a, { attribute: "href", match: /#(\p{L}+)/u }],
    ["spotlight", a, "<b>T.A"],
  ]);
});

test("one branch runs, and what it saves outlasts it, unlike a loop's", async () => {
  const { typed, result } = await run([
    { if: "T.GONE", steps: [type("no")], else: [{ if: "T.A", steps: [{ read: "T.A", save_as: "x" }] }] },
    { read: "T.GONE", save_as: "x", optional: true },
    { read: "T.GONE", save_as: "never", optional: true },
    { read: "T.B", save_as: "blank", optional: true },
    { for_each: [1], steps: [{ read: "T.A", save_as: "round" }, type("{{ round }}")] },
    type("{{ x }}[{{ blank }}]"),
  ]);
  expect(typed).toEqual(["T.A", "T.A[]"]);
  expect(result).toStrictEqual({ x: "T.A", blank: "" });
});

test("a value whose step was skipped fails its user, even if it is named as a date is", async () => {
  const skipped = { if: "T.GONE", steps: [{ read: "T.A", save_as: "today" }] };
  await expect(run([skipped, { if: "T.GONE", else: [{ pause: 0 }, type("{{ today }}")] }])).rejects.toMatchObject({
    message: expect.stringContaining("was not skipped"),
    details: { step_number: "2.else.2" },
  });
});

test.for([
  [[{ if: "T.A", steps: [{ goto: "INTAKE.DASHBOARD" }] }], undefined],
  [[{ click: "T.GONE", optional: true }, { goto: "INTAKE.DASHBOARD" }], undefined],
  [[{ click: "T.GONE", optional: true }, { click: "T.A" }], "T.A"],
  [[{ click: "T.A", scroll_in: "T.B" }], "T.B"],
])("%j needs a tab, and on it %s", ([steps, firstElement]) => {
  const action = createRegistry(configOf(steps).step_files).find("a");
  expect([action.navigates, action.firstElement]).toEqual([false, firstElement]);
});

test.for([
  [
    [type("{{ unique }}"), { click: "T.DAY" }],
    ["today", "unique"],
  ],
  [[{ click: "T.DAY", values: { today: "mine" } }], []],
  [[{ for_each: [1], as: "now", steps: [type("{{ now }}")] }], []],
  [[{ run: "prepare-demo-data", save_as: "today" }, { click: "T.DAY" }], []],
  [[{ for_each: ["2030-01-01"], steps: [type('{{ item | date: "M" }}')] }], ["now"]],
])("%j needs the run's %j", ([steps, expected]) => {
  const { step_files, strings } = configOf(steps);
  expect(needsOf("a", step_files, strings).runValues).toEqual(expected);
});

test.for([
  [[{ pause: 1 }, { swipe: "T.A" }], /^actions\/a.yaml:3: step 2: Unknown step "swipe". The choices are graphql, /],
  [[{ to: "T.B", darg: "T.A" }], /step 1: Unknown step "darg". Did you mean "drag"\?$/],
  [[{ click: "T.A", kinds: 1 }], /:3: step 1, kinds: Unknown key "kinds". The choices are (?!.*kind)/],
  [[{ if: "T.A", else: [{ pause: 1 }, { drag: "T.A", to: "T.NOWHERE" }] }], /:6: step 1.else.2, to: Unknown name/],
  [[{ if: "T.A" }], /step 1: It has nothing to run/],
  [[{ if: "T.A", steps: [{ run: "prepare-demo-data" }] }], /step 1: GraphQL work .* out of any `if`/],
  [[{ if: "T.A", steps: [{ read: "T.A", save_as: "x" }], else: [type("{{ x }}")] }], /1.else.1, with: Unknown value/],
  [[{ if: "T.A", else: [{ run: "a" }] }], /A cycle/],
  [[{ read: "T.A" }], /save_as: Required/],
  [[{ read: "T.A", save_as: "params" }], /is taken/],
  [[{ read: "T.A", save_as: "x", match: "(a" }], /:4: step 1, match: Not a valid pattern \(Unterminated group\)/],
  [[{ read: "T.A", save_as: "x", match: "{{ unique }}" }], /can't hold a template/],
  [[{ press: "Enter", optional: true }], /optional: This is about an element/],
  [[{ click: "T.A", dialog: "ok" }], /dialog: Must be one of: accept, dismiss/],
  [[{ click: "T.A", scroll_in: "T.NOWHERE" }], /scroll_in: Unknown name/],
  [[type('{{ today | date: "dd/mm/yyyy" }}')], /"dd" is no part of a date format/],
  [[type('{{ today | date: "DD/mm/YYYY" }}')], /The month is MM/],
  [[type("{{ today + days }}")], /Unknown value "days"/],
  [[type("{{ tody }}")], /Did you mean "today"/],
  [
    [{ upload: "T.A", file: "b.docx" }],
    /:3: step 1, file: Unknown file "b.docx". The choices are a.pdf, more\/b.pdf\./,
  ],
  [[{ upload: "T.A", file: [] }], /No file is named/],
  [[{ upload: "T.A", file: ["a.pdf", "../settings.yaml"] }], /must be inside files\//],
  [[{ upload: "T.A", file: "../{{ unique }}" }], /must be inside files\//],
  [
    [{ for_each: ["a", "c"], steps: [{ upload: "T.A", file: "{{ item }}.pdf" }] }],
    /step 1.1, file: Unknown file "c.pdf"/,
  ],
])("%j is refused with %s", ([steps, message]) => {
  expect(errorIn(folderWith(steps))).toMatch(message);
});

test("a bad zone, a bad date in a selector and an option that is no file are refused", () => {
  const pause = [{ pause: 1 }];
  const settings = { ...BASE["settings.yaml"], time_zone: "Chicago" };
  expect(errorIn(folderWith(pause, { "settings.yaml": settings }))).toMatch(/^settings.yaml:2: time_zone: Give/);
  const strings = { selectors: { U: { A: "text={{ today + }}" } } };
  expect(errorIn(folderWith(pause, { "strings/u.yaml": strings }))).toMatch(/^strings\/u.yaml:3: .*Bad template/);
  const choosing = [{ upload: "T.A", file: "{{ params.f }}" }];
  expect(errorIn(folderWith(choosing, {}, { f: { options: ["a.pdf", "z.pdf"] } }))).toMatch(/Unknown file "z.pdf"/);
});

test("files/ takes nothing past the limit, and nothing from outside", () => {
  const withLink = (target, name) => {
    const folder = folderWith([{ pause: 1 }], { "files-too/c.pdf": "C" });
    symlinkSync(join(folder, target), join(folder, "files", name));
    return errorIn(folder);
  };
  expect(withLink("files/a.pdf", "same.pdf")).toMatch(/^No error/);
  expect(withLink("files-too/c.pdf", "c.pdf")).toMatch(/^files\/c.pdf: This is a link that leaves files\//);
  expect(withLink(".", "up")).toMatch(/^files\/up: This is a link that leaves/);
  expect(withLink("missing", "dead")).toMatch(/^files\/dead: This can't be read/);
  const linked = tempFolder(onTestFinished, { "settings.yaml": BASE["settings.yaml"], "hosts.yaml": { a: {} } });
  symlinkSync(tempFolder(onTestFinished, { "x.pdf": "X" }), join(linked, "files"));
  expect(errorIn(linked)).toMatch(/^files: This is a link that leaves/);

  const folder = folderWith([{ pause: 1 }]);
  truncateSync(join(folder, "files/a.pdf"), LIMITS.fileBytes);
  expect(errorIn(folder)).toMatch(/^No error/);
  truncateSync(join(folder, "files/a.pdf"), LIMITS.fileBytes + 1);
  expect(errorIn(folder)).toMatch(/^files\/a.pdf: This file is too large.*25 MB/);
});

test("a param chooses among the files, through loops and other step files, and can name no other", () => {
  const inner = {
    params: { names: { type: "list" }, id: {} },
    steps: [{ for_each: "{{ params.names }}", steps: [{ upload: "T.A", file: "{{ item }}" }] }],
  };
  const found = {
    steps: [
      { read: "T.A", save_as: "x" },
      { upload: "T.A", file: "{{ x }}" },
    ],
  };
  const steps = [
    { read: "T.A", save_as: "id" },
    { run: "inner", params: { names: "{{ params.f }}", id: "{{ id }}" } },
  ];
  const config = configOf(steps, { "actions/inner.yaml": inner, "actions/found.yaml": found }, { f: {} });
  expect(Object.keys(filesFor(config, "a", { f: "more/b.pdf" }))).toEqual(["more/b.pdf"]);
  expect(Object.keys(filesFor(config, "found", {}))).toEqual(["a.pdf", "more/b.pdf"]);
  for (const f of [
    "../settings.yaml",
    "/a.pdf",
    "more/../a.pdf",
    "..\\a.pdf",
    ".DS_Store",
    "constructor",
    "a.pdf, z",
  ]) {
    expect(() => filesFor(config, "a", { f }), f).toThrow("Nothing ran");
  }
});
