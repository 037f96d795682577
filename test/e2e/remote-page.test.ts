/** The phone remote between taps: its files, pairing, layout, polling and wake lock. */
import { gzipSync } from "node:zlib";
import { chromium } from "playwright-core";
import { afterAll, beforeAll, expect, onTestFinished, test } from "vitest";
import { findBrowser } from "../../agent/browser/find-browser.ts";
import { remoteLink } from "../../cli/remote-link.ts";
import { envelopeOf } from "../../core/envelope.ts";
import { startRecorder } from "../streamdeck/recorder.ts";
import { startRig } from "../support/rig.ts";

const FILES = ["", "/app.js", "/app.css", "/manifest.webmanifest", "/icon.svg", "/icon.png"];
const PHONE = { viewport: { width: 390, height: 844 }, isMobile: true, hasTouch: true };
let rig = null;
let browser = null;

beforeAll(async () => {
  const files = { "actions/wordy.yaml": { description: "w".repeat(200), steps: [{ pause: 0 }] } };
  rig = await startRig({ files, keys: { narrow: { actions: ["global-search"], hosts: ["lab"] } } });
  const { path, env } = await findBrowser(process.env);
  browser = await chromium.launch({ executablePath: path, env });
  rig.onClose(() => browser.close());
});
afterAll(() => rig?.close());

/** Runs in the page. Headless Chromium is never hidden and has no display, so both are stood in for. */
function instrument() {
  const realFetch = fetch;
  const probe = { asked: [], unanswered: 0, locks: [] };
  window.probe = probe;
  window.fetch = async (path, init) => {
    probe.asked.push(path);
    probe.unanswered++;
    const response = await realFetch(path, init);
    const body = await response.text();
    probe.unanswered--;
    return { status: response.status, headers: response.headers, text: async () => body };
  };
  navigator.wakeLock.request = async () => {
    const lock = { released: false, release: async () => Object.assign(lock, { released: true }) };
    probe.locks.push(lock);
    return lock;
  };
  probe.setHidden = (value) => {
    Object.defineProperty(document, "hidden", { value, configurable: true });
    if (value) for (const lock of probe.locks) lock.release();
    document.dispatchEvent(new Event("visibilitychange"));
  };
}

const linkFor = (key) => remoteLink({ url: rig.url, key });

/** The test fails if the page throws, breaks the CSP, or puts a key or another origin in a request's URL. */
async function open(address = linkFor(rig.keys.all), options = {}) {
  const page = await browser.newPage({ ...PHONE, ...options });
  const faults = [];
  page.on("pageerror", (error) => faults.push(error.message));
  page.on("console", (line) => /Content Security Policy|Trusted/.test(line.text()) && faults.push(line.text()));
  page.on("request", (request) => {
    if (!request.url().startsWith(new URL(address).origin) || request.url().includes("rdk_"))
      faults.push(request.url());
  });
  onTestFinished(async () => {
    await page.close();
    expect(faults).toEqual([]);
  });
  await page.clock.install();
  await page.addInitScript(instrument);
  await page.goto(address);
  const button = (name) => page.getByRole("button", { name, exact: true });
  const stored = () => page.evaluate(() => Object.values(localStorage).map((value) => JSON.parse(value)));
  return { page, button, stored, paired: () => button("Stop").waitFor() };
}

test("the files need no key, hold no configuration, forbid framing and inline code, and are under 60 KB", async () => {
  let compressed = 0;
  for (const file of FILES) {
    const response = await fetch(`${rig.url}/remote${file}`);
    const body = Buffer.from(await response.arrayBuffer());
    const policy = response.headers.get("Content-Security-Policy");
    expect(response.status).toBe(200);
    expect(policy).toMatch(/^default-src 'none'.*frame-ancestors 'none'/);
    expect(policy).not.toMatch(/unsafe|\*|:/);
    expect(body.toString()).not.toMatch(/127\.0\.0\.1|demo\.example|laptop|wordy/);
    compressed += gzipSync(body).length;
  }
  expect(compressed).toBeLessThan(60_000);
});

test("Chromium accepts the manifest, and its icons load", async () => {
  const { page } = await open(`${rig.url}/remote/`);
  const { errors, data } = await (await page.context().newCDPSession(page)).send("Page.getAppManifest");
  expect(errors).toEqual([]);
  const manifest = JSON.parse(data);
  expect(manifest).toMatchObject({ display: "standalone", start_url: "/remote" });
  for (const { src } of manifest.icons) {
    await page.evaluate((src) => Object.assign(new Image(), { src }).decode(), src);
  }
});

test.for(["/remote", "/remote/"])("the link pairs at %s, leaves the address bar, and lasts a reload", async (path) => {
  const { page, stored, paired } = await open(`${rig.url}${path}#key=${rig.keys.all}`);
  await paired();
  expect(page.url()).toBe(rig.url + path);
  expect(await stored()).toEqual([{ version: 1, key: rig.keys.all }]);
  await page.reload();
  await paired();
});

