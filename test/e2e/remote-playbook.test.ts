/** A playbook from the phone and the Stream Deck at once, through the real gateway and agent to the sandbox. */
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { chromium } from "playwright-core";
import { afterAll, beforeAll, beforeEach, expect, onTestFinished, test } from "vitest";
import { findBrowser } from "../../agent/browser/find-browser.ts";
import { remoteLink } from "../../cli/remote-link.ts";
import { updateKeys } from "../../config/keys.ts";
import { buildPlugin, startApp } from "../streamdeck/app.ts";
import { startRecorder } from "../streamdeck/recorder.ts";
import { startRig } from "../support/rig.ts";
import { until } from "../support/wait.ts";

const HOSTILE = "<img src=x onerror=alert(1)>";
const STORY = {
  title: "Belts",
  values: { company: "Acme", place: "Leeds", tag: "{{ unique }}" },
  cues: [
    {
      title: "Ask",
      notes: `${HOSTILE} ${"Say more. ".repeat(150)}`,
      run: "create-intake-request",
      params: { title: "Belts for {{ values.company }} {{ values.tag }}" },
      save_as: "request",
    },
    { title: "Look", run: "open-intake-dashboard" },
    { title: "Talk" },
    { title: "Search", run: "astray" },
    { title: "Linger", run: "linger" },
  ],
  reset: [{ run: "update-request-status", params: { id: "{{ request.id }}", status: "rejected" } }],
};
const files = {
  "playbooks/belts.yaml": STORY,
  "actions/linger.yaml": { steps: [{ pause: 25_000 }] },
  "actions/astray.yaml": {
    steps: [{ goto: "INTAKE.DASHBOARD" }, { click: "SOURCING.SUPPLIER_SEARCH_INPUT", timeout_ms: 100 }],
  },
};
let rig = null;
let tab = null;
let built = null;
let browser = null;

beforeAll(async () => {
  rig = await startRig({ files, keys: { lost: {} } });
  [built, { tab }] = await Promise.all([buildPlugin(rig.folder), rig.presenter()]);
  const { path, env } = await findBrowser(process.env);
  browser = await chromium.launch({ executablePath: path, env });
  rig.onClose(() => browser.close());
});
afterAll(() => rig?.close());
beforeEach(async () => {
  rig.sandbox.reset();
  expect((await rig.request("/playbooks/belts/start", { json: {} })).http).toBe(200);
});

const move = (verb, json = {}) => rig.request(`/playbook/${verb}`, { json });
const playhead = async () => (await rig.request("/playbook")).body;
const belts = () => rig.sandbox.state.requests.filter(({ title }) => title.startsWith("Belts for"));
const deck = (url = rig.url, key = rig.keys.all) => startApp(built.folder, { version: 1, url, key }, onTestFinished);

/** The test fails if the page throws or breaks the CSP. Its clock is a day wrong. */
async function phone(url = rig.url, key = rig.keys.all, viewport = { width: 390, height: 844 }) {
  const page = await browser.newPage({ viewport, isMobile: true, hasTouch: true });
  const faults = [];
  page.on("pageerror", (error) => faults.push(error.message));
  page.on("console", (line) => /Content Security Policy|Trusted/.test(line.text()) && faults.push(line.text()));
  onTestFinished(async () => {
    await page.close();
    expect(faults).toEqual([]);
  });
  await page.clock.install({ time: Date.now() + 86_400_000 });
  await page.goto(remoteLink({ url, key }));
  await page.locator("#next").waitFor();
  const outcome = page.getByRole("status", { name: "Outcome" });
  return {
    page,
    outcome,
    next: page.locator("#next"),
    button: (name) => page.getByRole("button", { name, exact: true }),
    shows: (title) => expect.poll(() => page.locator("#cue-title").textContent()).toBe(title),
    says: (text) => expect.poll(() => outcome.innerText()).toMatch(text),
  };
}

