/** Picks by real clicks, and judges by the file and by what the tenant's server hears. */
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, expect, test } from "vitest";
import { parse } from "yaml";
import { wantedBy } from "../../authoring/pick/wanted.ts";
import { load } from "../../cli/load.ts";
import { withSelector } from "../../config/edit-yaml.ts";
import { startRig } from "../support/rig.ts";
import { until } from "../support/wait.ts";
import { personAt, replay, startWatching } from "./person.ts";

const STRINGS = `# Ours
selectors:
    INTAKE:   # the wizard
        NEXT_BUTTON: "#old"   # since March

    MINE:
        APPROVE: 'tr:has-text("{item}") button'
# The end
`;
const HEARS = `<script>for (const type of ["pointerdown", "mousedown", "pointerup", "mouseup", "click"])
  addEventListener(type, () => (window.heard = (window.heard ?? 0) + 1), true)</script>`;
const row = (name) => `<tr><td>${name}<td><button onclick="report('${name}')">Approve</button>`;

const stage = {};
beforeAll(async () => {
  stage.rig = await startRig({
    pages: {
      "/": `${HEARS}<label>Need <textarea></textarea></label><a href="/list">More</a>
<button onclick="report(document.querySelector('textarea').value)"><b>Continue</b></button>`,
      "/list": `<table>${["Toner", "Ink"].map(row).join("")}</table><header><span class="user">ann@example.test</span>`,
    },
    files: {
      "strings.yaml": STRINGS,
      "actions/mine.yaml": {
        steps: [
          { fill: "INTAKE.DESCRIPTION_FIELD", with: "Belts" },
          { click: "MINE.APPROVE", values: { item: "Ink" } },
        ],
      },
    },
  });
  Object.assign(stage, await stage.rig.presenter());
});
afterAll(() => stage.rig?.close());

const strings = () => readFileSync(join(stage.rig.config, "strings.yaml"), "utf8");

test("the clicked element is saved, the app hears nothing, and the rest of the file is as it was", async () => {
  const run = await startWatching(stage, ["pick", "INTAKE.NEXT_BUTTON"], /^Click INTAKE.NEXT_BUTTON/m);
  await personAt(stage.tab).click("b");
  expect(await run.exited).toBe(0);
  expect(await stage.tab.evaluate("window.heard")).toBeUndefined();
  const [before, after] = STRINGS.split('"#old"');
  expect([strings().startsWith(before), strings().endsWith(after)]).toEqual([true, true]);
  expect(parse(strings()).selectors.INTAKE.NEXT_BUTTON[0]).toBe('role=button[name="Continue"]');
});

test("an action is walked through, with a move between its selectors, and a placeholder is kept", async () => {
  const { rig, tab } = stage;
  const person = personAt(tab);
  const run = await startWatching(stage, ["pick", "mine"], /Click INTAKE.DESCRIPTION_FIELD \(1 of 2\)/);
  await person.click("textarea");
  await run.printed(/Click MINE.APPROVE/);
  await person.press("Escape");
  await run.printed(/Paused/);
  await person.click("a");
  await person.find("table");
  await person.press("Escape");
  await run.printed(/Paused[\s\S]*Click MINE.APPROVE/);
  await person.click("button");
  expect(await run.exited).toBe(0);
  expect(rig.site.reports).toEqual([]);

  const user = await startWatching(stage, ["pick", "AUTH.CURRENT_USER"], /Click/);
  await person.click(".user");
  expect(await user.exited).toBe(0);
  expect(parse(strings()).selectors.AUTH).toEqual({ CURRENT_USER: "span.user" });

  await rig.redeploy({ "actions/approve.yaml": { steps: [{ click: "MINE.APPROVE", values: { item: "Ink" } }] } });
  await until(() => rig.isOnline());
  await replay(stage, "approve");
  await tab.goto(rig.tenantUrl);
  expect((await rig.press("fill-intake-basic", { params: { description: "Belts" } })).message).toBeNull();
  expect(rig.site.reports).toEqual(["Ink", "Belts"]);
});

test("a built-in action and a domain stand for their selectors", async () => {
  const { config } = load(stage.rig.config, {});
  const wanted = (name) => wantedBy(name, config);
  expect(await wanted("fill-intake-basic")).toEqual([
    "INTAKE.DESCRIPTION_FIELD",
    "INTAKE.NEXT_BUTTON",
    "INTAKE.NEXT_STEP",
  ]);
  expect(await wanted("add-three-suppliers")).toContain("SOURCING.ADD_SUPPLIER_BUTTON");
  expect(await wanted("configure-sourcing-event")).toContain("SOURCING.SAVED_BADGE");
  expect(await wanted("create-three-bids-event")).toEqual(["SOURCING.BID_ROW"]);
  expect(await wanted("global-search")).toEqual(["NAVIGATION.GLOBAL_SEARCH", "NAVIGATION.FIRST_RESULT"]);
  expect(await wanted("AUTH")).toContain("AUTH.CODE_INPUT");
  await expect(wanted("AUHT")).rejects.toThrow("AUTH");
  await expect(wanted("delete-draft")).rejects.toThrow("names no element");
});

test.for([
  ["", "\nselectors:\n  A:\n    B: 'it''s'\n"],
  ["version: 1\n# Notes\n", "version: 1\n# Notes\n\nselectors:\n  A:\n    B: 'it''s'\n"],
  ["selectors: # none\ntexts: {}", "selectors: # none\n  A:\n    B: 'it''s'\ntexts: {}"],
  ["selectors: { A: { C: c } }\n", "selectors: { A: { B: 'it''s', C: c } }\n"],
  [
    "selectors:\r\n  A:\r\n    C: c # c\r\n\r\n# t\r\n",
    "selectors:\r\n  A:\r\n    C: c # c\r\n    B: 'it''s'\r\n\r\n# t\r\n",
  ],
  [
    "selectors:\n  A:\n    B:\n      - x # one\n      - y\n    C: c\n",
    "selectors:\n  A:\n    B:\n      # one\n      - 'it''s'\n    C: c\n",
  ],
  ["selectors:\n  A:\n    B: >-\n      x\n    C: c\n", "selectors:\n  A:\n    B: 'it''s'\n    C: c\n"],
])("a strings file keeps its layout: %j", ([before, after]) => {
  expect(withSelector(before, "A.B", ["it's"])).toBe(after);
});
