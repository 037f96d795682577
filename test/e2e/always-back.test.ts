import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { createServer } from "node:http";
import { connect } from "node:net";
import { join } from "node:path";
import { createServer as createTlsServer } from "node:tls";
import { expect, test } from "vitest";
import { CdpSocket } from "../../agent/browser/cdp-socket.ts";
import { discoverSocket } from "../../agent/browser/discover.ts";
import { isListening } from "../../agent/browser/launch.ts";
import { guide, startGuide } from "../support/guide.ts";
import { rigFor } from "../support/rig.ts";
import { freePort, INTAKE_FORM, listen } from "../support/servers.ts";
import { until } from "../support/wait.ts";

const pages = { "/": INTAKE_FORM, "/intake": INTAKE_FORM };
const fill = (rig) => rig.press("fill-intake-basic");
const worksAgain = (rig) => expect.poll(async () => (await fill(rig)).http).toBe(200);

function splice(a, b) {
  a.on("error", () => b.destroy())
    .pipe(b.on("error", () => a.destroy()))
    .pipe(a);
}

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

test("the tunnel obeys HTTPS_PROXY, NO_PROXY and a company CA; CDP uses no proxy", async (context) => {
  const rig = await rigFor(context, { pages });
  const [key, cert] = ["key.pem", "cert.pem"].map((name) => join(rig.folder, name));
  const subject = ["-subj", "/CN=localhost", "-addext", "subjectAltName=IP:127.0.0.1"];
  execFileSync("openssl", ["req", "-x509", "-newkey", "rsa:2048", "-nodes", "-keyout", key, "-out", cert, ...subject], {
    stdio: "ignore",
  });
  const credentials = { key: readFileSync(key), cert: readFileSync(cert) };
  const tls = await listen(
    createTlsServer(credentials, (socket) => splice(socket, connect(new URL(rig.url).port, "127.0.0.1"))),
  );
  const asked = [];
  const proxy = await listen(
    createServer((request, response) => response.end(String(asked.push(request.url)))).on(
      "connect",
      (request, socket) => {
        asked.push(request.url);
        socket.write("HTTP/1.1 200 OK\r\n\r\n");
        splice(socket, connect(tls.port, "127.0.0.1"));
      },
    ),
  );
  rig.onClose(() => Promise.all([tls.close(), proxy.close()]));
  const chrome = await rig.chrome();
  const options = { cdp: chrome.endpoint, via: `https://127.0.0.1:${tls.port}` };
  const env = { HTTPS_PROXY: proxy.url, HTTP_PROXY: proxy.url, ALL_PROXY: proxy.url };

  const untrusting = await rig.agent({ ...options, env, wait: false });
  await untrusting.printed(/NODE_EXTRA_CA_CERTS/);
  await untrusting.stop();
  asked.length = 0;
  await rig.agent({ ...options, env: { ...env, NODE_EXTRA_CA_CERTS: cert } });
  expect((await fill(rig)).http).toBe(200);
  expect(new Set(asked)).toEqual(new Set([`127.0.0.1:${tls.port}`]));

  asked.length = 0;
  await rig.agent({ ...options, env: { ...env, NODE_EXTRA_CA_CERTS: cert, NO_PROXY: "127.0.0.1" } });
  expect((await fill(rig)).http).toBe(200);
  expect(asked).toEqual([]);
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
