/** Taps on the phone remote, through the real gateway and agent to the sandbox. */
import { chromium } from "playwright-core";
import { afterAll, beforeAll, beforeEach, expect, onTestFinished, test } from "vitest";
import { findBrowser } from "../../agent/browser/find-browser.ts";
import { remoteLink } from "../../cli/remote-link.ts";
import { startRig } from "../support/rig.ts";
import { until } from "../support/wait.ts";

const HOSTILE = "<img src=x onerror=alert(1)><b>bold</b>";
const PLAIN_HTTP_HOST = "gateway.test";
const files = {
  "actions/slow.yaml": { description: HOSTILE, category: HOSTILE, steps: [{ pause: 25_000 }] },
  "actions/wipe.yaml": { destructive: true, steps: [{ pause: 0 }] },
  "actions/typed.yaml": {
    params: {
      note: { default: "none" },
      count: { type: "integer" },
      sealed: { type: "boolean" },
      size: { options: ["small", "large"] },
      names: { type: "list" },
    },
    steps: [{ pause: 0 }],
  },
};
let rig = null;
let tab = null;
let browser = null;

beforeAll(async () => {
  const personas = { roamer: { email: "roamer@demo.example", browser_host_id: "laptop" } };
  rig = await startRig({ files, personas, keys: { wiper: { actions: ["wipe", "delete-draft"] } } });
  ({ tab } = await rig.presenter());
  const { path, env } = await findBrowser(process.env);
  const args = [`--host-resolver-rules=MAP ${PLAIN_HTTP_HOST} 127.0.0.1`, "--no-proxy-server"];
  browser = await chromium.launch({ executablePath: path, env, args });
  rig.onClose(() => browser.close());
});
afterAll(() => rig?.close());
beforeEach(() => rig.sandbox.reset());

/** A paired phone. The test fails if its page throws or breaks the CSP. */
async function phone({ key = rig.keys.all, url = rig.url } = {}) {
  const page = await browser.newPage({ viewport: { width: 390, height: 844 }, isMobile: true, hasTouch: true });
  const faults = [];
  const posts = [];
  page.on("pageerror", (error) => faults.push(error.message));
  page.on("console", (line) => /Content Security Policy|Trusted/.test(line.text()) && faults.push(line.text()));
  page.on("request", (request) => request.method() === "POST" && posts.push(request));
  onTestFinished(async () => {
    await page.close();
    await rig.request("/hosts/desktop/cancel");
    expect(faults).toEqual([]);
  });
  await page.clock.install();
  await page.goto(remoteLink({ url, key }));
  const button = (name) => page.getByRole("button", { name });
  await button("Stop").waitFor();
  const says = (text) => expect.poll(() => page.getByRole("status", { name: "Outcome" }).textContent()).toMatch(text);
  const pick = (name, value) => page.getByRole("combobox", { name }).selectOption(value);
  const freeze = async () => page.clock.pauseAt((await page.evaluate(() => Date.now())) + 1_000);
  return { page, posts, button, says, pick, freeze };
}

const isRunning = async () => (await rig.request("/runs?limit=1")).body[0]?.status === "pending";

test("on a plain-http address, each tap is one POST with its own Idempotency-Key, and moves the tab", async () => {
  const { page, posts, button, says } = await phone({ url: rig.url.replace("127.0.0.1", PLAIN_HTTP_HOST) });
  expect(await page.evaluate(() => isSecureContext)).toBe(false);
  await button("Open intake dashboard").tap();
  await says(/^Done: Open intake dashboardOn desktop, in \d/);
  expect(await tab.url()).toContain("/intake");
  await button("Open intake dashboard").tap();
  await expect.poll(() => new Set(posts.map((post) => post.headers()["idempotency-key"])).size).toBe(2);
  const body = { browser_host_id: "desktop", params: {}, not_after: expect.any(Number) };
  expect(posts.map((post) => post.postDataJSON())).toEqual([body, body]);
});

