/** A press goes where the presenter last was. */
import { expect, test } from "vitest";
import { until } from "../support/wait.ts";
import { useStage } from "./stage.ts";

const stage = useStage({ pages: { "/frame": "<p>Inside</p>" } });
const TURNS = ["a", "b", "b", "a", "b", "a", "a", "b", "a", "b"];

async function sideBySide() {
  const chrome = await stage.chrome(stage.url("a"));
  const tabs = { a: chrome.first, b: await chrome.open(stage.url("b"), { newWindow: true }) };
  const windows = { a: await stage.window("a"), b: await stage.window("b") };
  await stage.desktop.place(windows.a, 0, 0, 780, 700);
  await stage.desktop.place(windows.b, 800, 0, 780, 700);
  return { chrome, tabs, windows, notes: await stage.notes() };
}

/** The names of the tabs that got the presses, after going to each of `turns`. */
async function pressedAfter(turns, go, press = stage.fill) {
  for (const name of turns) {
    await go(name);
    expect(await press("x")).toMatchObject({ http: 200, message: null });
  }
  return stage.heard().map((report) => report.split(":")[0]);
}

test("of two windows side by side, it is the one last used", { timeout: 120_000 }, async () => {
  const { chrome, tabs, windows, notes } = await sideBySide();
  const { desktop } = stage;
  await stage.agent({ cdp: chrome.endpoint });
  const clickIn = async (name) => {
    await desktop.click(windows[name], 400, 600);
    await until(async () => (await desktop.active()) === windows[name]);
    await desktop.activate(notes);
  };
  const byTitleBar = (name) => desktop.activate(windows[name]);
  const byTitleBarThenNotes = (name) => byTitleBar(name).then(() => desktop.activate(notes));
  const scrollIn = async (name) => {
    await tabs[name].evaluate("window.scrolled = false; onwheel = () => scrolled = true");
    await desktop.xdotool("mousemove", "--window", windows[name], 400, 600, "click", 5);
    await tabs[name].waitFor("scrolled");
    await desktop.activate(notes);
  };
  expect.soft(await pressedAfter(TURNS, clickIn)).toEqual(TURNS);
  // With no click, a press leaves its page claiming a focus that it doesn't have.
  expect.soft(await pressedAfter(TURNS, clickIn, stage.fillByKeys)).toEqual(TURNS);
  expect.soft(await pressedAfter(TURNS, byTitleBarThenNotes, stage.fillByKeys)).toEqual(TURNS);
  expect.soft(await pressedAfter(["a", "b"], scrollIn, stage.fillByKeys)).toEqual(["a", "b"]);
  // Both claim it now, so neither hears of getting it.
  expect.soft(await pressedAfter(["a", "b"], byTitleBar, stage.fillByKeys)).toEqual(["a", "b"]);
  await expect.poll(chrome.pages).toHaveLength(2);
});

test("a click in a cross-site frame counts, and a page that reloads or focuses itself doesn't", async () => {
  const { chrome, tabs, windows, notes } = await sideBySide();
  await stage.agent({ cdp: chrome.endpoint });
  await tabs.a.evaluate(`new Promise((onload) => document.body.append(Object.assign(document.createElement("iframe"),
    { src: "http://other.localhost:${stage.rig.site.port}/frame", width: 700, height: 500, onload })))`);
  await stage.desktop.activate(windows.b);
  await stage.desktop.click(windows.a, 400, 500);
  await tabs.a.waitFor("document.activeElement.matches('iframe')");
  await stage.desktop.activate(notes);
  await tabs.b.goto(stage.url("b"));
  await tabs.b.evaluate("focus(); document.querySelector('textarea').focus(); dispatchEvent(new Event('keydown'))");
  await stage.fillByKeys("x");
  expect(stage.heard()).toEqual(["a: x"]);
});

test("an agent that was started afterwards finds the window too", async () => {
  const { chrome, windows, notes } = await sideBySide();
  let agent = null;
  const turns = ["a", "b", "a", "b"];
  const go = async (name) => {
    await agent?.stop();
    await stage.desktop.activate(windows[name]);
    await stage.desktop.activate(notes);
    agent = await stage.agent({ cdp: chrome.endpoint });
  };
  expect(await pressedAfter(turns, go, stage.fillByKeys)).toEqual(turns);
});

test("through the switch, with slides in front of two tabs, it is the one last in view", {
  timeout: 120_000,
}, async () => {
  const slides = stage.url("slides").replace("127.0.0.1", "slides.localhost");
  const way = await stage.chromeWithSwitch(stage.url("a"), stage.url("b"), slides);
  const window = await stage.window("a");
  const show = (name) =>
    until(async () => {
      await stage.desktop.xdotool("key", `ctrl+${["a", "b", "slides"].indexOf(name) + 1}`, "sleep", 0.1);
      return (await stage.desktop.windows(`^tab ${name} `)).length > 0;
    }, `tab ${name}`);
  const go = (name) => show(name).then(() => show("slides"));
  let agent = null;
  const goAndStart = async (name) => {
    await agent?.stop();
    await show(name === "a" ? "b" : "a");
    await go(name);
    agent = await stage.agent({ ...way, wait: false });
    await stage.answerPrompt(window, "Allow");
    await agent.printed(/2 open at/);
  };
  expect.soft(await pressedAfter(["a", "b"], goAndStart)).toEqual(["a", "b"]);
  expect.soft(await pressedAfter(TURNS, go)).toEqual(TURNS);
});
