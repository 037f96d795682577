import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { startRig } from "../support/rig.ts";
import { freePort, startSite } from "../support/servers.ts";
import { until } from "../support/wait.ts";
import { buildPlugin, startApp } from "./app.ts";
import { startRecorder } from "./recorder.ts";

let rig = null;
let built = null;
let tab = null;

beforeAll(async () => {
  rig = await startRig({
    settings: { default_browser_host_id: "desktop", double_press_ms: 500 },
    hosts: { desktop: { kind: "cdp" }, laptop: { kind: "cdp" } },
    personas: { traveller: { login_method: "none", browser_host_id: "laptop" } },
    files: { "actions/linger.yaml": { description: "Wait", category: "test", steps: [{ pause: 20_000 }] } },
  });
  [built, { tab }] = await Promise.all([buildPlugin(rig.folder), rig.presenter()]);
});
afterAll(() => rig?.close());

async function start(global = {}) {
  const wire = await startRecorder(rig.url, onTestFinished);
  const settings = { version: 1, url: wire.url, key: rig.keys.all, ...global };
  return { wire, app: await startApp(built.folder, settings, onTestFinished) };
}

const requestsTitled = (title) => rig.sandbox.state.requests.filter((request) => request.title === title);

describe("a Run key", () => {
  test("drives the presenter's Chrome with one POST, and shows running and then done", async () => {
    const { app, wire } = await start();
    const params = { event_id: "EVT-2001", suppliers: ["Acme, Inc.", "Borealis"] };
    const key = app.add("run", { action: "add-three-suppliers", label: "Add", pace: "instant", params });
    await key.shows("Add: desktop");
    key.press();
    await key.shows("Add: Done");

    expect(rig.sandbox.state.events[0].suppliers.map(({ name }) => name)).toEqual(params.suppliers);
    expect(await tab.evaluate("document.body.innerText")).toContain("Borealis");
    await key.shows("Add: desktop");
    expect(key.history().slice(-3)).toEqual(["Add: Running", "Add: Done", "Add: desktop"]);
    expect(key.signs).toEqual(["showOk"]);
    expect(wire.posts().map(({ body }) => body)).toEqual([{ pace: "instant", params }]);
    expect(wire.requests.at(-1).path).toBe("/actions/add-three-suppliers/execute");
  });

  test("lets the gateway join a double press", async () => {
    const { app, wire } = await start();
    const key = app.add("run", { action: "create-intake-request", params: { title: "Pressed twice" } });
    key.press();
    key.press();
    await expect.poll(() => key.signs).toEqual(["showOk", "showOk"]);
    expect(wire.posts().map(({ headers }) => headers["idempotency-key"])).toEqual([undefined, undefined]);
    expect(requestsTitled("Pressed twice")).toHaveLength(1);
  });

  test("shows offline for the machine that it would run on, and never for an api action", async () => {
    const { app } = await start();
    const pinned = app.add("run", { action: "open-intake-dashboard", label: "Go", host: "laptop" });
    const byPersona = app.add("run", { action: "open-intake-dashboard", label: "Go", persona: "traveller" });
    const api = app.add("run", { action: "create-intake-request", host: "laptop", params: { title: "No browser" } });
    await Promise.all([pinned.shows("Go: Offline"), byPersona.shows("Go: Offline")]);
    await api.shows("create intake request: API");

    pinned.press();
    api.press();
    await expect.poll(() => [pinned.signs, api.signs]).toEqual([["showAlert"], ["showOk"]]);
    expect(requestsTitled("No browser")).toHaveLength(1);
  });

  test("notices an agent coming online with no press", async () => {
    const { app } = await start();
    const key = app.add("run", { action: "open-intake-dashboard", label: "Go", host: "laptop" });
    await key.shows("Go: Offline");
    const agent = await rig.agent({ host: "laptop", cdp: `http://127.0.0.1:${await freePort()}` });
    onTestFinished(async () => {
      await agent.stop();
      await until(async () => !(await rig.isOnline("laptop")));
    });
    await key.shows("Go: laptop");
    key.press();
    await key.shows("Go: No browser");
  });

  test.for([
    [{ action: "get-intake-request" }, "API", "Bad params"],
    [{ action: "delete-draft", params: { id: "REQ-1002" } }, "Not allowed", "Not allowed"],
    [{ action: "gone" }, "No action", "No action"],
    [{ action: "switch-persona" }, "Pick persona", "Bad persona"],
    [{ action: "open-intake-dashboard", host: "constructor" }, "No machine", "Bad config"],
    [{}, "Pick action", "Pick action"],
  ])("with %j shows %s, and fails as %s", async ([settings, before, after]) => {
    const { app } = await start();
    const key = app.add("run", { label: "Go", ...settings });
    await key.shows(`Go: ${before}`);
    key.press();
    await expect.poll(() => key.signs).toEqual(["showAlert"]);
    await key.shows(`Go: ${after}`);
  });

  test.for([
    ["a cut connection", (response) => response.destroy()],
    ["a proxy's 503", (response) => response.writeHead(503).end("Try again")],
  ])("doesn't retry after %s, and says that the outcome is unknown", async ([, answerPost]) => {
    const { app, wire } = await start();
    const key = app.add("run", { action: "create-intake-request", label: "Go" });
    await key.shows("Go: API");
    wire.answerPost = answerPost;
    key.press();
    await key.shows("Go: Check screen");
    await expect.poll(() => key.signs).toEqual(["showAlert"]);
    expect(wire.posts()).toHaveLength(1);
  });

  test("sends nothing for settings of a later version", async () => {
    const { app, wire } = await start();
    const key = app.add("run", { version: 2, action: "create-intake-request" });
    await key.shows("Unknown settings: Upgrade");
    key.press();
    await expect.poll(() => key.signs).toEqual(["showAlert"]);
    expect(wire.posts()).toEqual([]);
  });
});

