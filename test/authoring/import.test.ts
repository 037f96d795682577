import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { change, click, navigate, recordingNamed, runImport, TENANT } from "../fixtures/import.ts";
import { writeFiles } from "../support/files.ts";
import { guide } from "../support/guide.ts";

const SIMPLE = [navigate(`${TENANT}/intake/new`), change("Größe 0123", "aria/Title"), click("aria/Next", "button")];

test("it writes a readable step file and strings that pass `guide check`", async () => {
  const run = await runImport(SIMPLE, { id: "new-request" });
  expect(run.actionText).toMatch(/^# yaml-language-server: \$schema=\.\.\/schemas\/action\.json\n/);
  expect(run.stringsText).toMatch(/^# yaml-language-server: \$schema=\.\.\/schemas\/strings\.json\n.*\nversion: 1\n/);
  expect(run.action).toEqual({
    version: 1,
    description: "A demo",
    steps: [
      { goto: "NEW_REQUEST.INTAKE_NEW_PAGE" },
      { fill: "NEW_REQUEST.TITLE_FIELD", with: "{{ texts.NEW_REQUEST.TITLE }}" },
      { click: "NEW_REQUEST.NEXT_BUTTON" },
    ],
  });
  const check = await guide(["check", "--json", "--config", run.config]);
  expect(check.stderr).not.toContain("Nothing uses");
  expect(JSON.parse(check.stdout).strings.texts.NEW_REQUEST).toEqual({ TITLE: "Größe 0123" });
});

test("--json gives the files and the notes", async () => {
  const run = await runImport([...SIMPLE, { type: "close" }], { args: ["--json"] });
  expect(JSON.parse(run.stdout)).toEqual({
    id: "demo",
    domain: "DEMO",
    files: [join(run.config, "actions", "demo.yaml"), join(run.config, "strings", "demo.yaml")],
    steps: 3,
    notes: [{ step: 4, message: expect.stringContaining("closes the tab") }],
  });
});

test.for([
  ["intake", "INTAKE_2"],
  ["my.flow", "MY_FLOW_2"],
  ["請求", "RECORDING"],
])("the id %s gets the free domain %s", async ([id, domain]) => {
  const files = { "strings.yaml": { texts: { MY_FLOW: { A: "a" } } } };
  expect(JSON.parse((await runImport(SIMPLE, { id, files, args: ["--json"] })).stdout).domain).toBe(domain);
});

test.for(["actions/demo.yaml", "strings/demo.yml"])("%s is replaced only with --force", async (name) => {
  const refused = await runImport(SIMPLE, { files: { [name]: "mine: [" } });
  expect(refused).toMatchObject({ code: 1, stderr: expect.stringContaining("--force") });
  expect(readFileSync(join(refused.config, name), "utf8")).toBe("mine: [");
  expect((await runImport(SIMPLE, { config: refused.config, args: ["--force"] })).code).toBe(0);
  expect((await guide(["check", "--config", refused.config])).code).toBe(0);
});

test("a built-in action is replaced only with --force", async () => {
  const id = "fill-intake-basic";
  expect(await runImport(SIMPLE, { id })).toMatchObject({ code: 1, actionText: undefined });
  expect((await runImport(SIMPLE, { id, args: ["--force"] })).steps).toHaveLength(3);
});

test("importing again keeps the domain, and is refused if it would break another step file", async () => {
  const { config, stringsText } = await runImport(SIMPLE);
  writeFiles(config, { "actions/other.yaml": { steps: [{ run: "demo" }, { click: "DEMO.NEXT_BUTTON" }] } });
  expect(await runImport(SIMPLE, { config, args: ["--force"] })).toMatchObject({ code: 0, stringsText });
  const broken = await runImport([click("#save")], { config, args: ["--force"] });
  expect(broken).toMatchObject({ code: 1, stringsText });
  expect(broken.stderr).toContain(join(config, "actions", "other.yaml:3"));
});

test("where one file can't be written, neither is", async () => {
  const run = await runImport(SIMPLE, { files: { strings: "a file where the folder belongs" } });
  expect(run).toMatchObject({ code: 1, stderr: expect.stringContaining("can't be written to") });
  expect(readdirSync(join(run.config, "actions"))).toEqual([]);
});

test("an id that isn't a plain name is wrong usage", async () => {
  expect(await runImport(SIMPLE, { id: "../demo" })).toMatchObject({ code: 2, actionText: undefined });
});

test.for([
  ["", /flow\.json: The file is empty/],
  ['{"steps": [{"value": hunter2}]}', /Not valid JSON/],
  ['{\n"steps": [],\n"hunter2" 1}', /flow\.json:3: Not valid JSON/],
  ['{"name": "hunter2"}', /is not a recording\. steps: Required/],
  ['{"steps": [{"type": "close"}, {"type": "change", "value": "hunter2"}]}', /Step 2: selectors: Required/],
  ['{"steps": ["hunter2"]}', /Step 1: It has no type/],
  ['{"steps": [{"type": "navigate", "url": "https://other.example/hunter2"}]}', /Step 1: .*\n.*raindrop_base_url/],
  [Buffer.from('{"title": "Größe hunter2", "steps": []}', "latin1"), /Save it again as UTF-8/],
])("bad input %# names its cause, quotes nothing and writes nothing", async ([content, message]) => {
  const run = await runImport(content);
  expect(run).toMatchObject({ code: 1, stderr: expect.stringMatching(message) });
  expect(run.everything).not.toContain("hunter2");
  expect(readdirSync(run.config).sort()).toEqual(["hosts.yaml", "settings.yaml"]);
});

test("a recording past either limit is refused, and one at the limit is imported whole", async () => {
  const heavy = await runImport({ title: "x".repeat(5 * 2 ** 20), steps: [] });
  expect(heavy).toMatchObject({ code: 1, stderr: expect.stringContaining("over 5 MB"), actionText: undefined });
  const steps = Array.from({ length: 5_000 }, (_, index) => click(`button.b${index % 50}`));
  expect((await runImport([...steps, click("#a")])).stderr).toContain("has 5001 steps, and the limit is 5000");
  expect((await runImport(steps)).steps).toHaveLength(5_000);
});

test("a BOM, UTF-16, CRLF and decomposed accents change nothing", async () => {
  const text = JSON.stringify(recordingNamed("order-form"), null, 2);
  const { actionText, stringsText } = await runImport(text);
  expect(stringsText).toContain("“né”");
  const windows = `\uFEFF${text.replaceAll("\n", "\r\n")}`;
  for (const variant of [windows, Buffer.from(windows, "utf16le"), text.normalize("NFD")]) {
    expect(await runImport(variant)).toMatchObject({ code: 0, actionText, stringsText });
  }
});

test("a recording that another tool rewrote, with nulls and capitals, is still read", async () => {
  const run = await runImport({ title: null, steps: [{ ...click("#a"), target: " Main", frame: null }] });
  expect(run.action).toEqual({ version: 1, description: "demo", steps: [{ click: "DEMO.A", at: { x: 4, y: 4 } }] });
});

test("typed text reaches the configuration as it was typed", async () => {
  const typed = ["0123", "no", "1.10", "null", "", " a, b ", "one\r\ntwo\n", "{{ params.id }}", "[a=b]", "# x: 'y'"];
  const { config } = await runImport(typed.map((value, index) => change(value, `#field-${index}`)));
  const check = await guide(["check", "--json", "--config", config]);
  expect(Object.values(JSON.parse(check.stdout).strings.texts.DEMO)).toEqual(typed);
});
