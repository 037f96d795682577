import { execFile } from "node:child_process";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";
import { sleep } from "../../core/timing.ts";
import { fakeAgent } from "../support/fake-agent.ts";
import { startProxy } from "../support/proxy.ts";
import { startRig } from "../support/rig.ts";
import { startSite } from "../support/servers.ts";
import { BENCH_KEYS, FORM, presser, race, showTarget, showTimes } from "./measure.ts";
import { attach, BUTTON, FIELD, TEXT } from "./script.ts";

const ROUND_TRIP_MS = 100;
const SCRIPT = fileURLToPath(new URL("script.ts", import.meta.url));
// Presses come one at a time, at a page that has gone quiet.
const between = () => sleep(40);

async function rawCdp(tab) {
  const { x, y } = await tab.evaluate(`(() => {
    document.querySelector('${FIELD}').focus();
    const box = document.querySelector('${BUTTON}').getBoundingClientRect();
    return { x: box.x + box.width / 2, y: box.y + box.height / 2 };
  })()`);
  await tab.send("Input.insertText", { text: TEXT });
  const click = (type) => tab.send("Input.dispatchMouseEvent", { type, x, y, button: "left", clickCount: 1 });
  await Promise.all([click("mousePressed"), click("mouseReleased")]);
}

async function onForm(work) {
  const files = {
    "actions/ten-steps.yaml": {
      steps: Array(5)
        .fill({ run: "fill-intake-basic" })
        .map((step) => ({ ...step })),
    },
  };
  const rig = await startRig({ pages: { "/": FORM }, keys: BENCH_KEYS, files });
  try {
    await work(rig, presser(rig));
  } finally {
    await rig.close();
  }
}

export const sideBySide = () =>
  onForm(async (rig, press) => {
    const { chrome, tab } = await rig.presenter();
    await fakeAgent(rig, () => ({ ok: true, result: {} }), { host: "laptop" });
    const warm = await attach(chrome.endpoint, rig.tenantUrl);
    const fiveTimes = async () => {
      for (let count = 0; count < 5; count++) await warm.press();
    };
    const rounds = { between, rounds: 100, warmUp: 20 };
    const short = await race(
      {
        "ours, HTTP request to answer": press,
        "warm Playwright script": warm.press,
        "raw CDP, with no checks": () => rawCdp(tab),
        "a press at an agent with no browser": () => press("fill-intake-basic", { browser_host_id: "laptop" }),
        "/healthz": () => rig.request("/healthz"),
      },
      rounds,
    );
    const long = await race(
      { "ours, 10 steps": () => press("ten-steps"), "the script, 10 steps": fiveTimes },
      { between },
    );
    const attachAndPress = () => promisify(execFile)(process.execPath, [SCRIPT, chrome.endpoint, rig.tenantUrl]);
    const cold = await race({ "a driver started for each press": attachAndPress }, { between, rounds: 10, warmUp: 1 });
    await warm.close();
    const [landed, sent] = [await tab.evaluate("landed"), 3 * 120 + 10 * 45 + 11];
    if (landed !== sent) throw new Error(`${landed} of ${sent} clicks landed.`);
    const results = { ...short, ...long, ...cold };
    const [ours, script, raw, , , ours10, script10, started] = Object.values(results).map(({ median }) => median);
    showTimes(results);
    showTarget("ours against the warm script", ours / script, "<=", 0.6, "x");
    showTarget("the same, 10 steps", ours10 / script10, "<=", 0.6, "x");
    showTarget("ours against raw CDP", ours / raw, "<=", 3, "x");
    showTarget("faster than attaching each time", started / ours, ">=", 8, "x");
  });

export const slowLink = () =>
  onForm(async (rig, press) => {
    const tunnel = await rig.proxy();
    const { chrome } = await rig.presenter({ via: tunnel.url });
    const delayed = (ms, action) => () => {
      tunnel.delay(ms / 2);
      return press(action);
    };
    const results = await race(
      {
        "2 steps, no delay": delayed(0),
        "2 steps, 100 ms round trip": delayed(ROUND_TRIP_MS),
        "10 steps, no delay": delayed(0, "ten-steps"),
        "10 steps, 100 ms round trip": delayed(ROUND_TRIP_MS, "ten-steps"),
      },
      { between: () => sleep(60) },
    );
    const link = await startProxy(chrome.endpoint);
    rig.onClose(link.close);
    const remote = await attach(link.url, rig.tenantUrl);
    link.delay(ROUND_TRIP_MS / 2);
    const theirs = await race({ "Playwright over remote CDP, 2 steps, 100 ms": remote.press }, { warmUp: 1 });
    await remote.close();
    const [near2, far2, near10, far10] = Object.values(results).map(({ median }) => median);
    showTimes({ ...results, ...theirs });
    showTarget("round trips added to 2 steps", (far2 - near2) / ROUND_TRIP_MS, "<=", 1.2);
    showTarget("round trips added to 10 steps", (far10 - near10) / ROUND_TRIP_MS, "<=", 1.2);
  });

/** Two machines side by side, so that both see the same load. */
export const manyTabs = () =>
  onForm(async (rig, press) => {
    await rig.presenter();
    const crowded = await rig.presenter({ host: "laptop" });
    const other = await startSite({ "/": "<h1>Another site</h1>" });
    rig.onClose(other.close);
    for (let count = 0; count < 30; count++) await crowded.chrome.open(`${other.url}/?${count}`);
    const on = (browser_host_id) => () => press("fill-intake-basic", { browser_host_id });
    const results = await race(
      { "no other tab": on("desktop"), "30 other tabs": on("laptop") },
      { rounds: 150, warmUp: 50, between },
    );
    showTimes(results);
    showTarget("with 30 other tabs", results["30 other tabs"].median / results["no other tab"].median, "<=", 1.1, "x");
  });

export async function personaSwitch() {
  for (const separateLoginOrigin of [false, true]) {
    const rig = await startRig({ keys: BENCH_KEYS, sandbox: { requireSignIn: true, separateLoginOrigin } });
    try {
      const press = presser(rig);
      const chrome = await rig.chrome("about:blank");
      await rig.agent({ cdp: chrome.endpoint });
      let turn = 0;
      const next = () => press("switch-persona", { persona_id: ["buyer", "supplier"][turn++ % 2] });
      await next();
      await next();
      const { page, close } = await attach(chrome.endpoint, rig.tenantUrl);
      const load = async () => {
        await page.reload({ waitUntil: "domcontentloaded" });
        await page.waitForFunction(() => document.querySelector("[data-test=current-user]"), null, { polling: 4 });
      };
      const where = separateLoginOrigin ? "storage on a sign-in origin too" : "sign-in on the tenant";
      const results = await race(
        { "page load, until the user shows": load, [`switch, ${where}`]: next },
        { between: () => sleep(250) },
      );
      await close();
      if (rig.sandbox.state.mail.length !== 2) throw new Error("A switch signed in again.");
      const [loaded, switched] = Object.values(results).map(({ median }) => median);
      showTimes(results);
      showTarget("a switch against a page load", switched / loaded, "<=", 1.5, "x");
    } finally {
      await rig.close();
    }
  }
}
