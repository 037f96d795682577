/** The app sends a Multi Action's steps one after another, and waits for none. */
import { afterAll, beforeAll, expect, onTestFinished, test, vi } from "vitest";
import { Sequence } from "../../triggers/streamdeck/plugin/sequence.ts";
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
  cues.splice(1, 0, { run: "fill-intake-basic" });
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

test("a Stop that is a step waits for nothing, and the step after it runs", async () => {
  const { app, press, signs, made } = await multiAction(["run", FILL], ["run", create("E")]);
  const rescue = [["stop"], ["run", create("F")]].map(([kind, set]) => app.add(kind, set, { isInMultiAction: true }));
  press();
  await until(() => held.length);
  for (const key of rescue) key.press();
  await until(() => rescue[0].signs.length);
  await answer({ ok: false, code: "ACTION_CANCELLED", message: "Stopped.", details: null });
  await expect.poll(made).toEqual(["F"]);
  expect(signs()).toEqual(["showAlert", "showAlert"]);
});

test("two steps that are alike both run", async () => {
  const { press, made } = await multiAction(["run", create("G")], ["run", create("G")]);
  press();
  await expect.poll(made).toEqual(["G", "G"]);
});

test("Start, three Nexts and a Skip walk a playbook, whether its cues are quick or slow", async () => {
  const steps = [["start", { playbook: "demo" }], ["next"], ["next"], ["skip"], ["next"]];
  const { press, made } = await multiAction(...steps);
  press();
  await until(() => held.length);
  expect(made()).toEqual(["One"]);
  await answer({ ok: true, result: {} });
  await expect.poll(made).toEqual(["One", "Three"]);
});

test("a second press that was dropped is dropped after a Delay too, and a later one is not", async () => {
  vi.useFakeTimers({ toFake: ["Date", "performance"] });
  onTestFinished(() => vi.useRealTimers());
  const [sequence, ran, slow] = [new Sequence(), [], Promise.withResolvers()];
  const after = (ms, id, ends = true) => {
    vi.advanceTimersByTime(ms);
    return sequence.add({ id, run: async () => ran.push(id) && ends });
  };
  const first = after(0, "A", slow.promise);
  await after(700, "A");
  slow.resolve(true);
  await first;
  for (const [ms, id] of [
    [500, "B"],
    [700, "B"],
    [5_000, "A"],
    [1_200, "B"],
  ])
    await after(ms, id);
  expect(ran).toEqual(["A", "B", "A", "B"]);
});
