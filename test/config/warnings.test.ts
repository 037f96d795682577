import { expect, onTestFinished, test } from "vitest";
import { load } from "../../cli/load.ts";
import { BASICS } from "../fixtures/import.ts";
import { tempFolder } from "../support/files.ts";

const loadWith = (strings) => load(tempFolder(onTestFinished, { ...BASICS, "strings.yaml": strings }), {});

test("a list that falls back to a position gets a note, and keeps its meaning", () => {
  const MINE = {
    CSS: ["#save", "li:nth-of-type(2) > a"],
    XPATH: ['role=link[name="Toner"]', "text=Toner", "xpath=//ul/li[2]/a"],
    NTH: ["#save", "button >> nth=0"],
    NAMES: ['text="Line [2]"', "[title=':nth-child(2)']"],
    ALL_POSITIONS: ["li:first-child", "xpath=//li[1]"],
    POSITION_FIRST: ["li:last-child", "#save"],
  };
  const { notes, config } = loadWith({ selectors: { MINE } });
  const warned = notes.flatMap(
    (note) => /strings.yaml:\d+: MINE.(\w+) falls back.* (\d),/.exec(note)?.slice(1).join() ?? [],
  );
  expect(warned).toEqual(["CSS,2", "XPATH,3", "NTH,2"]);
  expect(config.strings.selectors.MINE).toEqual(MINE);
});

test.for([
  ["lists", (depth) => `texts: ${"[".repeat(depth)}${"]".repeat(depth)}`],
  ["unclosed maps", (depth) => `texts: ${"{a: ".repeat(depth)}1${depth > 200 ? "" : "}".repeat(depth)}`],
  ["dashes", (depth) => `texts:\n${"- ".repeat(depth)}a\nversion: 1`],
])("%s nested too deep are told so", ([, nested]) => {
  for (const depth of [101, 20_000])
    expect(() => loadWith(nested(depth))).toThrow(/strings.yaml:\d+: .*nested too deep/);
  expect(() => loadWith(nested(50))).not.toThrow(/too deep/);
});
