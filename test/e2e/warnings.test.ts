/** A run's warnings, from the agent's result to each place where a presenter looks. */
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { chromium } from "playwright-core";
import { afterAll, beforeAll, expect, onTestFinished, test } from "vitest";
import { findBrowser } from "../../agent/browser/find-browser.ts";
import { createReporter } from "../../agent/reporter.ts";
import { remoteLink } from "../../cli/remote-link.ts";
import { envelopeOf, failure, withWarnings } from "../../core/envelope.ts";
import { ActionError } from "../../core/errors.ts";
import { buildPlugin, startApp } from "../streamdeck/app.ts";
import { fakeAgent } from "../support/fake-agent.ts";
import { guide } from "../support/guide.ts";
import { startRig } from "../support/rig.ts";

const ACTION = "open-intake-dashboard";
const warnings = ["A dialog is still open on the page.", "INTAKE.NEXT_BUTTON was found by its <second> selector."];
const WARNED = withWarnings({ ok: true, result: {} }, new Set(warnings));

let rig = null;
let browser = null;
let outcome = null;

beforeAll(async () => {
  rig = await startRig({ pages: {} });
  await fakeAgent(rig, () => outcome);
  const { path, env } = await findBrowser(process.env);
  browser = await chromium.launch({ executablePath: path, env });
  rig.onClose(() => browser.close());
});
afterAll(() => rig?.close());

test("they are in the answer and the run log, of a success and of a failure", async () => {
  outcome = withWarnings({ ok: true, result: {} }, []);
  expect(await rig.press(ACTION)).toMatchObject({ status: "success", details: null });
  outcome = { ...WARNED, result: { long: "x".repeat(200_000) } };
  const warned = await rig.press(ACTION);
  expect([warned.http, warned.status, warned.details]).toEqual([200, "success", { warnings }]);
  expect((await rig.outcome(warned.correlation_id)).details).toEqual({ warnings });
  outcome = withWarnings(failure(new ActionError("No.", { partial: true })), warnings);
  expect((await rig.press(ACTION)).details).toEqual({ partial: true, warnings });
  const { Envelope } = (await rig.request("/openapi.json")).body.components.schemas;
  expect(Envelope.properties.details.properties.warnings.type).toBe("array");
});

test("a result that comes late brings its warnings", async () => {
  const silent = await fakeAgent(rig, () => undefined, { host: "laptop" });
  const pressed = rig.press(ACTION, { browser_host_id: "laptop" });
  await expect.poll(() => silent.tasks.length).toBe(1);
  const back = await fakeAgent(rig, () => undefined, { host: "laptop", hello: { instance: "another" } });
  const { error_code, correlation_id: id } = await pressed;
  expect(error_code).toBe("OUTCOME_UNKNOWN");
  back.say({ type: "result", id, outcome: WARNED, duration_ms: 1 });
  await expect.poll(() => rig.outcome(id)).toMatchObject({ status: "success", details: { warnings } });
});

test("the command line and the agent print them", async () => {
  outcome = WARNED;
  const env = { RAINDROP_DEMO_URL: rig.url, RAINDROP_DEMO_KEY: rig.keys.all };
  const stderr = warnings.map((warning) => `Warning: ${warning}\n`).join("");
  expect(await guide(["run", ACTION], { env })).toMatchObject({ code: 0, stderr });
  expect((await guide(["runs", "--limit", "1"], { env })).stdout).toContain(`success  Warning: ${warnings[0]}`);
  const lines = [];
  createReporter(
    (line) => lines.push(line.slice(10)),
    () => {},
  ).run(envelopeOf({ action_id: ACTION }, WARNED, 5));
  expect(lines).toEqual([`done     ${ACTION} in 5 ms`, ...warnings.map((warning) => `warning  ${warning}`)]);
});

test("the phone shows them, as text", async () => {
  outcome = WARNED;
  const page = await browser.newPage({ viewport: { width: 390, height: 844 } });
  await page.goto(remoteLink({ url: rig.url, key: rig.keys.all }));
  await page.getByRole("button", { name: /^Open intake dashboard/ }).click();
  await expect
    .poll(() => page.getByRole("status", { name: "Outcome" }).textContent())
    .toBe(`Done, but look: Open intake dashboardA dialog is still open on the page${warnings.join(" ")}`);
});

test("a Stream Deck key says to look, and its inspector says at what, until a clean press", async () => {
  outcome = WARNED;
  const built = await buildPlugin(rig.folder);
  const app = await startApp(built.folder, { version: 1, url: rig.url, key: rig.keys.all }, onTestFinished);
  const key = app.add("run", { action: ACTION, label: "Go" });
  const page = await browser.newPage({ viewport: { width: 350, height: 560 } });
  await page.goto(pathToFileURL(join(built.folder, "inspector", "index.html")).href);
  await page.evaluate((args) => window.connectElgatoStreamDeckSocket(...args), key.inspectorArguments());
  await key.shows("Go: desktop");
  key.press();
  await key.shows("Go: Done, but look");
  await expect.poll(() => page.locator("#warnings").textContent()).toContain(warnings.join(" "));
  outcome = { ok: true, result: {} };
  key.press();
  await key.shows("Go: Done");
  await expect.poll(() => page.locator("#warnings").textContent()).toBe("");
});
