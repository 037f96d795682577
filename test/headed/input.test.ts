/** Input in a real window, beside Chrome's own dialogs, DevTools and a presenter who is typing. */
import { expect, test } from "vitest";
import { until } from "../support/wait.ts";
import { NAMED_FORM, useStage } from "./stage.ts";

const FIELD = "INTAKE.DESCRIPTION_FIELD";
const NEXT = "INTAKE.NEXT_BUTTON";
const opening = (button) => [
  { click: button },
  { fill: FIELD, with: "there" },
  { click: NEXT },
  { click: "T.CLOSE" },
  { fill: FIELD, with: "back" },
  { click: NEXT },
];
const ACTIONS = {
  click: [{ click: NEXT }],
  key: [{ press: "Enter", in: NEXT }],
  type: [{ fill: FIELD, with: "typed" }],
  tab: opening("T.TAB"),
  "pop-up": opening("T.POP_UP"),
};
const stage = useStage({
  pages: {
    "/": `${NAMED_FORM}<button id="tab" onclick="window.open('/?new')">Tab</button>
      <button id="pop-up" onclick="window.open('/?new', '', 'width=500,height=400')">Pop-up</button>
      <button id="close" onclick="window.close()">Close</button>
      <script>keys = []; addEventListener("keydown", ({ key }) => keys.push(key), true)</script>`,
  },
  files: {
    "strings.yaml": { selectors: { T: { TAB: "#tab", POP_UP: "#pop-up", CLOSE: "#close" } } },
    ...Object.fromEntries(Object.entries(ACTIONS).map(([id, steps]) => [`actions/${id}.yaml`, { steps }])),
  },
});
const VALUE = "document.querySelector('textarea').value";

/** Strikes these keys over and over until `work` is done. */
async function whileTyping(keys, work) {
  let isDone = false;
  const typing = until(
    () => stage.desktop.xdotool("type", "--delay", 15, keys).then(() => isDone),
    "the presses",
    55_000,
  );
  try {
    await work();
  } finally {
    isDone = true;
    await typing;
  }
}

test("with print preview open, a click, a key and a fill each fail and say why", async () => {
  const { chrome, tab } = await stage.presenter();
  const isPreviewing = async () =>
    (await chrome.cdp.call("Target.getTargets", { filter: [{}] })).targetInfos.some(
      ({ url }) => url === "chrome://print/",
    );
  await stage.desktop.xdotool("key", "ctrl+p");
  await until(isPreviewing);
  await until(async () => (await stage.desktop.inked(await stage.window("a"), 100, 300, 100, 100)) > 0.5);
  for (const action of ["click", "key", "type"]) {
    const answer = await stage.rig.press(action);
    expect.soft(answer, action).toMatchObject({ status: "error", message: expect.stringContaining("print preview") });
  }
  await until(() => stage.desktop.xdotool("key", "Escape", "sleep", 0.3).then(async () => !(await isPreviewing())));
  expect([await tab.evaluate(VALUE), stage.heard()]).toEqual(["", []]);
  expect(await stage.fill("after")).toMatchObject({ http: 200, message: null });
  expect(stage.heard()).toEqual(["a: after"]);
});

test("with DevTools' device toolbar on, a click that landed is a success, once", async () => {
  const devtools = { preferences: { "emulation.show-device-mode": "true" } };
  const { tab } = await stage.presenter({ "Default/Preferences": JSON.stringify({ devtools }) });
  await stage.desktop.xdotool("key", "F12");
  await tab.waitFor("navigator.maxTouchPoints > 0");
  for (const text of ["one", "two"]) expect.soft(await stage.fill(text)).toMatchObject({ http: 200, message: null });
  await stage.notes();
  expect.soft(await stage.fill("three")).toMatchObject({ http: 200, message: null });
  expect(stage.heard()).toEqual(["a: one", "a: two", "a: three"]);
});

test("someone typing in another program keeps the keyboard, and gets nothing into the page", async () => {
  const { tab } = await stage.presenter();
  const notes = await stage.notes();
  const paces = ["instant", "instant", "natural", "instant", "instant"];
  await whileTyping("zq qz ", async () => {
    for (const pace of paces) expect.soft(await stage.fill(pace, { pace })).toMatchObject({ http: 200, message: null });
  });
  expect.soft(await stage.desktop.active()).toBe(notes);
  expect.soft(await tab.evaluate("keys.filter((key) => /^[zq ]$/.test(key)).join('')")).toBe("");
  expect([await tab.evaluate(VALUE), stage.heard()]).toEqual(["instant", paces.map((pace) => `a: ${pace}`)]);
});

test("keys struck in the page during a fill are never submitted", async () => {
  const { tab } = await stage.presenter();
  const text = "A conveyor belt for the north warehouse";
  for (let round = 0; round < 3; round++) {
    await tab.evaluate(`${VALUE} = ""; keys = []`);
    const pressed = stage.fill(text, { pace: "natural" });
    await tab.waitFor(`${VALUE} !== ""`);
    await whileTyping("zq", () => pressed);
    expect(await tab.evaluate("keys")).toContain("z");
    expect(stage.heard()).toEqual((await pressed).status === "success" ? [`a: ${text}`] : []);
  }
});

test("a run goes on in a tab or pop-up that it opens, and returns when that closes", async () => {
  const { chrome } = await stage.presenter();
  for (const isElsewhere of [false, true]) {
    for (const action of ["tab", "pop-up"]) {
      if (isElsewhere) await stage.notes();
      expect.soft(await stage.rig.press(action), action).toMatchObject({ http: 200, message: null });
      expect(stage.heard()).toEqual(["new: there", "a: back"]);
      expect(await chrome.pages()).toHaveLength(1);
    }
  }
});