describe("a Switch machine key", () => {
  test("cycles the machine of every key that pins none, and stores it", async () => {
    const { app, wire } = await start();
    const cycle = app.add("switch");
    const free = app.add("run", { action: "open-intake-dashboard", label: "Free" });
    const pinned = app.add("run", { action: "open-intake-dashboard", label: "Pinned", host: "desktop" });
    const stop = app.add("stop");
    await cycle.shows("desktop: In use");
    cycle.press();
    await Promise.all([cycle.shows("laptop: Offline"), free.shows("Free: Offline"), stop.shows("Stop: Offline")]);
    expect(app.global).toEqual({ version: 1, url: wire.url, key: rig.keys.all, host: "laptop" });

    for (const key of [free, pinned, stop]) {
      key.press();
      await until(() => key.signs.length > 0);
    }
    expect(wire.posts().map(({ path, body }) => body.browser_host_id ?? path)).toEqual([
      "laptop",
      "desktop",
      "/hosts/laptop/cancel",
    ]);
    cycle.press();
    await cycle.shows("desktop: In use");
  });

  test("sets one machine, or hands the choice back, and refuses an unknown one", async () => {
    const { app } = await start({ host: "laptop" });
    const [desktop, laptop, automatic, gone] = ["desktop", "laptop", "*", "gone"].map((host) =>
      app.add("switch", { host }),
    );
    await Promise.all([desktop.shows("desktop: Switch"), laptop.shows("laptop: In use, offline")]);
    desktop.press();
    await desktop.shows("desktop: In use");
    gone.press();
    await expect.poll(() => gone.signs).toEqual(["showAlert"]);
    expect(app.global.host).toBe("desktop");
    automatic.press();
    await automatic.shows("Automatic: In use");
    expect(app.global.host).toBe("");
  });
});

test("a Stop key ends a run, which its key still shows after a page change", async () => {
  const { app } = await start();
  const key = app.add("run", { action: "linger" });
  const stop = app.add("stop");
  key.press();
  await until(async () => (await rig.request("/runs")).body.some(({ action_id }) => action_id === "linger"));
  await stop.shows("Stop: desktop");
  key.disappear();
  key.images.length = 0;
  key.appear();
  await key.shows("linger: Running");
  stop.press();
  await Promise.all([key.shows("linger: Stopped"), stop.shows("Stop: Done")]);
});

test("a key says what is wrong with the URL or key, and no key reaches a log", async () => {
  const site = await startSite();
  onTestFinished(() => site.close());
  const app = await startApp(built.folder, {}, onTestFinished);
  const stop = app.add("stop");
  await stop.shows("Stop: Set up");
  for (const [url, key, note] of [
    ["demo.example", rig.keys.all, "Wrong URL"],
    [rig.url, "rdk_unknown", "Wrong key"],
    [site.url, rig.keys.all, "Wrong URL"],
    [rig.url, "rdk_two\nlines", "Wrong key"],
    [`${rig.url}/remote`, rig.keys.all, "Wrong URL"],
    [rig.url, rig.keys.desktop, "Not allowed"],
    [`http://127.0.0.1:${await freePort()}`, rig.keys.all, "No gateway"],
    [` ${rig.url}/ `, ` ${rig.keys.all}\n`, "desktop"],
  ]) {
    stop.tellPlugin({ type: "connect", url, key });
    await stop.shows(`Stop: ${note}`);
  }
  stop.tellPlugin({ type: "unheard of", key: rig.keys.all });
  await until(() => app.logs().includes("unexpected"));
  expect(app.logs()).not.toContain("rdk_");
});

test("the process ends when the app goes away", async () => {
  const { app } = await start();
  await app.add("stop").shows("Stop: desktop");
  await app.quit();
  expect(await app.exited).toEqual([0, null]);
});
