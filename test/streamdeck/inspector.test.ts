import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { chromium } from "playwright-core";
import { afterAll, beforeAll, expect, onTestFinished, test } from "vitest";
import { findBrowser } from "../../agent/browser/find-browser.ts";
import { keyImage } from "../../triggers/streamdeck/plugin/image.ts";
import { startRig } from "../support/rig.ts";
import { freePort } from "../support/servers.ts";
import { buildPlugin, startApp, svgOf } from "./app.ts";

const MARKUP = '<img src="x"> & </text>';
const TYPED = {
  description: MARKUP,
  category: "test",
  params: {
    note: { type: "string", description: MARKUP },
    size: { type: "string", options: ["small", "large"], required: false },
    count: { type: "integer", default: 3 },
    urgent: { type: "boolean", required: false },
    names: { type: "list", required: false },
  },
  steps: [{ goto: "INTAKE.DASHBOARD" }],
};

let rig = null;
let built = null;
let browser = null;

beforeAll(async () => {
  rig = await startRig({ files: { "actions/typed.yaml": TYPED } });
  const { path, env } = await findBrowser(process.env);
  browser = await chromium.launch({ executablePath: path, env });
  rig.onClose(() => browser.close());
  built = await buildPlugin(rig.folder);
});
afterAll(() => rig?.close());

const connected = () => startApp(built.folder, { version: 1, url: rig.url, key: rig.keys.all }, onTestFinished);

/** Opens the inspector as the app does. The test fails if it throws, or loads anything but its own files. */
async function inspect(key) {
  const page = await browser.newPage({ viewport: { width: 350, height: 560 } });
  const faults = [];
  page.on("pageerror", (error) => faults.push(error.message));
  page.on("request", (request) => request.url().startsWith("file:") || faults.push(request.url()));
  onTestFinished(async () => {
    await page.close();
    expect(faults).toEqual([]);
  });
  await page.goto(pathToFileURL(join(built.folder, "inspector/index.html")).href);
  await page.evaluate((args) => window.connectElgatoStreamDeckSocket(...args), key.inspectorArguments());
  const says = (role, words) => expect.poll(() => page.getByRole(role).allTextContents()).toEqual([words]);
  return { page, says, field: (name) => page.getByLabel(name, { exact: true }) };
}

test("a new user connects, sets up a key from the gateway's lists, and presses it", async () => {
  const app = await startApp(built.folder, {}, onTestFinished);
  const key = app.add("run");
  const { page, says, field } = await inspect(key);
  const connect = async (url, secret) => {
    await field("URL").fill(url);
    await field("Key").fill(secret);
    await page.getByRole("button", { name: "Save and test" }).click();
  };
  await says("status", expect.stringContaining("Enter the gateway's URL"));
  await connect(rig.url, "rdk_mistyped");
  await says("status", expect.stringContaining("The key is wrong"));
  await connect(rig.tenantUrl, rig.keys.all);
  await says("status", expect.stringContaining("The URL is wrong"));
  await connect(rig.url, "");
  await says("status", "Connected.");
  expect(app.global).toEqual({ version: 1, url: rig.url, key: rig.keys.all, host: "" });

  await field("Action").selectOption("update-request-metadata");
  await field("Persona").selectOption("buyer");
  await field("ids").fill("REQ-1001\n\nREQ-1002");
  await field("Label").fill("Tag");
  expect(await field("Machine").isDisabled()).toBe(true);
  await key.shows("Tag: API");
  key.press();
  await says("alert", expect.stringMatching(/The last press failed: .*metadata/));

  await field("metadata").fill('{"owner": "Plant 2"}');
  await expect.poll(() => key.settings.params.metadata).toBeDefined();
  key.press();
  await key.shows("Tag: Done");
  expect(rig.sandbox.state.requests.slice(0, 2).map(({ metadata }) => metadata.owner)).toEqual(["Plant 2", "Plant 2"]);
  await expect.poll(() => page.locator("#failure").isVisible()).toBe(false);
  expect(JSON.stringify([key.settings, app.views]) + app.logs()).not.toContain(rig.keys.all);
});

test("params get inputs of their type, a blank one is left out, and all come back on reopening", async () => {
  const app = await connected();
  const key = app.add("run");
  const { page, field } = await inspect(key);
  await field("Action").selectOption("typed");
  await field("Machine").selectOption({ label: "laptop (offline)" });
  await field("note").fill("Soon blank");
  await field("size").selectOption("large");
  await field("count").fill("0");
  await field("urgent").selectOption("false");
  await field("names").fill("Acme, Inc.");
  await field("note").fill("  ");
  const params = { size: "large", count: 0, urgent: false, names: ["Acme, Inc."] };
  await expect
    .poll(() => key.settings)
    .toEqual({ version: 1, action: "typed", host: "laptop", persona: "", pace: "", label: "", params });
  expect(await page.locator("#params small").allTextContents()).toEqual([
    `Required. ${MARKUP}`,
    "",
    expect.stringMatching(/^A number/),
    "",
    "One a line",
  ]);
  expect(await page.locator("#action-hint").textContent()).toBe(MARKUP);

  const again = await inspect(key);
  const values = ["Machine", "size", "count", "urgent", "names"].map((name) => again.field(name).inputValue());
  expect(await Promise.all(values)).toEqual(["laptop", "large", "0", "false", "Acme, Inc."]);
  await again.field("Action").selectOption("fill-intake-basic");
  await expect.poll(() => key.settings.params).toEqual({});
});

test("a key keeps its choices while the gateway is away", async () => {
  const url = `http://127.0.0.1:${await freePort()}`;
  const app = await startApp(built.folder, { version: 1, url, key: rig.keys.all }, onTestFinished);
  const settings = { action: "typed", host: "laptop", persona: "buyer", params: { note: "Kept" } };
  const key = app.add("run", settings);
  const { says, field } = await inspect(key);
  await says("status", expect.stringContaining(`Nothing answered at ${url}`));
  expect(await field("Action").inputValue()).toBe("typed");
  await field("Label").fill("Renamed");
  await expect.poll(() => key.settings).toMatchObject({ ...settings, label: "Renamed" });
});

test("a Switch machine key is given its machine", async () => {
  const key = (await connected()).add("switch");
  const { field } = await inspect(key);
  await field("Machine").selectOption("laptop");
  await key.shows("laptop: Offline");
  expect(await field("Action").count()).toBe(0);
});

test.for([
  ["</text><g>", ["</text><g>"]],
  ['a & "b"\u0007', ['a & "b"']],
  ["one two three four five six seven", ["one two", "three four", "five six s…"]],
  ["🌧".repeat(12), ["🌧".repeat(11), "🌧"]],
])("the label %j is drawn as text in a well-formed image", async ([label, lines]) => {
  const page = await browser.newPage();
  onTestFinished(() => page.close());
  const drawn = await page.evaluate(
    (svg) => {
      const image = new DOMParser().parseFromString(svg, "image/svg+xml");
      return [...image.querySelectorAll("text, parsererror")].map((text) => text.textContent);
    },
    svgOf(keyImage({ kind: "run", label, tone: "ready", note: "<&>" })),
  );
  expect(drawn).toEqual([...lines, "<&>"]);
});
