/** The agent, the commands and the plugin on a company's network, and on a slow one. */
import { X509Certificate } from "node:crypto";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, expect, onTestFinished, test } from "vitest";
import { USER_AGENT } from "../../core/version.ts";
import { buildPlugin, startApp } from "../streamdeck/app.ts";
import { startCompany } from "../support/company.ts";
import { tempFolder } from "../support/files.ts";
import { guide } from "../support/guide.ts";
import { startRig } from "../support/rig.ts";
import { INTAKE_FORM } from "../support/servers.ts";

let [rig, built, chrome] = [null, null, null];

beforeAll(async () => {
  rig = await startRig({ pages: { "/": INTAKE_FORM }, files: { "files/quote.pdf": "%PDF" } });
  [built, chrome] = await Promise.all([buildPlugin(rig.folder), rig.chrome()]);
});
afterAll(() => rig?.close());

async function agentOn(via, env, wait = true) {
  const agent = await rig.agent({ cdp: chrome.endpoint, via, env, wait });
  onTestFinished(() => agent.stop());
  return agent;
}

const command = (url, env, ...words) =>
  guide(words, { env: { ...env, RAINDROP_DEMO_URL: url, RAINDROP_DEMO_KEY: rig.keys.all } });

async function deckOn(url, more, env) {
  const app = await startApp(built.folder, { version: 1, url, key: rig.keys.all, ...more }, onTestFinished, env);
  const key = app.add("run", { action: "fill-intake-basic", label: "Fill", params: { description: "deck" } });
  return { app, key };
}

/** A press from the command line and one from the plugin, through an agent: all three go the same way. */
async function pressFromBoth(url, env) {
  await agentOn(url, env);
  const pressed = await command(url, env, "run", "fill-intake-basic", "--param", "description=command");
  expect(pressed).toMatchObject({ code: 0 });
  const { key } = await deckOn(url, {}, env);
  await key.shows("Fill: desktop");
  key.press();
  await key.shows("Fill: Done");
  expect(rig.site.reports.splice(0)).toEqual(["command", "deck"]);
}

test("all three obey HTTPS_PROXY and a named CA file, and say who they are", async () => {
  const company = await startCompany(() => rig.url, onTestFinished, { names: ["demo.acme.example"] });
  const env = { HTTPS_PROXY: company.proxy, HTTP_PROXY: company.proxy, ALL_PROXY: company.proxy };
  const untrusting = await agentOn("https://demo.acme.example", env, false);
  await untrusting.printed(/SELF_SIGNED.*RAINDROP_DEMO_CA_FILE/);
  await untrusting.stop();
  await pressFromBoth("https://demo.acme.example", { ...env, RAINDROP_DEMO_CA_FILE: company.caFile });
  expect([new Set(company.asked), company.agents]).toEqual([new Set(["demo.acme.example:443"]), new Set([USER_AGENT])]);
});

test("all three trust the system's certificates, and obey NO_PROXY", async (context) => {
  if (process.platform !== "linux") context.skip("only OpenSSL's store can be pointed elsewhere");
  const company = await startCompany(() => rig.url, onTestFinished);
  await pressFromBoth(company.url, {
    SSL_CERT_FILE: company.caFile,
    HTTPS_PROXY: company.proxy,
    NO_PROXY: "127.0.0.1",
  });
  expect(company.asked).toEqual([]);
});

test("a CA file may be DER or be Node's own, and a wrong one is named", async () => {
  const { url, caFile } = await startCompany(() => rig.url, onTestFinished);
  const folder = tempFolder(onTestFinished, {
    "ca.cer": new X509Certificate(readFileSync(caFile)).raw,
    "ca.txt": "No",
  });
  const hosts = (name) => command(url, { RAINDROP_DEMO_CA_FILE: join(folder, name) }, "hosts");
  expect((await hosts("ca.cer")).code).toBe(0);
  expect((await command(url, { NODE_EXTRA_CA_CERTS: caFile }, "hosts")).code).toBe(0);
  expect((await hosts("ca.txt")).stderr).toContain("ca.txt holds no certificate");
  expect((await hosts("none.pem")).stderr).toContain("none.pem can't be read (ENOENT)");
});

test("the plugin takes a proxy and a CA file from its settings, and shows the proxy's password nowhere", async () => {
  const company = await startCompany(() => rig.url, onTestFinished, {
    names: ["demo.acme.example"],
    login: "sam:hunter2",
  });
  const url = "https://demo.acme.example";
  await agentOn(rig.url);
  const { app, key } = await deckOn(url, { proxy: company.proxy });
  const save = (proxy, caFile) => key.tellPlugin({ type: "connect", url, key: "", proxy, caFile });
  await key.shows("Fill: Proxy");
  key.press();
  await expect.poll(() => key.signs).toEqual(["showAlert"]);
  key.inspect();
  save(company.proxy.replace("http://", "sam:hunter2@"), "");
  await expect.poll(() => app.views.at(-1)?.message).toContain("not trusted");
  save(app.views.at(-1).proxy, `"${company.caFile}"`);
  await expect.poll(() => app.views.at(-1).message).toBe("Connected.");
  key.press();
  await key.shows("Fill: Done");
  expect(rig.site.reports.splice(0)).toEqual(["deck"]);
  expect(JSON.stringify(app.views) + app.logs()).not.toContain("hunter2");
});

test("all three connect over a 600 ms round trip, to a host whose other address is refused", async () => {
  const company = await startCompany(() => rig.url, onTestFinished, { names: ["slow.localhost"] });
  const link = await rig.proxy(company.url);
  link.delay(300);
  const { port } = new URL(link.url);
  await pressFromBoth(`https://slow.localhost:${port}`, {
    NODE_OPTIONS: `--import=${new URL("../support/slow-connect.mjs", import.meta.url)}`,
    SLOW_PORT: port,
    RAINDROP_DEMO_CA_FILE: company.caFile,
  });
});