test("the phone starts with its values, the two triggers take turns, and both agree with no polling", async () => {
  const wire = await startRecorder(rig.url, onTestFinished);
  const [{ page, next, button, shows, says }, app] = await Promise.all([phone(wire.url), deck(wire.url)]);
  const key = app.add("next");
  await key.shows("Ask: 1 of 5");
  expect(await page.locator("#cue-notes").textContent()).toContain(HOSTILE);
  expect(await page.getByRole("timer").textContent()).toMatch(/^0:\d\d$/);
  const settled = wire.requests.length;

  await page.getByRole("button", { name: /^Belts 5 cues/ }).tap();
  await page.getByLabel("Company").fill("{{ Zenith }}");
  await button("Start").tap();
  await says(/^Done: Start Belts/);
  const { revision } = await playhead();
  await next.tap();
  await Promise.all([shows("Look"), key.shows("Look: 2 of 5")]);
  expect(belts().map(({ title }) => title)).toEqual([expect.stringMatching(/^Belts for {{ Zenith }} \w+$/)]);

  key.press();
  await Promise.all([shows("Talk"), key.shows("Talk: 3 of 5"), says(/^Done: Look/)]);
  expect(await tab.url()).toContain("/intake");
  const sent = { browser_host_id: "desktop", not_after: expect.any(Number) };
  expect(wire.requests.slice(settled).map(({ path, body }) => [path, body])).toEqual([
    ["/playbooks/belts/start", { browser_host_id: "desktop", values: { company: "{{ Zenith }}" } }],
    ["/playbook/next", { ...sent, revision }],
    ["/playbook/next", { ...sent, revision: revision + 2 }],
  ]);
  expect(new Set(wire.posts().map(({ headers }) => headers["idempotency-key"])).size).toBe(3);
  expect(wire.requests.filter(({ path }) => path.includes("rdk_"))).toEqual([]);

  await button("Reset…").tap();
  expect(belts()[0].status).not.toBe("rejected");
  await button("Yes, reset").tap();
  await Promise.all([shows("Ask"), key.shows("Ask: 1 of 5")]);
  expect(belts()[0].status).toBe("rejected");
});

test("a clicker goes on and back, and neither a held key nor one behind a sheet does more", async () => {
  const wire = await startRecorder(rig.url, onTestFinished);
  const { page, button, shows } = await phone(wire.url);
  await page.keyboard.down("PageDown");
  await shows("Look");
  await page.locator("#next:enabled:not([aria-disabled])").waitFor();
  await page.keyboard.down("PageDown");
  await page.keyboard.up("PageDown");
  await button("Reset…").tap();
  await page.keyboard.press("PageDown");
  await button("Cancel").tap();
  await page.getByRole("alertdialog").waitFor({ state: "detached" });
  await page.keyboard.press("PageUp");
  await shows("Ask");
  expect(wire.posts().map(({ path }) => path)).toEqual(["/playbook/next", "/playbook/back"]);
  expect(belts()).toHaveLength(1);
});

