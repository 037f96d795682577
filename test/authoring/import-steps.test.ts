import { expect, test } from "vitest";
import { change, click, down, keys, leadingTo, navigate, runImport, TENANT, up } from "../fixtures/import.ts";

const brief = ({ steps }) => steps.map((step) => Object.entries(step)[0].join(" ").replace("DEMO.", ""));

test("every alternative bears the recorded name, and no position or generated id is kept beside it", async () => {
  const { selectors, reported } = await runImport([
    click(
      ["#\\:r1\\:"],
      ["xpath//html/body/div[2]/button"],
      ["text/Save the whole"],
      ["#save"],
      ['xpath///*[@id="save"]'],
      ["pierce/#save"],
      ['aria/Save the whole draft[role="button"]'],
      ["[data-testid='save']"],
    ),
  ]);
  const text = "/^\\s*Save\\s+the\\s+whole\\s+draft\\s*$/";
  expect(selectors.SAVE_THE_WHOLE_DRAFT_BUTTON).toEqual([
    'role=button[name="Save the whole draft"]',
    `[data-testid='save'] >> internal:has-text=${text}`,
    `text=${text} >> :scope:is(button)`,
  ]);
  expect(reported).toEqual([]);
});

test("with no name or text, only the best kind of selector is kept, and a weak one gets a note", async () => {
  const run = await runImport([
    click("[data-testid='gear']", "#gear", "li:nth-of-type(2) > svg", "#\\:r1\\:"),
    click("button.close", "xpath//html/body/div[2]/button"),
    click("tr:nth-of-type(2) button", 'xpath///*[@id="rows"]/tr[2]/td[2]/button', "#mui-12"),
    click("main svg", "xpath//html/body/main/div[2]/svg"),
    click("[data-testid='row-2']"),
    click("#mui-12"),
    click("li:nth-of-type(2)", "text/Conveyor belts"),
  ]);
  expect(Object.values(run.selectors).slice(0, 4)).toEqual([
    ["[data-testid='gear']", "#gear"],
    "button.close",
    ["tr:nth-of-type(2) button", 'xpath=//*[@id="rows"]/tr[2]/td[2]/button'],
    "main svg",
  ]);
  expect(run.reported).toEqual([3, 4, 5, 6, 7]);
  expect(run.actionText).toMatch(/# Step 3: .*position.*guide pick DEMO.BUTTON\n/);
  expect(run.stdout).toMatch(/Step 6: .*generated.*\nStep 7: .*start of the element's text/);
});

test("a field is not found by the text that it held, and a dialog doesn't stand in for its icon", async () => {
  const { selectors } = await runImport([
    change("new", "#title", "text/old"),
    click(['aria/Edit[role="dialog"]', 'aria/[role="image"]'], "#close"),
  ]);
  expect(Object.values(selectors)).toEqual(["#title", '#close >> internal:and="role=dialog[name=\\"Edit\\"] >> *"']);
});

test("where a click landed is kept unless the element is the same all over", async () => {
  const at = (...selectors) => ({ ...click(...selectors), offsetX: 20.4, offsetY: 7 });
  const kept = [at("div.card"), at("#backdrop"), at('aria/Volume[role="slider"]', "span"), at("input", "text/40")];
  const plain = [at("button.save"), at("aria/Save", "#save", "text/Save"), at("svg.gear"), at("input.name")];
  const { steps } = await runImport([...kept, ...plain]);
  expect(steps.map((step) => step.at)).toEqual([...kept.map(() => ({ x: 20, y: 7 })), ...plain.map(() => undefined)]);
});

test("one element keeps one name, and two with the same label get two", async () => {
  const row = (number) => click([`#row-${number}`, "aria/Edit"]);
  expect(brief(await runImport([row(1), row(2), row(1)]))).toEqual(["click EDIT", "click EDIT_2", "click EDIT"]);
});

test("key pairs become presses with their modifiers", async () => {
  const run = await runImport([
    ...[down("Shift"), down("Control"), ...keys("K"), up("Control"), ...keys("Tab"), up("Shift")],
    ...[up("x"), ...keys("Alt", "Dead", " ", "Enter")],
    ...[down("Meta"), click("#a"), ...keys("Escape")],
  ]);
  expect(brief(run)).toEqual([
    "press Control+Shift+K",
    "press Shift+Tab",
    "press Space",
    "press Enter",
    "click A",
    "press Escape",
  ]);
  expect(run.reported).toEqual([]);
});

test("what is logged around typing folds into one fill, and keys that do something stay", async () => {
  const run = await runImport([
    ...[click("#title"), change("B", "#title"), up("b"), ...keys("ArrowLeft", "Backspace")],
    ...[down("Meta"), ...keys("a"), change("Belts", "#title", "text/B"), ...keys("Tab")],
    ...[click("select"), change("t", "select"), click("select")],
    ...[...keys("/"), change("acme", "#search"), ...keys("ArrowDown", "Enter"), change("more", "#search")],
  ]);
  expect(brief(run)).toEqual([
    "fill TITLE_FIELD",
    "press Tab",
    "fill FIELD",
    "press /",
    "fill SEARCH_FIELD",
    "press ArrowDown",
    "press Enter",
    "fill SEARCH_FIELD",
  ]);
  expect(Object.values(run.texts)).toEqual(["Belts", "t", "acme", "more"]);
});

test("a box is clicked once, however its click was logged", async () => {
  const box = "input[type=checkbox]";
  const run = await runImport([
    ...[click("label", "text/Rush order"), click("aria/Rush order", "#rush")],
    ...[click(box), change("on", box)],
    ...[click("label.a"), click("label.b > input")],
  ]);
  expect(brief(run)).toEqual(["click RUSH_ORDER", "click INPUT", "click A", "click B"]);
});

test("clicks that only look like a label's are all kept", async () => {
  const clicks = [
    ...[click("div.status", "text/Status"), click("aria/Status", "button", "text/Status")],
    ...[click("#next", "aria/Next", "text/Next"), click("#next", "aria/Next", "text/Next")],
    ...[click("label.a", "text/Notes"), click("aria/Rush order", "#rush")],
  ];
  expect((await runImport(clicks)).steps).toHaveLength(clicks.length);
});

test("buttons, frames, scrolls and time-outs are kept", async () => {
  const run = await runImport({
    timeout: 5_000,
    steps: [
      { ...click("#a"), button: "auxiliary", frame: [1, 0], timeout: 40_000 },
      { type: "scroll", selectors: ["#a"], y: 300 },
      leadingTo(`${TENANT}/next`, click("#a")),
      { type: "hover", selectors: ["#a"] },
    ],
  });
  const at = { x: 4, y: 4 };
  expect(run.steps).toEqual([
    { click: "DEMO.A", at, button: "middle", frame: ["DEMO.FRAME_2", "DEMO.FRAME_2_1"], timeout_ms: 40_000 },
    { scroll: "DEMO.A", timeout_ms: 5_000 },
    { click: "DEMO.A", at, timeout_ms: 5_000 },
    { hover: "DEMO.A", timeout_ms: 15_000 },
  ]);
  expect(run.action.timeout_ms).toBeGreaterThan(40_000);
});

test("waits keep their operator, count and direction", async () => {
  const cases = [
    [{}, {}],
    [{ count: 3 }, { at_least: 3 }],
    [
      { operator: "==", count: 1 },
      { at_least: 1, at_most: 1 },
    ],
    [{ operator: "<=", count: 2 }, { at_most: 2 }],
    [{ operator: "==", count: 0 }, { visible: false }],
    [{ visible: false }, { visible: false }],
    [{ visible: false, count: 3 }, { at_most: 2 }],
    [{ visible: false, operator: "<=", count: 2 }, { at_least: 3 }],
  ];
  const run = await runImport(cases.map(([wait]) => ({ type: "waitForElement", selectors: ["li"], ...wait })));
  expect(run.steps).toEqual(cases.map(([, bounds]) => ({ expect: "DEMO.LI", ...bounds })));
});

test("what can't be carried over is reported by number, on the terminal and in the file", async () => {
  const run = await runImport([
    { type: "setViewport", width: 800, height: 600 },
    { type: "waitForExpression", expression: "runMe()" },
    click("#kept"),
    { type: "customStep", name: "runMe", parameters: {} },
    { type: "emulateNetworkConditions", download: 1, upload: 1, latency: 1 },
    { type: "runMe" },
    { ...click("#popup"), target: `${TENANT}/runMe` },
    { ...click("#kept"), button: "back" },
    ...[down("Shift"), click("#row"), up("Shift")],
    { type: "scroll", y: 200 },
    change("C:\\fakepath\\runMe.pdf", "#file"),
    click("div::-p-text(runMe) > a"),
    down("é"),
    { type: "waitForElement", selectors: ["#kept"], operator: "==", count: 2, visible: false },
    { type: "waitForElement", selectors: ["#kept"], properties: { checked: true, scrollTop: 5 } },
    { type: "close" },
  ]);
  const numbers = [2, 4, 5, 6, 7, 8, 10, 12, 13, 14, 15, 16, 17, 18];
  expect(run).toMatchObject({ code: 0, reported: numbers });
  expect(Array.from(run.actionText.matchAll(/^ *# Step (\d+):/gm), ([, each]) => Number(each))).toEqual(numbers);
  expect(Object.values(run.selectors)).toEqual(["#kept", "#kept >> :scope:checked"]);
  expect(run.everything).not.toContain("runMe");
});

test("steps on another site are left out until the tab is back", async () => {
  const run = await runImport([
    navigate(`${TENANT}/start`),
    ...[down("Enter"), leadingTo("https://sso.example/login?ticket=abc", up("Enter"))],
    change("elsewhere", "#user"),
    leadingTo(`${TENANT}/home?code=abc&state=1&tab=2`, click("#allow")),
    click("#mine"),
    navigate(`${TENANT}.other.example/`),
    click("#theirs"),
    navigate("javascript:alert(1)"),
    navigate(`${TENANT}/end`),
  ]);
  expect(brief(run)).toEqual(["goto START_PAGE", "goto HOME_PAGE", "click MINE", "goto END_PAGE"]);
  expect(run.reported).toEqual([2, 4, 5, 5, 7, 8, 9]);
  expect(run.paths.HOME_PAGE).toBe("/home?state=1&tab=2");
  expect(run.everything).not.toMatch(/abc|elsewhere|alert/);
});

test("URLs become paths under the base URL", async () => {
  const urls = ["/app", "/app/a?q={id}#/b", "/apple", "/app//x", "/app/in#access_token=abc"];
  const files = { "settings.yaml": { raindrop_base_url: `${TENANT}/app/` } };
  const run = await runImport(
    urls.map((url) => navigate(TENANT + url)),
    { files },
  );
  expect(Object.values(run.paths)).toEqual(["/", "/a?q=%7Bid%7D#/b", `${TENANT}/apple`, `${TENANT}/app//x`, "/in"]);
});