test("the box takes a link or a key, says why one is refused, and the key can be forgotten", async () => {
  const { page, button, stored, paired } = await open(`${rig.url}/remote`);
  const paste = async (text) => {
    await page.getByLabel("Link or key").fill(text);
    await button("Pair").tap();
  };
  for (const [text, reason] of [
    [`${rig.url}/remote`, "neither a key nor a link"],
    ["rdk_wrong", "This key is not known"],
    [rig.keys.desktop, "An agent key"],
  ]) {
    await paste(text);
    await page.getByRole("alert").getByText(reason).waitFor();
  }
  for (const text of [` “${rig.keys.all}” `, linkFor(rig.keys.all)]) {
    await paste(text);
    await paired();
    await button("Forget key").tap();
    await button("Forget").tap();
    await button("Pair").waitFor();
    expect(await stored()).toEqual([]);
    expect(await button("Stop").isVisible()).toBe(false);
  }
});

test("only what the key may use is shown, by category, and a second link replaces it", async () => {
  const { page, paired } = await open();
  await paired();
  const headings = () => page.getByRole("heading", { level: 2 }).allTextContents();
  expect(await headings()).toEqual(expect.arrayContaining(["Navigation", "Intake", "Sourcing", "Custom"]));
  expect(await page.getByRole("button", { name: "Delete draft" }).count()).toBe(0);
  await page.evaluate((key) => Object.assign(location, { hash: `key=${key}` }).hash, rig.keys.narrow);
  await expect.poll(headings).toEqual(["Navigation"]);
  expect(await page.getByLabel("Machine").getByRole("option").allTextContents()).toEqual(["lab (offline)"]);
  expect(page.url()).toBe(`${rig.url}/remote`);
});

test.for([
  [320, 568],
  [390, 844],
  [844, 390],
])("at %i by %i nothing overflows, every control fits a thumb, and Stop is at the bottom", async ([width, height]) => {
  const { page, button, paired } = await open(undefined, { viewport: { width, height } });
  await paired();
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(width);
  const sides = (all) => all.flatMap((each) => [each.offsetWidth, each.offsetHeight]);
  const controls = page.locator("button:visible, select:visible");
  expect(Math.min(...(await controls.evaluateAll(sides)))).toBeGreaterThanOrEqual(44);
  const stop = await button("Stop").boundingBox();
  expect(stop.y).toBeGreaterThan(height - 100);
  expect(stop.y + stop.height).toBeLessThan(height);
});

test("it follows the phone's light or dark setting", async () => {
  const { page } = await open();
  const red = () => page.evaluate(() => Number(getComputedStyle(document.body).backgroundColor.match(/\d+/)[0]));
  expect(await red()).toBeGreaterThan(200);
  await page.emulateMedia({ colorScheme: "dark" });
  expect(await red()).toBeLessThan(50);
});

test("the light follows the agent, in words that a screen reader is told", async () => {
  const { page, paired } = await open();
  await paired();
  const becomes = async (state) => {
    await page.getByRole("status").getByText(`desktop is ${state}`).waitFor({ state: "attached" });
    expect(await page.getByText(state, { exact: true }).isVisible()).toBe(true);
  };
  await becomes("offline");
  const agent = await rig.agent({ cdp: rig.sandbox.url, wait: false });
  await becomes("online");
  await agent.stop();
  await becomes("offline");
});

test("with an old gateway, polling is sparing, quickens during a persona's run, and stops while hidden", async () => {
  const wire = await startRecorder(rig.url, onTestFinished);
  wire.isOld = true;
  const { page, paired } = await open(remoteLink({ url: wire.url, key: rig.keys.all }));
  await paired();
  await page.clock.pauseAt((await page.evaluate(() => Date.now())) + 1_000);
  const answered = (but) => expect.poll(() => page.evaluate(() => probe.unanswered)).toBe(but);
  const askedIn = async (seconds, stillOpen = 0) => {
    await answered(stillOpen);
    await page.evaluate(() => probe.asked.splice(0));
    for (let second = 0; second < seconds; second++) {
      await page.clock.runFor(1_000);
      await answered(stillOpen);
    }
    const asked = await page.evaluate(() => probe.asked);
    const count = (path) => asked.filter((each) => each.endsWith(path)).length;
    return { hosts: count("hosts"), personas: count("personas"), all: asked.length };
  };
  expect(await askedIn(30)).toEqual({ hosts: 6, personas: 2, all: 8 });

  const held = Promise.withResolvers();
  await page.route("**/execute", held.resolve);
  await page.getByRole("button", { name: "Buyer Switch persona" }).tap();
  const route = await held.promise;
  expect(await askedIn(5, 1)).toEqual({ hosts: 1, personas: 5, all: 6 });
  await route.fulfill({ json: envelopeOf({ browser_host_id: "desktop" }, { ok: true, result: {} }) });
  await page.getByText("Done: Switch persona").waitFor();
  expect((await askedIn(16)).personas).toBe(1);

  await page.evaluate(() => probe.setHidden(true));
  expect((await askedIn(60)).all).toBe(0);
  await page.evaluate(() => probe.setHidden(false));
  await expect.poll(() => page.evaluate(() => probe.asked.length)).toBe(4);
});

test("the wake lock is taken when paired, again on return, and let go with the key", async () => {
  const { page, button } = await open();
  const released = () => page.evaluate(() => probe.locks.map((lock) => lock.released));
  await expect.poll(released).toEqual([false]);
  await page.evaluate(() => probe.setHidden(true));
  await page.evaluate(() => probe.setHidden(false));
  await expect.poll(released).toEqual([true, false]);
  await button("Forget key").tap();
  await button("Forget").tap();
  await expect.poll(released).toEqual([true, true]);
});
