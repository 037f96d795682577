/** The gateway where a deploy leaves sockets and objects as they were, and where calls to objects can fail. */
import { createServer } from "node:http";
import { expect, test } from "vitest";
import { ACCOUNTS } from "../../sandbox/accounts.ts";
import { fakeAgent } from "../support/fake-agent.ts";
import { guide } from "../support/guide.ts";
import { startPlatform } from "../support/platform.ts";
import { rigFor } from "../support/rig.ts";
import { INTAKE_FORM, listen, startSite } from "../support/servers.ts";
import { until } from "../support/wait.ts";

const onPlatform = (context, options = {}) => rigFor(context, { ...options, startGateway: startPlatform });
const DONE = { ok: true, result: {} };
const created = (rig) => rig.sandbox.state.effects.length;
const failures = (rig) =>
  rig.logs.filter((line) => line.includes("object_call_failed")).map((line) => JSON.parse(line));

test("the first press after a deploy goes to the new tenant, and the old one is left alone", async (context) => {
  const rig = await onPlatform(context, { pages: { "/": INTAKE_FORM } });
  const other = await startSite();
  rig.onClose(other.close);
  const { chrome } = await rig.presenter();
  await chrome.open(other.url, { background: true });
  await rig.press("fill-intake-basic", { params: { description: "before" } });
  await rig.redeploy({ "settings.yaml": { raindrop_base_url: other.url, double_press_ms: 0 } });
  expect(await rig.press("fill-intake-basic", { params: { description: "after" } })).toMatchObject({ http: 200 });
  expect([rig.site.reports, other.reports]).toEqual([["before"], ["after"]]);
});

test("an agent of version 1 is welcomed again when its tenant, sign-in origins or host change, and only then", async (context) => {
  const rig = await onPlatform(context, { hosts: { desktop: { kind: "cdp" } } });
  const agent = await fakeAgent(rig, () => DONE, { reconnects: true });
  const pressAfter = async (files) => {
    await rig.redeploy(files);
    expect((await rig.press("fill-intake-basic")).http).toBe(200);
    return agent.welcomes.splice(0);
  };
  agent.welcomes.length = 0;
  expect(await pressAfter({ "strings.yaml": { texts: { INTAKE: { ALT_TITLE: "Other" } } } })).toEqual([]);
  expect(await pressAfter({ "hosts.yaml": { desktop: { region: "weur" } } })).toEqual([]);
  expect(await pressAfter({ "hosts.yaml": { desktop: { port: 9333 } } })).toMatchObject([{ host: { port: 9333 } }]);
  const login_origins = ["https://login.tenant.example"];
  const settings = { raindrop_base_url: rig.tenantUrl, login_origins, double_press_ms: 0 };
  expect(await pressAfter({ "settings.yaml": settings })).toMatchObject([{ tenant: { login_origins } }]);
  expect(agent.tasks).toHaveLength(4);
});

test("a corrected secret works at the first press, and doctor agrees with the press each time", async (context) => {
  const secrets = { SERVICE_KEY: "mistyped" };
  const rig = await onPlatform(context, { secrets });
  const both = async () => {
    const { checks } = (await rig.request("/preflight?browser_host_id=lab")).body;
    const { status } = checks.find(({ subject }) => subject === "persona service");
    return [(await rig.press("create-intake-request")).error_code, status];
  };
  expect(await both()).toEqual(["AUTH_ERROR", "fail"]);
  secrets.SERVICE_KEY = ACCOUNTS.service.apiKey;
  await rig.redeploy();
  expect(await both()).toEqual([null, "pass"]);
  expect(JSON.stringify([rig.logs, (await rig.request("/runs")).body])).not.toContain(secrets.SERVICE_KEY);
});

