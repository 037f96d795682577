import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { tempFolder, writeFiles } from "../support/files.ts";
import { guide, startGuide } from "../support/guide.ts";
import { rigFor } from "../support/rig.ts";

async function started(context, args, pattern, options) {
  const run = startGuide(args, options);
  context.onTestFinished(() => run.stop());
  return Object.assign(run, { found: (await run.printed(pattern)).slice(1) });
}

test("from init to a press; serve follows edits and keeps the last good ones", async (context) => {
  const cwd = tempFolder(context.onTestFinished);
  const [tenant] = (await started(context, ["sandbox", "--port", "0"], /tenant is at (\S+)/)).found;
  const env = { RAINDROP_DEMO_RAINDROP_BASE_URL: tenant, RAINDROP_DEMO_RAINDROP_GRAPHQL_URL: `${tenant}/gql` };
  const run = (...args) => guide(args, { cwd, env });
  expect((await run("init")).code).toBe(0);
  const { key } = JSON.parse((await run("key", "create", "deck", "--json")).stdout);
  const agentKey = (await run("key", "create", "lab", "--agent", "lab")).stdout.trim();
  const serve = await started(context, ["serve"], /gateway is at (\S+)\./, { cwd, env: { ...env, PORT: "0" } });
  Object.assign(env, { RAINDROP_DEMO_URL: serve.found[0], RAINDROP_DEMO_KEY: key });
  const agentArgs = ["agent", "--gateway", serve.found[0], "--state", join(cwd, "agent")];
  await started(context, agentArgs, /tab +open at/, { env: { RAINDROP_DEMO_AGENT_KEY: agentKey } });

  expect((await run("hosts")).stdout).toMatch(/desktop \(default\) +cdp +offline\nlab +headless +online/);
  expect((await run("actions")).stdout).toMatch(/fill-intake-basic +browser .* \[description\]/);
  expect(await run("run", "new-intake-request", "--host", "lab")).toMatchObject({
    code: 0,
    stdout: expect.stringContaining("succeeded on lab"),
  });
  const failed = await run("run", "get-intake-request", "--param", "id=a=b", "--json");
  expect([failed.code, JSON.parse(failed.stdout).message]).toEqual([1, expect.stringContaining('"a=b" was not found')]);
  expect((await run("runs")).stdout).toMatch(
    /get-intake-request.*GRAPHQL_OPERATION_ERROR.*\n.*new-intake-request +lab +\d+ +success/,
  );
  expect((await run("remote")).stdout).toContain(`${serve.found[0]}/remote#key=${key}`);

  const title = async () =>
    JSON.parse((await run("run", "create-intake-request", "--json", "--param", `description=${Math.random()}`)).stdout)
      .result.title;
  writeFiles(cwd, { "config/strings/mine.yaml": { texts: { INTAKE: { CONVEYOR_BELT_TITLE: "Edited" } } } });
  await serve.printed(/Reloaded/);
  expect(await title()).toBe("Edited");
  writeFiles(cwd, { "config/strings/mine.yaml": "txets: {}" });
  await serve.printed(/mine.yaml:1.*"texts"[\s\S]*last good/);
  expect(await title()).toBe("Edited");
  await run("key", "revoke", "deck");
  await expect.poll(async () => (await run("hosts")).stderr).toContain("UNAUTHORIZED");
  expect(await serve.stop()).toBe(0);
  expect(serve.output).not.toContain(key);
  expect(await run("hosts")).toMatchObject({ code: 1, stderr: expect.stringContaining("did not answer") });
});

test("serve --bind exposes no development route; on loopback it takes local mail", async (context) => {
  const cwd = tempFolder(context.onTestFinished);
  await guide(["init"], { cwd });
  const body =
    "Message-ID: <1@sandbox.example>\r\nFrom: a@sandbox.example\r\nTo: buyer@demo.example\r\n\r\nCode: 123456";
  const mail = "/cdn-cgi/handler/email?from=a@sandbox.example&to=buyer@demo.example";
  const statusesOn = async (bind) => {
    const serve = await started(context, ["serve", "--port", "0", "--bind", bind], /gateway is at http:\S+:(\d+)/, {
      cwd,
    });
    const post = async (path, headers) =>
      (await fetch(`http://127.0.0.1:${serve.found[0]}${path}`, { method: "POST", body, headers })).status;
    const others = [
      "/cdn-cgi/local/email",
      "/cdn-cgi/local/explorer",
      "/cdn-cgi/platform-proxy",
      "/cdn-cgi/mf/scheduled",
    ];
    const statuses = [
      await post(mail),
      await post(mail, { "X-Forwarded-For": "192.0.2.1" }),
      await post("/", { "MF-Original-URL": `http://localhost${mail}` }),
    ];
    for (const path of others) statuses.push(await post(path));
    await serve.stop();
    return statuses;
  };
  expect(await statusesOn("0.0.0.0")).toEqual([404, 404, 404, 404, 404, 404, 404]);
  expect(await statusesOn("127.0.0.1")).toEqual([200, 404, 404, 404, 404, 404, 404]);
});

