import { join } from "node:path";
import { expect, test } from "vitest";
import { CdpSocket } from "../../agent/browser/cdp-socket.ts";
import { discoverSocket } from "../../agent/browser/discover.ts";
import { isListening } from "../../agent/browser/launch.ts";
import { guide, startGuide } from "../support/guide.ts";
import { rigFor } from "../support/rig.ts";
import { freePort, INTAKE_FORM } from "../support/servers.ts";
import { until } from "../support/wait.ts";

const pages = { "/": INTAKE_FORM, "/intake": INTAKE_FORM };
const fill = (rig) => rig.press("fill-intake-basic");
const worksAgain = (rig) => expect.poll(async () => (await fill(rig)).http).toBe(200);

test("the agent outlives restarts, hibernation, and closed or crashed tabs", async (context) => {
  const rig = await rigFor(context, { pages });
  const port = await freePort();
  const first = await rig.chrome(rig.tenantUrl, { port });
  const agent = await rig.agent({ cdp: first.endpoint });
  await rig.redeploy();
  expect((await fill(rig)).http).toBe(200);
  await rig.evict("desktop");
  expect((await fill(rig)).http).toBe(200);
  await rig.evict("desktop", "close");
  expect((await fill(rig)).http).toBe(200);

  await first.quit();
  expect(await fill(rig)).toMatchObject({ http: 503, error_code: "BROWSER_CONNECT_FAILED" });
  const chrome = await rig.chrome(rig.tenantUrl, { port });
  await worksAgain(rig);

  chrome.first.send("Page.crash").catch(() => {});
  await agent.printed(/No tab is open[\s\S]*$/);
  await expect.poll(async () => (await fill(rig)).message).toContain("crashed");
  await chrome.first.send("Page.reload");
  await worksAgain(rig);

  await chrome.open("about:blank");
  await chrome.first.close();
  expect(await fill(rig)).toMatchObject({ http: 503, error_code: "BROWSER_CONNECT_FAILED" });
  await chrome.open(rig.tenantUrl);
  await worksAgain(rig);

  expect(await agent.stop()).toBe(0);
  expect((await chrome.pages()).map(({ url }) => url)).toContain(`${rig.tenantUrl}/`);
});

test("a second agent takes over, and the first says so and stops, even if it was away at the time", async (context) => {
  const rig = await rigFor(context, { pages });
  const { chrome, agent: first } = await rig.presenter();
  const proxy = await rig.proxy();
  const second = await rig.agent({ cdp: chrome.endpoint, via: proxy.url });
  await first.exited;
  expect(first.output).toContain("Another agent took over");

  proxy.outage();
  const third = await rig.agent({ cdp: chrome.endpoint });
  proxy.heal();
  await second.exited;
  expect(second.output).toContain("Another agent took over");
  await fill(rig);
  await third.printed(/done +fill-intake-basic/);
});

test("a revoked or expired agent key gets no further job", async (context) => {
  const rig = await rigFor(context, { pages });
  const { agent, chrome } = await rig.presenter();
  await guide(["key", "revoke", "desktop", "--config", rig.config]);
  await rig.redeploy();
  expect(await agent.exited).toBe(1);
  expect(agent.output).toContain("refused the agent's key");

  const made = await guide([
    "key",
    "create",
    "brief",
    "--agent",
    "desktop",
    "--expires",
    "10s",
    "--config",
    rig.config,
  ]);
  await rig.redeploy();
  const brief = await rig.agent({ cdp: chrome.endpoint, env: { RAINDROP_DEMO_AGENT_KEY: made.stdout.trim() } });
  await until(async () => !(await rig.isOnline()));
  expect(await fill(rig)).toMatchObject({ http: 503 });
  expect(await brief.exited).toBe(1);
  expect(rig.site.reports).toEqual([]);
});

test("pair tries the key and saves it, and --launch starts a Chrome that outlives the agent", async (context) => {
  const port = await freePort();
  const rig = await rigFor(context, { pages, hosts: { desktop: { cdp_port: port } } });
  const state = ["--state", join(rig.folder, "paired")];
  const wrong = await guide(["pair", rig.url, ...state], { input: `${rig.keys.all}\n` });
  expect(wrong).toMatchObject({ code: 1, stderr: expect.stringContaining("not an agent key") });
  expect((await guide(["agent", ...state])).stderr).toContain("guide pair");
  const paired = await guide(["pair", rig.url, ...state], { input: ` ${rig.keys.desktop}\r\n` });
  expect(paired).toMatchObject({ code: 0, stdout: expect.stringContaining('"desktop"') });

  const endpoint = `http://127.0.0.1:${port}`;
  const agent = startGuide(["agent", "--launch", ...state], { env: { DISPLAY: "", WAYLAND_DISPLAY: "" } });
  rig.onClose(async () => {
    await agent.stop();
    const cdp = await CdpSocket.open(await discoverSocket(endpoint, {}));
    await Promise.all([cdp.call("Browser.close").catch(() => {}), cdp.closed]);
  });
  await agent.printed(/1 open at/);
  await worksAgain(rig);
  await agent.stop();
  expect(await isListening(endpoint)).toBe(true);
  expect(agent.output + paired.stdout + paired.stderr).not.toContain(rig.keys.desktop);
});
