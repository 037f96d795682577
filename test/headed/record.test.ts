/** `guide record` and `guide pick` with a real mouse and keyboard, through the switch at chrome://inspect. */
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { parse } from "yaml";
import { startGuide } from "../support/guide.ts";
import { until } from "../support/wait.ts";
import { useStage } from "./stage.ts";

const stage = useStage({
  pages: {
    "/": `<title>tab a</title><style>input, button { position: fixed; left: 0; width: 100%; height: 50%; border: 0;
background: white }</style><input aria-label="Need" style="top: 0">
<button style="top: 50%" onclick="report(document.querySelector('input').value)">Send</button>`,
  },
});
const [FIELD, BUTTON] = [
  [700, 300],
  [700, 600],
];
const file = (path) => parse(readFileSync(join(stage.rig.config, path), "utf8"));

function start(args, { cdp, env }) {
  const run = startGuide([...args, "--config", stage.rig.config, "--cdp", cdp], { env });
  onTestFinished(() => run.stop("SIGKILL"));
  return run;
}

test("record waits for Allow, and takes down what the hands do", async () => {
  const { desktop } = stage;
  const way = await stage.chromeWithSwitch(stage.url("a"));
  const window = await stage.window("a");
  await desktop.place(window, 0, 0, 1000, 700);
  const run = start(["record", "send"], way);
  await run.printed(/Click Allow/);
  await stage.answerPrompt(window, "Allow");
  await run.printed(/Recording/);
  await desktop.click(window, ...FIELD);
  await desktop.xdotool("type", "Two Belts");
  await desktop.click(window, ...BUTTON);
  await run.printed(/click SEND.SEND_BUTTON/);
  expect(await run.stop()).toBe(0);
  expect(stage.heard()).toEqual(["Two Belts"]);
  expect(file("actions/send.yaml").steps.slice(1)).toEqual([
    { fill: "SEND.NEED_FIELD", with: "Two Belts" },
    { click: "SEND.SEND_BUTTON" },
  ]);
});

test("pick tints what is under the pointer, keeps the click, and leaves no tint", async () => {
  const { desktop } = stage;
  const chrome = await stage.chrome(stage.url("a"));
  const window = await stage.window("a");
  await desktop.place(window, 0, 0, 1000, 700);
  const tint = () => desktop.inked(window, 50, 560, 100, 50);
  const run = start(["pick", "INTAKE.NEXT_BUTTON"], { cdp: chrome.endpoint });
  await run.printed(/Click INTAKE/);
  await desktop.xdotool("mousemove", "--window", window, ...BUTTON);
  await until(async () => (await tint()) > 0.9, "the highlight");
  await desktop.click(window, ...BUTTON);
  expect(await run.exited).toBe(0);
  await until(async () => (await tint()) === 0, "the highlight to go");
  expect(stage.heard()).toEqual([]);
  expect(file("strings.yaml").selectors.INTAKE.NEXT_BUTTON[0]).toBe('role=button[name="Send"]');
});