test("an object that still runs the last release gets plain presses, and none that it would misread", async (context) => {
  const dated = { steps: [{ run: "create-intake-request", params: { title: "Due {{ today + 14 }}" } }] };
  const rig = await onPlatform(context, { files: { "actions/dated.yaml": dated } });
  const agent = await fakeAgent(rig, () => DONE, { reconnects: true });
  await rig.gateway.order("age");
  for (const _press of [1, 2]) expect((await rig.press("fill-intake-basic")).http).toBe(200);
  expect(agent.welcomes).toHaveLength(2);
  const message = expect.stringContaining("still taking effect. Nothing ran");
  expect(await rig.press("dated")).toMatchObject({ error_code: "HOST_BUSY", message });
  expect(created(rig)).toBe(0);
});

test("whichever route is the first to call a host's object asks for its region", async (context) => {
  const hosts = { desktop: { region: "WEUR" }, far: { region: "oc" }, lab: { kind: "headless" } };
  const rig = await onPlatform(context, { hosts });
  for (const path of ["/config/browser-hosts", "/runs", "/preflight", "/playbook", "/hosts/far/cancel"]) {
    expect((await rig.request(path)).http).toBe(200);
  }
  await fakeAgent(rig, () => DONE, { host: "far" });
  await rig.press("fill-intake-basic", { browser_host_id: "far" });
  const asked = new Set((await rig.gateway.order("calls")).map(({ name, region }) => `${name} ${region}`));
  expect([...asked].sort()).toEqual(["(api) weur", "(doctor) weur", "desktop weur", "far oc", "lab undefined"]);
});

const LOST = { method: "run", message: "Network connection lost.", retryable: true };
const QUEUED = { method: "run", message: "Durable Object is overloaded. Too many requests queued.", overloaded: true };
const RESET = { ...QUEUED, message: "Durable Object's isolate exceeded its memory limit and was reset." };
const SPENT = { method: "run", message: "Exceeded allowed volume of requests in Durable Objects free tier." };

test("a failed call is logged with its reason, and made again only where that is safe and may help", async (context) => {
  const rig = await onPlatform(context);
  for (const [faults, code, calls, effects] of [
    [[LOST], null, 2, 1],
    [[{ ...LOST, arrives: true }], null, 2, 1],
    [[LOST, LOST, LOST], "OUTCOME_UNKNOWN", 3, 0],
    [[QUEUED], "HOST_BUSY", 1, 0],
    [[{ ...RESET, arrives: true }], "OUTCOME_UNKNOWN", 1, 1],
    [[SPENT], "ALLOWANCE_SPENT", 1, 0],
    [[{ ...LOST, arrives: true }, SPENT], "OUTCOME_UNKNOWN", 2, 1],
  ]) {
    const before = created(rig);
    rig.logs.length = 0;
    await rig.gateway.order("fail", faults);
    const { error_code } = await rig.press("create-intake-request");
    expect([error_code, (await rig.gateway.order("calls")).length, created(rig) - before]).toEqual([
      code,
      calls,
      effects,
    ]);
    await expect.poll(() => failures(rig).map(({ reason }) => reason)).toEqual(faults.map(({ message }) => message));
  }
  await rig.gateway.order("fail", [{ ...SPENT, method: "runs" }]);
  const { http, headers, body } = await rig.request("/runs");
  expect([http, body.message]).toEqual([429, expect.stringMatching(/allowance.*00:00 UTC/)]);
  expect(Number(headers.get("Retry-After"))).toBeGreaterThan(0);
});

test("a press that joined a run is not run when it is made again after that has ended", async (context) => {
  const rig = await onPlatform(context);
  const held = [];
  const agent = await fakeAgent(rig, (_task, id) => void held.push(id));
  const first = await rig.press("fill-intake-basic", { wait: false });
  await until(() => held.length);
  await rig.gateway.order("calls");
  await rig.gateway.order("fail", [{ ...LOST, arrives: true }]);
  const second = rig.press("fill-intake-basic");
  await until(async () => (await rig.gateway.order("calls")).length);
  await rig.request("/runs");
  agent.say({ type: "result", id: held[0], outcome: DONE, duration_ms: 1 });
  expect([(await second).correlation_id, held.length]).toEqual([first.correlation_id, 1]);
});