test("doctor passes a ready set-up, changes nothing, and gives a fix for each failure", async (context) => {
  const rig = await rigFor(context);
  const { chrome, tab } = await rig.presenter({ env: { APPROVER_PASSWORD: "set" } });
  await rig.press("switch-persona", { persona_id: "buyer" });
  await tab.waitFor("!!document.querySelector('[data-test=intake-next]')");
  const front = await chrome.open("about:blank");
  const doctor = (...args) =>
    guide(["doctor", ...args], { env: { RAINDROP_DEMO_URL: rig.url, RAINDROP_DEMO_KEY: rig.keys.all } });
  const ready = await doctor("--host", "desktop");
  expect(ready).toMatchObject({ code: 0 });
  for (const line of [
    /ok +agent: .*round trip/,
    /ok +tenant tab/,
    /ok +session of buyer/,
    /note +session of supplier/,
    /ok +fill-intake-basic/,
    /note +add-three-suppliers/,
    /ok +SOURCING.CREATE_BID/,
  ]) {
    expect(ready.stdout).toMatch(line);
  }
  expect([rig.sandbox.state.effects, (await chrome.pages()).length]).toEqual([[], 2]);
  expect((await rig.request("/runs")).body).toHaveLength(1);

  await tab.close();
  expect(await front.url()).toBe("about:blank");
  const broken = await doctor("--json");
  const failures = JSON.parse(broken.stdout).checks.filter(({ status }) => status === "fail");
  expect(broken.code).toBe(1);
  expect(failures).toMatchObject([
    { subject: "host desktop", name: "tenant tab", fix: expect.stringContaining("open-intake-dashboard") },
    { subject: "host laptop", fix: expect.stringContaining("guide agent") },
    { subject: "host lab" },
  ]);
});

test("the demo prints a curl line that works, and Ctrl-C leaves nothing behind", async (context) => {
  const temporary = tempFolder(context.onTestFinished);
  const env = { TMPDIR: temporary, TEMP: temporary, RAINDROP_DEMO_RAINDROP_BASE_URL: "not used" };
  const demo = await started(
    context,
    ["demo", "--headless", "--port", "0"],
    /curl -X POST -H "Authorization: (.+)" (\S+)[\s\S]*Ctrl-C/,
    { env },
  );
  const [authorization, url] = demo.found;
  expect(await (await fetch(url, { method: "POST", headers: { authorization } })).json()).toMatchObject({
    status: "success",
  });
  expect(await demo.stop()).toBe(0);
  expect(readdirSync(temporary).filter((name) => name.startsWith("guide-demo"))).toEqual([]);
  if (process.platform !== "linux") return;
  const isOurs = (pid) => {
    try {
      return (
        readFileSync(`/proc/${pid}/environ`, "utf8").includes(temporary) ||
        readFileSync(`/proc/${pid}/cmdline`, "utf8").includes(temporary)
      );
    } catch {
      return false;
    }
  };
  await expect.poll(() => readdirSync("/proc").filter(isOurs)).toEqual([]);
});

test("deploy --dry-run builds the Worker, and refuses a loopback tenant or a missing secret", async (context) => {
  const cwd = tempFolder(context.onTestFinished);
  await guide(["init"], { cwd });
  const deploy = (env) => guide(["deploy", "--dry-run"], { cwd, env });
  expect(await deploy({})).toMatchObject({
    code: 1,
    stderr: expect.stringContaining("raindrop_base_url is a loopback"),
  });
  const env = {
    RAINDROP_DEMO_RAINDROP_BASE_URL: "https://tenant.example",
    RAINDROP_DEMO_RAINDROP_GRAPHQL_URL: "https://tenant.example/gql",
  };
  const { code, stdout, stderr } = await deploy(env);
  expect([code, stdout]).toEqual([0, expect.stringMatching(/HostObject[\s\S]*Secrets to upload: BUYER_API_KEY/)]);
  expect(stdout + stderr).not.toContain("sandbox-buyer-key");
  expect(Number(/gzip: ([\d.]+) KiB/.exec(stdout)[1])).toBeLessThan(390);
  writeFiles(cwd, { "config/.env": "BUYER_API_KEY=a\nSUPPLIER_API_KEY=b" });
  expect(await deploy(env)).toMatchObject({ code: 1, stderr: expect.stringContaining("SERVICE_API_KEY is not set") });
});