test("a button ignores taps for half a second, even when its run is already done", async () => {
  const { page, button, says, freeze } = await phone();
  await freeze();
  await button("Create sourcing event").tap();
  await says(/^Done/);
  await page.clock.runFor(499);
  await button("Create sourcing event").tap({ force: true });
  await button("Create intake request").tap();
  await says(/^Done: Create intake request/);
  expect(rig.sandbox.state.effects).toHaveLength(2);
  await page.clock.runFor(1);
  await button("Create sourcing event").tap();
  await expect.poll(() => rig.sandbox.state.effects.length).toBe(3);
});

test("a running button ignores taps, and Stop ends its run after another machine is picked", async () => {
  const { page, posts, button, says, pick } = await phone();
  await button(/^Slow/).tap();
  await says(/^Running: Slow/);
  await until(isRunning);
  await page.clock.runFor(600);
  await button(/^Slow.*Running$/).tap({ force: true });
  await pick("Machine", "laptop");
  await button(/^Stop$/).tap();
  await button(/^Slow.*Stopped$/).waitFor();
  await says(/^Stopped/);
  const paths = posts.map((post) => new URL(post.url()).pathname).sort();
  expect(paths).toEqual(["/actions/slow/execute", "/hosts/desktop/cancel", "/hosts/laptop/cancel"]);
});

test("Stop ends a run that another trigger started, and says when there was none", async () => {
  const { button, says } = await phone();
  const run = await rig.press("slow", { wait: false });
  await says(/^Running: Slow/);
  await button("Stop").tap();
  await says(/^Stopped.*No further step runs/);
  expect((await rig.outcome(run.correlation_id)).error_code).toBe("ACTION_CANCELLED");
  await button("Stop").tap();
  await says(/Nothing was running on desktop/);
});

test("a picked machine beats the persona's own, is remembered, and its failure is shown", async () => {
  const { page, posts, button, says, pick } = await phone();
  await pick("Persona", "roamer");
  await button("Open intake dashboard").tap();
  await says(/^Failed: Open intake dashboardThe machine is offlineThe agent for "laptop" is not connected/);
  await pick("Machine", "lab");
  await page.reload();
  await button("Open intake dashboard").tap();
  await says(/"lab" is not connected/);
  expect(posts[1].postDataJSON()).toMatchObject({ browser_host_id: "lab", persona_id: "roamer" });
});

test("a form asks for required params, shows the failure as text, and keeps what was typed", async () => {
  const { page, posts, button, says } = await phone();
  const id = page.getByRole("dialog", { name: "Get intake request" }).getByLabel("Id");
  await button("Get intake request").tap();
  await button(/^Run$/).tap();
  await id.fill(HOSTILE);
  await button(/^Run$/).tap();
  await says(/^Failed/);
  await says(HOSTILE);
  await page.getByRole("heading", { name: HOSTILE }).waitFor();
  expect(await button(/^Slow/).textContent()).toContain(HOSTILE);
  expect(await page.locator("main img, footer img").count()).toBe(0);
  expect(posts).toHaveLength(1);
  await button("Get intake request").tap();
  expect(await id.inputValue()).toBe(HOSTILE);
  await id.fill("REQ-1002");
  await button(/^Run$/).tap();
  await says(/^Done.*title: Laptop refresh/);
});

test("a form takes numbers, yes or no, choices, lists and JSON", async () => {
  const { page, posts, button, says } = await phone();
  await button(/^Typed/).tap();
  await page.getByLabel("Count").fill("3");
  await page.getByLabel("Sealed").selectOption("No");
  await page.getByLabel("Size").selectOption("large");
  await page.getByLabel("Names").fill("Belts, Inc.\n");
  await button(/^Run$/).tap();
  await says(/^Done: Typed/);
  expect(posts[0].postDataJSON().params).toEqual({ count: 3, sealed: "false", size: "large", names: ["Belts, Inc."] });
  await button("Update request metadata").tap();
  await page.getByLabel("Ids").fill("REQ-1001\nREQ-1002");
  await page.getByRole("textbox", { name: "Metadata" }).fill("{“region”: “north”}");
  await button(/^Run$/).tap();
  await says(/^Done: Update request metadata/);
  expect(rig.sandbox.state.requests.filter(({ metadata }) => metadata.region === "north")).toHaveLength(2);
});

