import { spawnSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { CdpSocket } from "../../agent/browser/cdp-socket.ts";
import { discoverSocket } from "../../agent/browser/discover.ts";
import { isListening } from "../../agent/browser/launch.ts";
import { liveClaim, runningDev } from "../../cli/dev/running.ts";
import { workplace } from "../fixtures/dev.ts";
import { needFullChrome } from "../support/chrome.ts";
import { writeFiles } from "../support/files.ts";
import { rigFor } from "../support/rig.ts";
import { freePort, INTAKE_FORM, startSite } from "../support/servers.ts";
import { until } from "../support/wait.ts";

const SLOW = { timeout: 180_000 };
const HELLO = { steps: [{ fill: "INTAKE.DESCRIPTION_FIELD", with: "Hello" }, { click: "INTAKE.NEXT_BUTTON" }] };

async function site(pages = undefined) {
  const started = await startSite(pages);
  onTestFinished(() => started.close());
  return started;
}

test("from init to a press with no URL or key, through a broken edit and changes of tenant", SLOW, async () => {
  const [first, second] = [await site(), await site()];
  const { config, run, dev: start } = await workplace();
  await run(["init", "--tenant", first.url]);
  const dev = await start();
  const { url, key, cdp } = runningDev(config);
  expect(dev.link).toBe(`${url}/remote#key=${key}`);
  expect(await run(["dev", "--headless"])).toMatchObject({
    code: 1,
    stderr: expect.stringContaining("already running"),
  });

  // The press follows the save at once, and from inside the folder.
  writeFiles(config, { "actions/hello.yaml": { ...HELLO, destructive: true } });
  expect(await run(["run", "hello"], { cwd: config })).toMatchObject({ code: 0, stderr: "" });
  expect(first.reports).toEqual(["Hello"]);

  writeFiles(config, { "actions/hello.yaml": "stpes: [" });
  expect(await run(["run", "hello"])).toMatchObject({
    code: 0,
    stderr: expect.stringContaining("refused the last edit"),
  });
  expect(dev.stderr).toMatch(/hello.yaml:1[\s\S]*last good/);

  writeFiles(config, { "actions/hello.yaml": HELLO, "settings.yaml": { raindrop_base_url: second.url } });
  expect(await run(["run", "hello"])).toMatchObject({ code: 0, stderr: "" });
  expect([first.reports, second.reports]).toEqual([["Hello", "Hello"], ["Hello"]]);

  const elsewhere = await run(["run", "hello"], { env: { RAINDROP_DEMO_URL: first.url } });
  expect(elsewhere).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/Note: Calling .*\n.*Set RAINDROP_DEMO_KEY/),
  });
  const withKey = await run(["hosts"], { env: { RAINDROP_DEMO_KEY: "rdk_other" } });
  expect(withKey).toMatchObject({ code: 0, stderr: expect.stringContaining("not with RAINDROP_DEMO_KEY") });

  expect(await dev.stop()).toBe(0);
  expect([runningDev(config), await isListening(cdp), await isListening(url)]).toEqual([undefined, false, false]);
  expect(existsSync(join(config, "keys.yaml"))).toBe(false);
  expect((await run(["run", "hello"])).stderr).toContain("start `guide dev`");
});

test("a sign-in outlasts Ctrl-C and a kill, and closing Chrome stops it", SLOW, async (context) => {
  await needFullChrome(context);
  const tenant = await site({
    "/": `<script>const was = document.cookie; document.cookie = "session=sam"; report(was)</script>`,
  });
  const visits = tenant.reports;
  const { config, run, dev: start } = await workplace();
  await run(["init", "--tenant", tenant.url]);
  const first = await start();
  await until(() => visits.length > 0);
  expect(await first.stop()).toBe(0);

  await start();
  await until(() => visits.length > 1);
  const killed = liveClaim(config);
  const workerd = spawnSync("pgrep", ["-P", String(killed.pid), "workerd"], { encoding: "utf8" }).stdout?.match(/\d+/g);
  onTestFinished(() => {
    for (const pid of workerd ?? []) process.kill(Number(pid), "SIGKILL");
  });
  process.kill(killed.pid, "SIGKILL");
  await until(() => !runningDev(config));

  const third = await start();
  await until(() => visits.length > 2);
  expect(visits).toEqual(["", "session=sam", "session=sam"]);
  expect(await isListening(killed.ready.cdp)).toBe(false);
  (await CdpSocket.open(await discoverSocket(runningDev(config).cdp, {}))).tell("Browser.close", {});
  expect(await third.exited).toBe(0);
  expect(third.stderr).toContain("Chrome was closed");
});

test("the practice tenant is served too, with its sign-in mail, and a taken port is named", SLOW, async () => {
  const { config, run, dev: start } = await workplace();
  await run(["init", "--tenant", `http://127.0.0.1:${await freePort()}`]);
  await start("--sandbox");
  expect(await run(["run", "switch-persona", "--persona", "buyer"])).toMatchObject({ code: 0, stderr: "" });
  expect(await run(["doctor"])).toMatchObject({ code: 0, stdout: expect.stringContaining("Ready.") });

  const settings = readFileSync(join(config, "settings.yaml"), "utf8");
  const other = await workplace();
  writeFiles(other.config, { "settings.yaml": settings, "hosts.yaml": { desktop: {} } });
  expect(await other.run(["dev", "--sandbox"])).toMatchObject({
    code: 1,
    stderr: expect.stringContaining("is in use"),
  });
});

test("an invited presenter's keys work their own machine, and no other", async (context) => {
  const rig = await rigFor(context, { pages: { "/": INTAKE_FORM }, files: { "actions/hello.yaml": HELLO } });
  const { run } = await workplace();
  const { key, agent_key } = JSON.parse((await run(["invite", "sam", "--json", "--config", rig.config])).stdout);
  await rig.redeploy();
  await rig.presenter({ host: "sam", env: { RAINDROP_DEMO_AGENT_KEY: agent_key } });
  expect(await rig.press("hello", { browser_host_id: "sam" }, { key })).toMatchObject({ status: "success" });
  expect(rig.site.reports).toEqual(["Hello"]);
  expect(await rig.press("hello", { browser_host_id: "desktop" }, { key })).toMatchObject({ error_code: "FORBIDDEN" });
});