test("a failure reads at a glance, a double press is none, Stop keeps the place, and the end is shown", async () => {
  const [{ page, next, outcome, button, shows, says }, app] = await Promise.all([phone(), deck()]);
  const [key, retry, skip] = ["next", "retry", "skip"].map((kind) => app.add(kind));
  await page.getByRole("button", { name: "4 Search" }).tap();
  await Promise.all([shows("Search"), retry.shows("Retry: No failure")]);
  await next.tap();
  await says(/^Failed: Search\s+Supplier search isn't on this screen$/);
  await outcome.getByText("Supplier search isn't").tap();
  await says(/guide pick SOURCING\.SUPPLIER_SEARCH_INPUT/);
  await Promise.all([key.shows("Search: Retry or Skip"), retry.shows("Retry: Cue 4")]);
  expect(await next.isDisabled()).toBe(true);
  const failed = (await playhead()).last.run.correlation_id;
  await button("Retry").tap();
  await until(async () => (await playhead()).last.run.correlation_id !== failed);
  await skip.shows("Skip: Cue 4");

  skip.press();
  await key.shows("Linger: 5 of 5");
  key.press();
  key.press();
  await Promise.all([says(/^Running/), key.shows("Linger: Running")]);
  await button("Stop").tap();
  await key.shows("Linger: Stopped");
  expect(key.signs).toEqual(["showAlert"]);
  await button("Skip").tap();
  await Promise.all([shows("That's the whole demo"), key.shows("The end: 5 of 5")]);
  expect(await next.isDisabled()).toBe(true);
});

test("the deck's Start and Jump keys are set up in the inspector, and Reset takes a second press", async () => {
  const app = await deck();
  const page = await browser.newPage();
  onTestFinished(() => page.close());
  const inspect = async (key) => {
    await page.goto(pathToFileURL(join(built.folder, "inspector/index.html")).href);
    await page.evaluate((args) => window.connectElgatoStreamDeckSocket(...args), key.inspectorArguments());
  };
  const [key, start, jump, back, reset] = ["next", "start", "jump", "back", "reset"].map((kind) => app.add(kind));
  await inspect(start);
  await page.getByLabel("Playbook").selectOption("Belts");
  await page.getByLabel("company").fill("Zenith");
  await expect.poll(() => start.settings.params).toEqual({ company: "Zenith" });
  await inspect(jump);
  await page.getByLabel("Cue").fill("4");
  await jump.shows("Search: To cue 4");

  for (const [pressed, then] of [
    [start, () => start.shows("Belts: Done")],
    [key, () => key.shows("Look: 2 of 5")],
    [jump, () => key.shows("Search: 4 of 5")],
    [back, () => key.shows("Talk: 3 of 5")],
    [start, () => start.shows("Belts: Press again")],
  ]) {
    pressed.press();
    await then();
  }
  reset.press();
  reset.press();
  await reset.shows("Reset: Press again");
  expect(belts()).toMatchObject([{ title: expect.stringContaining("Zenith"), status: "draft" }]);
  await until(() => reset.press() || reset.signs.length > 0);
  await key.shows("Ask: 1 of 5");
  expect(belts()[0].status).toBe("rejected");
});

test("a dead link is never shown as live, and both catch up when it is back", async () => {
  const proxy = await rig.proxy();
  const [{ page, shows }, app] = await Promise.all([phone(proxy.url), deck(proxy.url)]);
  const key = app.add("next");
  await key.shows("Ask: 1 of 5");
  proxy.stall();
  await move("skip");
  await Promise.all([page.getByText("Reconnecting…").waitFor(), key.shows("Ask: Connecting")]);
  expect(await page.locator("#light").textContent()).toBe("unknown");
  proxy.heal();
  await Promise.all([shows("Look"), key.shows("Look: 2 of 5"), page.locator("[data-link=live]").waitFor()]);
});

test("with no feed both poll, and a press on a cue that has moved runs nothing", async () => {
  const wire = await startRecorder(rig.url, onTestFinished);
  wire.blocksFeed = true;
  const { page, next, shows, says } = await phone(wire.url);
  await page.clock.pauseAt((await page.evaluate(() => Date.now())) + 1_000);
  await page.locator("[data-link=polling]").waitFor();
  await shows("Ask");
  // The cue moves while the press is on its way.
  await page.route("**/playbook/next", (route) => move("jump", { cue: 3 }).then(() => route.continue()), { times: 1 });
  await next.tap();
  await says(/^Nothing ran: Ask\s+The cue had moved/);
  await shows("Talk");
  expect([belts(), (await playhead()).next.title]).toEqual([[], "Talk"]);

  const key = (await deck(wire.url)).add("next");
  await key.shows("Talk: 3 of 5");
  key.press();
  await key.shows("Search: 4 of 5");
  await page.clock.resume();
  await shows("Search");
});

test("a gateway from before playbooks runs actions, and its playbook keys say why they can't", async () => {
  const wire = await startRecorder(rig.url, onTestFinished);
  wire.isOld = true;
  const app = await deck(wire.url);
  const run = app.add("run", { action: "create-intake-request", label: "Go", params: { title: "Belts for old" } });
  await Promise.all([app.add("next").shows("Next: Old gateway"), run.shows("Go: API")]);
  run.press();
  await run.shows("Go: Done");
  expect(belts()).toHaveLength(1);
});

test.for([
  [320, 568],
  [844, 390],
])("at %i by %i, with long notes, Next is at the bottom and every control fits a thumb", async ([width, height]) => {
  const { page, next } = await phone(rig.url, rig.keys.all, { width, height });
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(width);
  const sides = (all) => all.flatMap((each) => [each.offsetWidth, each.offsetHeight]);
  expect(Math.min(...(await page.locator("button:visible").evaluateAll(sides)))).toBeGreaterThanOrEqual(44);
  const box = await next.boundingBox();
  expect(height - box.y - box.height).toSatisfy((gap) => gap > 0 && gap < 30);
});

test("a deploy's changes show on both, and a revoked key loses both", async () => {
  const [{ page, shows }, app] = await Promise.all([phone(rig.url, rig.keys.lost), deck(rig.url, rig.keys.lost)]);
  const key = app.add("next");
  await key.shows("Ask: 1 of 5");
  await rig.redeploy({ "playbooks/belts.yaml": { ...STORY, title: "Hoses", cues: [{ title: "New" }, ...STORY.cues] } });
  await Promise.all([page.getByRole("button", { name: /^Hoses 6 cues/ }).waitFor(), key.shows("Ask: 2 of 6", 30_000)]);
  await shows("Ask");

  await updateKeys(rig.config, (keys) => keys.filter(({ name }) => name !== "lost"));
  await rig.redeploy();
  await Promise.all([page.getByText("This key is not known").waitFor(), key.shows("Ask: Wrong key", 30_000)]);
  expect(await page.locator("#next").isVisible()).toBe(false);
});
