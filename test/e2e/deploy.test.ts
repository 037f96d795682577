/** `guide deploy` and the real wrangler, against a stand-in for Cloudflare's API that runs what it is sent. */
import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import { buffer } from "node:stream/consumers";
import { expect, test } from "vitest";
import { awaitDeploy } from "../../cli/deploy/confirm.ts";
import { remember } from "../../cli/deploy/remember.ts";
import { load } from "../../cli/load.ts";
import { packageFile } from "../../cli/package-files.ts";
import { startCompany } from "../support/company.ts";
import { tempFolder } from "../support/files.ts";
import { cleanEnv, guide } from "../support/guide.ts";
import { startWorkerd, workerOptions } from "../support/platform.ts";
import { listen } from "../support/servers.ts";
import { until } from "../support/wait.ts";

const SETTINGS = "# Ours\nraindrop_base_url: https://tenant.example # the tenant\n";
const FILES = { "settings.yaml": SETTINGS, "hosts.yaml": "desktop: {}" };
const HOSTS = ["acme.team.workers.dev", "demo.acme.example"];

async function startCloudflare(onClose) {
  const account = { uploads: [], domains: [], served: undefined, lastDeployedFrom: "wrangler" };
  const upload = async (name, request) => {
    const form = await new Response(await buffer(request), { headers: request.headers }).formData();
    const metadata = JSON.parse(form.get("metadata"));
    const modules = { "index.js": await form.get(metadata.main_module).text() };
    const workerd = await startWorkerd({
      ...workerOptions(modules, tempFolder(onClose)),
      compatibilityFlags: metadata.compatibility_flags,
    });
    onClose(workerd.close);
    account.uploads.push({ name, metadata });
    account.served = workerd.url;
    return { deployment_id: "0".repeat(32), startup_time_ms: 1 };
  };
  const resultOf = async (request) => {
    const path = request.url.replace(/^.*\/workers\/|\?.*/g, "");
    const [, name] = path.split("/");
    if (request.method === "PUT" && /^scripts\/[^/]+$/.test(path)) return upload(name, request);
    if (path.endsWith("domains/records")) return account.domains.push(...JSON.parse(await buffer(request)).origins);
    if (path.startsWith("services/")) {
      return { default_environment: { script: { tag: "t", last_deployed_from: account.lastDeployedFrom } } };
    }
    if (/^scripts$|secrets$/.test(path)) return [];
    return { subdomain: "team", enabled: true, deployments: [], added: [], updated: [], conflicting: [] };
  };
  const api = await listen(
    createServer(async (request, response) =>
      response.end(JSON.stringify({ success: true, errors: [], messages: [], result: await resultOf(request) })),
    ),
  );
  onClose(api.close);
  const edge = await startCompany(() => account.served, onClose, { names: HOSTS });
  const env = {
    CLOUDFLARE_API_BASE_URL: api.url,
    CLOUDFLARE_API_TOKEN: "token",
    CLOUDFLARE_ACCOUNT_ID: "account",
    WRANGLER_HIDE_BANNER: "true",
    HTTPS_PROXY: edge.proxy,
    NO_PROXY: "127.0.0.1",
    RAINDROP_DEMO_CA_FILE: edge.caFile,
  };
  return { account, edge, env };
}

test("deploy keeps its name and domain, and confirms that each address serves what it uploaded", async (context) => {
  const { account, edge, env } = await startCloudflare(context.onTestFinished);
  const cwd = tempFolder(context.onTestFinished, FILES);
  const first = await guide(["deploy", "--name", "acme", "--domain", "https://Demo.acme.example/"], { cwd, env });
  expect(first).toMatchObject({ code: 0, stdout: expect.stringContaining("https://demo.acme.example and serves") });
  expect(new Set(edge.asked)).toEqual(new Set(HOSTS.map((host) => `${host}:443`)));
  const settings = readFileSync(join(cwd, "settings.yaml"), "utf8");
  expect(settings).toBe(`${SETTINGS}\nworker_name: 'acme'\n\ncustom_domain: 'demo.acme.example'\n`);

  expect((await guide(["deploy", "--name", "trial"], { cwd, env })).stderr).toContain("would move demo.acme.example");

  const key = (await guide(["key", "create", "deck"], { cwd })).stdout.trim();
  expect((await guide(["deploy"], { cwd, env })).code).toBe(0);
  expect(account.uploads.map(({ name }) => name)).toEqual(["acme", "acme"]);
  expect(account.domains.map(({ hostname }) => hostname)).toEqual(["demo.acme.example", "demo.acme.example"]);
  expect(account.uploads[1].metadata.compatibility_flags).toEqual(["durable_object_io_tasks_prevent_eviction"]);
  const caller = { ...env, RAINDROP_DEMO_URL: "https://demo.acme.example", RAINDROP_DEMO_KEY: key };
  expect((await guide(["hosts"], { env: caller })).stdout).toContain("desktop");
});

test.runIf(process.platform === "linux")("a deploy that is declined at wrangler's prompt fails", async (context) => {
  const { account, env } = await startCloudflare(context.onTestFinished);
  account.lastDeployedFrom = "api";
  const cwd = tempFolder(context.onTestFinished, FILES);
  const { CI: _ci, GITHUB_ACTIONS: _actions, ...atADesk } = cleanEnv(env);
  // Wrangler asks only at a terminal, which `script` gives it.
  const terminal = spawn("script", ["-qec", '"$NODE" "$GUIDE" deploy --name acme', "/dev/null"], {
    cwd,
    env: { ...atADesk, NODE: process.execPath, GUIDE: packageFile("dist", "guide.js") },
  });
  context.onTestFinished(() => void terminal.kill());
  let shown = "";
  terminal.stdout.on("data", (text) => (shown += text));
  await until(
    () => shown.includes("Would you like to continue?"),
    () => shown,
    45_000,
  );
  terminal.stdin.write("n");
  expect((await once(terminal, "close"))[0]).toBe(1);
  expect(shown).toMatch(/Nothing was deployed.*revoked still works/);
  expect([account.uploads, readFileSync(join(cwd, "settings.yaml"), "utf8")]).toEqual([[], SETTINGS]);
});

test("a deploy is confirmed only by its own id, for which it waits", async ({ onTestFinished }) => {
  const served = ["old", "old", "new"];
  const gateway = await listen(
    createServer((_request, response) => response.writeHead(200, { "X-Deploy-Id": served.shift() }).end()),
  );
  onTestFinished(gateway.close);
  expect(await awaitDeploy(gateway.url, "new", 0)).toBe("still serves an earlier deploy");
  expect(await awaitDeploy(gateway.url, "new", 30_000)).toBeUndefined();
  await gateway.close();
  expect(await awaitDeploy(gateway.url, "new", 0)).toContain("ECONNREFUSED");
});

test.for([
  ["{ raindrop_base_url: 'https://tenant.example' }", "new"],
  ["raindrop_base_url: https://tenant.example\r\nworker_name: old # ours\r\n", "new"],
  ["raindrop_base_url: https://tenant.example\nworker_name:\n", "new"],
  ["raindrop_base_url: https://tenant.example\nWorker-Name: old\n", "old"],
])("a name is kept in %j, or the file is left as it was and the user told", ([text, kept], { onTestFinished }) => {
  const folder = tempFolder(onTestFinished, { ...FILES, "settings.yaml": text });
  expect(remember(folder, "worker_name", "new")).toMatch(kept === "new" ? /^Saved/ : /^Could not/);
  expect(load(folder, {}).config.settings.worker_name).toBe(kept);
});
