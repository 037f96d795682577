import { once } from "node:events";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import WebSocket from "ws";
import { rigFor, startRig } from "../support/rig.ts";

const ROUTES = [
  ["GET", "/actions"],
  ["POST", "/actions/create-intake-request"],
  ["GET", "/actions/create-intake-request/execute"],
  ["GET", "/config/browser-hosts"],
  ["GET", "/config/personas"],
  ["GET", "/runs"],
  ["GET", "/runs/x"],
  ["POST", "/hosts/desktop/cancel"],
  ["POST", "/personas/buyer/code"],
  ["GET", "/preflight"],
  ["POST", "/mcp"],
];

describe("keys", () => {
  let rig = null;
  beforeAll(async () => {
    const keys = {
      expired: { expires_at: "2020-01-01T00:00:00Z" },
      url: { url: true },
      lab: { hosts: ["lab"] },
      buyer: { personas: ["buyer"] },
      reader: { actions: ["get-intake-request"] },
      busy: {},
    };
    rig = await startRig({ keys, personas: { traveller: { email: "t@demo.example", browser_host_id: "laptop" } } });
  });
  afterAll(() => rig.close());
  const as = (name) => ({ key: rig.keys[name] });

  test.for(ROUTES)("%s %s takes a caller's valid key, and no other", async ([method, path]) => {
    const status = async (init, query = "") => (await rig.request(path + query, { method, ...init })).http;
    expect(await status({ key: null, headers: { Cookie: `key=${rig.keys.all}` } })).toBe(401);
    expect(await status({ key: "rdk_wrong" })).toBe(401);
    expect(await status(as("expired"))).toBe(401);
    expect(await status({ key: null }, `?key=${rig.keys.all}`)).toBe(401);
    expect(await status(as("desktop"))).toBe(403);
    expect(rig.sandbox.state.effects).toEqual([]);
  });

  test("only an agent key opens a tunnel", async () => {
    const socket = new WebSocket(`${rig.url}/agent/tunnel`, { headers: { "X-API-Key": rig.keys.all } });
    expect((await once(socket, "unexpected-response"))[1].statusCode).toBe(403);
    socket.on("error", () => {}).terminate();
  });

  test("scopes hold for runs, whoever names the host or persona", async () => {
    const forbidden = { http: 403, error_code: "FORBIDDEN" };
    expect(await rig.press("fill-intake-basic", {}, as("lab"))).toMatchObject(forbidden);
    expect(await rig.press("fill-intake-basic", { persona_id: "traveller" }, as("lab"))).toMatchObject(forbidden);
    expect(await rig.press("create-intake-request", {}, as("buyer"))).toMatchObject(forbidden);
    expect(await rig.press("create-intake-request", {}, as("reader"))).toMatchObject(forbidden);
    expect((await rig.request("/hosts/desktop/cancel", as("lab"))).http).toBe(403);
    expect((await rig.request("/personas/supplier/code", { json: { code: "123456" }, ...as("buyer") })).http).toBe(403);
    expect((await rig.press("switch-persona", { persona_id: "traveller", wait: 0 })).browser_host_id).toBe("laptop");
  });

  test("scopes hold for listings and the run history", async () => {
    const get = async (path, name) => (await rig.request(path, as(name))).body;
    const onDesktop = await rig.press("fill-intake-basic", { wait: 0 });
    const asService = await rig.press("create-intake-request");
    const asBuyer = await rig.press("get-intake-request", { persona_id: "buyer", params: { id: "REQ-1001" } });
    const seenBy = async (name) => {
      const listed = (await get("/runs", name)).map(({ correlation_id }) => correlation_id);
      const seen = [onDesktop, asService, asBuyer].map(async ({ correlation_id: id }) => {
        expect((await rig.request(`/runs/${id}`, as(name))).http).toBe(listed.includes(id) ? 200 : 404);
        return listed.includes(id);
      });
      return Promise.all(seen);
    };
    expect(await seenBy("all")).toEqual([true, true, true]);
    expect(await seenBy("lab")).toEqual([false, true, true]);
    expect(await seenBy("buyer")).toEqual([true, false, true]);
    expect(await seenBy("reader")).toEqual([false, false, true]);
    expect((await get("/actions", "reader")).map(({ id }) => id)).toEqual(["get-intake-request"]);
    expect(await get("/config/browser-hosts", "lab")).toEqual({
      default_browser_host_id: null,
      browser_hosts: { lab: { id: "lab", kind: "headless", browser: "chromium", online: false, agent_version: null } },
    });
    expect(Object.keys((await get("/config/personas", "buyer")).personas)).toEqual(["buyer"]);
    expect(JSON.stringify(await get("/config/personas", "all"))).not.toMatch(/_KEY|PASSWORD|sandbox-/);
    expect(JSON.stringify(await get("/preflight", "lab"))).not.toContain("desktop");
  });

  test("the rate limit is each key's own, and strangers don't use it up", async () => {
    const burst = (key) =>
      Promise.all(
        Array.from({ length: 50 }, () => rig.press("get-intake-request", { params: { id: "REQ-1001" } }, { key })),
      );
    const statuses = [];
    for (let round = 0; round < 12; round++) {
      await burst("rdk_stranger");
      statuses.push(...(await burst(rig.keys.busy)).map(({ http }) => http));
    }
    expect(new Set(statuses)).toEqual(new Set([200]));
    const effects = rig.sandbox.state.effects.length;
    const { http, body, headers } = await rig.request("/actions/create-intake-request/execute", as("busy"));
    expect([http, body.error_code, rig.sandbox.state.effects.length]).toEqual([429, "RATE_LIMITED", effects]);
    expect(Number(headers.get("Retry-After"))).toBeGreaterThan(0);
    expect((await rig.request(`/actions/create-intake-request/execute?key=${rig.keys.url}`, { key: null })).http).toBe(
      200,
    );
  });

  test("no key reaches the log", async () => {
    await rig.press(rig.keys.all);
    await rig.press("get-intake-request", { params: { id: rig.keys.all } });
    await expect.poll(() => rig.logs.at(-1)).toContain("GRAPHQL_OPERATION_ERROR");
    expect(rig.logs.join("\n")).not.toContain("rdk_");
  });
});

test("with no keys, nobody gets in", async (context) => {
  const rig = await rigFor(context);
  await rig.redeploy({ "keys.yaml": "" });
  for (const key of [rig.keys.all, null]) expect((await rig.request("/actions", { key })).http).toBe(401);
  expect((await rig.request("/healthz", { key: null })).body).toEqual({ status: "ok" });
});

test("allowed_ips goes by the real address, and doesn't bar agents", async (context) => {
  const rig = await rigFor(context, { settings: { allowed_ips: ["192.0.2.0/24", "2001:db8::/32"] } });
  const claiming = { "CF-Connecting-IP": "192.0.2.1", "X-Forwarded-For": "192.0.2.1" };
  expect(await rig.request("/actions", { headers: claiming })).toMatchObject({
    http: 403,
    body: { message: expect.stringContaining("127.0.0.1") },
  });
  await rig.agent({ cdp: rig.folder, wait: false }).then((agent) => agent.printed(/connected as host/));
  await rig.redeploy({ "settings.yaml": { raindrop_base_url: rig.tenantUrl, allowed_ips: ["::1", "127.0.0.0/8"] } });
  expect((await rig.request("/actions")).http).toBe(200);
});
