/** The app sends a Multi Action's steps one after another, and waits for none. */
import { afterAll, beforeAll, expect, onTestFinished, test } from "vitest";
import { fakeAgent } from "../support/fake-agent.ts";
import { startRig } from "../support/rig.ts";
import { until } from "../support/wait.ts";
import { buildPlugin, startApp } from "./app.ts";

const create = (title) => ({ action: "create-intake-request", params: { title } });
const FILL = { action: "fill-intake-basic" };
let [rig, built, agent] = [null, null, null];
const held = [];

beforeAll(async () => {
  const cues = ["One", "Two", "Three"].map((title) => ({ run: "create-intake-request", params: { title } }));
  rig = await startRig({
    settings: { double_press_ms: 500 },
    files: { "playbooks/demo.yaml": { title: "Demo", cues } },
  });
  [built, agent] = await Promise.all([buildPlugin(rig.folder), fakeAgent(rig, (_task, id) => void held.push(id))]);
});
afterAll(() => rig?.close());

async function multiAction(...steps) {
  const app = await startApp(built.folder, { version: 1, url: rig.url, key: rig.keys.all }, onTestFinished);
  const keys = steps.map(([kind, settings]) => app.add(kind, settings, { isInMultiAction: true }));
  await until(() => keys.every((key) => /: (?!Connecting)/.test(key.history().at(-1))));
  const before = rig.sandbox.state.requests.length;
  return {
    app,
    press: () => keys.map((key) => key.press()),
    signs: () => keys.map((key) => key.signs.join()),
    made: () => rig.sandbox.state.requests.slice(before).map(({ title }) => title),
  };
}

async function answer(outcome) {
  agent.say({ type: "result", id: await until(() => held.shift()), outcome, duration_ms: 1 });
}

test("each step waits for the one before, and a double press runs each once", async () => {
  const { press, signs, made } = await multiAction(["run", create("A")], ["run", FILL], ["run", create("B")]);
  press();
  press();
  await until(() => held.length);
  expect(made()).toEqual(["A"]);
  await answer({ ok: true, result: {} });
  await expect.poll(signs).toEqual(["showOk", "showOk", "showOk"]);
  expect([made(), held]).toEqual([["A", "B"], []]);
});

test("a step that fails ends it, and it can be pressed again", async () => {
  const { press, signs, made } = await multiAction(
    ["run", { ...FILL, params: { description: "2" } }],
    ["run", create("C")],
  );
  press();
  await answer({ ok: false, code: "AUTH_ERROR", message: "No.", details: null });
  await expect.poll(signs).toEqual(["showAlert", "showAlert"]);
  expect(made()).toEqual([]);
  await until(() => press() && held.length);
  await answer({ ok: true, result: {} });
  await expect.poll(made).toEqual(["C"]);
});

test("Stop drops the steps that are waiting, even if the running one ends well", async () => {
  const { app, press, signs, made } = await multiAction(
    ["run", { ...FILL, params: { description: "3" } }],
    ["run", create("D")],
  );
  const stop = app.add("stop");
  press();
  await until(() => held.length);
  stop.press();
  await until(() => stop.signs.length);
  await answer({ ok: true, result: {} });
  await expect.poll(signs).toEqual(["showOk", "showAlert"]);
  expect(made()).toEqual([]);
});

test("Start and two Nexts run two cues", async () => {
  const { press, made } = await multiAction(["start", { playbook: "demo" }], ["next"], ["next"]);
  press();
  await expect.poll(made).toEqual(["One", "Two"]);
});