test("a destructive action runs only once confirmed, which a double tap can't do", async () => {
  const { page, posts, button, says, freeze } = await phone({ key: rig.keys.wiper });
  await freeze();
  await button("Wipe").tap();
  await button("Yes, run it").tap({ force: true });
  expect(await page.getByRole("alertdialog").textContent()).toContain("This can't be undone.");
  await button("Cancel").tap();
  await page.clock.resume();
  await button("Delete draft").tap();
  await page.getByRole("alertdialog").getByLabel("Id").fill("REQ-1002");
  await button("Yes, run it").tap();
  await says(/^Done: Delete draft/);
  expect(posts).toHaveLength(1);
  expect(rig.sandbox.state.requests.map(({ id }) => id)).not.toContain("REQ-1002");
});

test("a tap made offline fails at once, and is not sent when the network returns", async () => {
  const { page, posts, button, says } = await phone();
  const banner = page.getByText("No connection to the gateway");
  await page.context().setOffline(true);
  await banner.waitFor();
  await button("Create sourcing event").tap();
  await says(/^Not sent: Create sourcing eventThe phone is offline/);
  await button("Stop").tap();
  await says(/^Not sent: Stop/);
  await page.context().setOffline(false);
  await banner.waitFor({ state: "detached" });
  await button("Create intake request").tap();
  await says(/^Done: Create intake request/);
  expect(posts).toHaveLength(1);
  expect(rig.sandbox.state.effects).toHaveLength(1);
});

test("when the network goes silent the outcome is unknown, later taps are not sent, and none is repeated", async () => {
  const proxy = await rig.proxy();
  const { page, posts, button, says } = await phone({ url: proxy.url });
  proxy.stall({ down: true });
  await button("Create sourcing event").tap();
  await until(() => rig.sandbox.state.effects.length === 1);
  await page.clock.runFor(11_000);
  await says(/^Outcome unknown: Create sourcing event/);
  await button("Create intake request").tap();
  await says(/^Not sent/);
  proxy.heal();
  await page.getByText("No connection to the gateway").waitFor({ state: "detached" });
  expect(posts).toHaveLength(1);
  expect(rig.sandbox.state.effects).toHaveLength(1);
});

test("Stop frees a button whose answer never comes", async () => {
  const { page, button, says } = await phone();
  await page.route("**/execute", () => {});
  await button(/^Slow/).tap();
  await button("Stop").tap();
  await says(/Nothing was running/);
  await page.clock.runFor(5_000);
  await says(/^Outcome unknown: Slow/);
  await expect.poll(() => button(/^Slow/).isEnabled()).toBe(true);
});

test("a proxy's error page is an unknown outcome, not a failure", async () => {
  const { page, button, says } = await phone();
  await page.route("**/execute", (route) => route.fulfill({ status: 502, json: { error: "Bad gateway" } }));
  await button("Create sourcing event").tap();
  await says(/^Outcome unknown/);
});

test("a persona's button signs in with a code typed into the box, and moves the picker along", async () => {
  rig.routeMail = false;
  const { page, button, says, pick } = await phone();
  expect(await button("Service Switch persona").count()).toBe(0);
  await pick("Persona", "supplier");
  await button("Buyer Switch persona").tap();
  const box = page.getByLabel("Sign-in code for buyer");
  expect(await box.getAttribute("autocomplete", { timeout: 12_000 })).toBe("one-time-code");
  await box.fill("?");
  await button("Send code").tap();
  await page.getByText("Give the code's letters and digits.").waitFor();
  await box.fill((await until(() => rig.sandbox.state.mail.at(-1))).code);
  await button("Send code").tap();
  await says(/^Done: Switch persona \(buyer\)/);
  await box.waitFor({ state: "detached" });
  await tab.waitFor("document.body.innerText.includes('buyer@demo.example')");
  expect(await page.getByRole("combobox", { name: "Persona" }).inputValue()).toBe("buyer");
});