test("doctor leaves a running action its agent, and a press that a deploy overtook is refused", async (context) => {
  const rig = await onPlatform(context, { hosts: { desktop: {} } });
  const held = [];
  const agent = await fakeAgent(rig, ({ kind }, id) => (kind === "run" ? void held.push(id) : DONE), {
    reconnects: true,
  });
  const end = async () =>
    agent.say({ type: "result", id: await until(() => held.shift()), outcome: DONE, duration_ms: 1 });
  const press = async (description) =>
    (await rig.press("fill-intake-basic", { wait: false, params: { description } })).correlation_id;
  await press("running");
  await rig.redeploy({ "hosts.yaml": { desktop: { port: 9333 } } });
  await rig.request("/preflight");
  const overtaken = await press("waiting");
  await rig.redeploy({ "hosts.yaml": { desktop: { port: 9444 } } });
  expect(agent.welcomes).toHaveLength(1);
  await end();
  expect((await rig.outcome(overtaken)).message).toContain("still taking effect");
  expect([agent.welcomes.length, held]).toEqual([2, []]);
});

test("a run in which the allowance of rows ends is answered truly, and the next is refused", async (context) => {
  const rig = await onPlatform(context);
  const held = [];
  const agent = await fakeAgent(rig, (_task, id) => void held.push(id));
  const pressed = rig.press("fill-intake-basic");
  await until(() => held.length);
  await rig.gateway.order("refuseWrites", "^(?!SELECT)");
  agent.say({ type: "result", id: held[0], outcome: DONE, duration_ms: 1 });
  expect((await pressed).status).toBe("success");
  expect((await rig.press("fill-intake-basic")).error_code).toBe("ALLOWANCE_SPENT");
  expect(held).toHaveLength(1);
  await rig.gateway.order("refuseWrites", null);
  await rig.press("fill-intake-basic", { wait: false });
  expect((await rig.request("/runs")).body.map(({ status }) => status)).toEqual(["pending", "success"]);
});

test("a cue that the log refused doesn't hold the playhead", async (context) => {
  const files = { "playbooks/demo.yaml": { title: "Demo", cues: [{ run: "create-intake-request" }] } };
  const rig = await onPlatform(context, { files });
  const next = async () => (await rig.request("/playbook/next", { json: {} })).body.error_code;
  await rig.request("/playbooks/demo/start", { json: {} });
  await rig.gateway.order("refuseWrites", "^INSERT INTO runs");
  expect(await next()).toBe("ALLOWANCE_SPENT");
  await rig.gateway.order("refuseWrites", null);
  expect([await next(), created(rig)]).toEqual([null, 1]);
});

test.for(["error code: 1027", "<h1><span>Error</span>\n<span>1027</span></h1>"])(
  "a command that is answered %j in the Worker's place says that the allowance is spent",
  async (page, { onTestFinished }) => {
    const edge = await listen(createServer((_request, response) => response.writeHead(429).end(page)));
    onTestFinished(edge.close);
    const env = { RAINDROP_DEMO_URL: edge.url, RAINDROP_DEMO_KEY: "k" };
    expect(JSON.parse((await guide(["run", "a", "--json"], { env })).stdout).error_code).toBe("ALLOWANCE_SPENT");
  },
);

test("an API run whose caller hangs up goes on to its end", async (context) => {
  const waiting = [];
  const api = await listen(createServer((_request, response) => waiting.push(response)));
  const files = {
    "actions/twice.yaml": { steps: [{ graphql: "A.SET" }, { graphql: "A.SET" }] },
    "strings.yaml": { graphql: { A: { SET: "mutation { set }" } } },
  };
  const rig = await onPlatform(context, { tenantUrl: api.url, files });
  rig.onClose(api.close);
  const caller = new AbortController();
  const pressed = rig.press("twice", {}, { signal: caller.signal });
  await until(() => waiting.length);
  caller.abort();
  await expect(pressed).rejects.toThrow("aborted");
  for (const nth of [0, 1]) (await until(() => waiting[nth])).end('{"data":{"set":true}}');
  await expect.poll(async () => (await rig.request("/runs")).body[0].status).toBe("success");
});
