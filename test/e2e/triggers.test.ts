import { Client, StreamableHTTPClientTransport } from "@modelcontextprotocol/client";
import { Validator } from "@seriousme/openapi-schema-validator";
import { afterAll, beforeAll, beforeEach, describe, expect, test } from "vitest";
import { guide } from "../support/guide.ts";
import { startRig } from "../support/rig.ts";
import { startSite } from "../support/servers.ts";

const DEFAULT = "Requesting 500 tons of replacement conveyor belts for Q4 maintenance window.";
const PATH = "/actions/fill-intake-basic/execute";
const FORM = "application/x-www-form-urlencoded";

let rig = null;
let chrome = null;
const typed = () => rig.sandbox.state.effects.map(({ args }) => args.input?.description ?? args.description);
const post = (body, type, headers = {}) => ({
  method: "POST",
  body,
  headers: { ...(type ? { "Content-Type": type } : {}), ...headers },
});
const multipart = (fields) => {
  const form = new FormData();
  for (const [name, value] of Object.entries(fields)) form.set(name, value);
  return { method: "POST", body: form };
};

beforeAll(async () => {
  const files = { "actions/private-name.yaml": { steps: [{ pause: 1 }] } };
  rig = await startRig({
    files,
    keys: { url: { url: true }, narrow: { actions: ["get-intake-request", "delete-draft"] } },
  });
  ({ chrome } = await rig.presenter());
});
afterAll(() => rig.close());
beforeEach(async () => {
  rig.sandbox.reset();
  await rig.press("open-intake-dashboard");
});

describe("each client's request reaches the sandbox", () => {
  const json = '{"params":{"description":"Hé"}}';
  test.for([
    ["API Ninja: a POST with no body or type", PATH, { method: "POST" }, DEFAULT],
    ["Web Requests: JSON as text/plain", PATH, post(json, "text/plain;charset=UTF-8", { Origin: "null" }), "Hé"],
    ["Companion: {}", "/actions/fill-intake-basic", post("{}", "application/json"), DEFAULT],
    ["Companion: a GET", `${PATH}?params.description=H%C3%A9`, {}, "Hé"],
    ["iOS: curly quotes", PATH, post("{“params”: {“description”: “a “big” one”}}", "application/json"), "a “big” one"],
    ["iOS: a form", PATH, post("params.description=H%C3%A9+ho&persona_id=", FORM), "Hé ho"],
    ["iOS: flat JSON", PATH, post('{"params.description":"Hé","persona_id":null}', "application/json"), "Hé"],
    ["Android: empty text/plain", PATH, post("", "text/plain"), DEFAULT],
    ["Android: a form with a charset", PATH, post("params[description]=H%C3%A9", `${FORM}; charset=UTF-8`), "Hé"],
    ["Android: multipart", PATH, multipart({ "params.description": "Hé" }), "Hé"],
    ["Android: empty multipart", PATH, multipart({}), DEFAULT],
    ["curl -d: JSON as a form", `${PATH}/`, post(json, FORM), "Hé"],
    ["PowerShell: a BOM, and the body over the query", `${PATH}?params.description=no`, post(`\uFEFF${json}`), "Hé"],
  ])("%s", async ([, path, init, description]) => {
    const { http, headers } = await rig.request(path, init);
    expect([http, headers.get("Cache-Control"), headers.get("Access-Control-Allow-Origin")]).toEqual([
      200,
      "no-store",
      "*",
    ]);
    await expect.poll(typed).toEqual([description]);
  });

  test("the Website action, with a URL from `guide url`", async () => {
    const args = ["url", "fill-intake-basic", "--host", "desktop", "--param", "description=a&b=c #1"];
    const { stdout } = await guide(args, {
      env: { RAINDROP_DEMO_URL: `${rig.url}/`, RAINDROP_DEMO_KEY: rig.keys.url },
    });
    expect(typed()).toEqual([]);
    expect((await fetch(stdout.trim())).status).toBe(200);
    await expect.poll(typed).toEqual(["a&b=c #1"]);
    const refused = await guide(args, { env: { RAINDROP_DEMO_URL: rig.url, RAINDROP_DEMO_KEY: rig.keys.all } });
    expect(refused).toMatchObject({ code: 1, stdout: "", stderr: expect.stringContaining("--url") });
  });

  test("a webview's fetch, with its preflight, from another origin", async () => {
    const site = await startSite();
    rig.onClose(site.close);
    const webview = await chrome.open(`${site.url}/`, { background: true });
    await webview.waitFor("!!document.querySelector('textarea')");
    const init = JSON.stringify(post(json, "application/json", { Authorization: `Bearer ${rig.keys.all}` }));
    expect(await webview.evaluate(`fetch("${rig.url}${PATH}", ${init}).then(({ status }) => status)`)).toBe(200);
    await expect.poll(typed).toEqual(["Hé"]);
  });

  test("a pasted key with spaces, and text for lists, numbers and booleans", async () => {
    const pasted = { key: null, headers: { "X-API-Key": `\u00a0 ${rig.keys.all} ` } };
    const { body } = await rig.request(
      "/actions/create-three-bids-event/execute?params.suppliers=A,+B&params.amounts=1&params.amounts=2.5",
      pasted,
    );
    expect(body.result).toMatchObject({
      suppliers: [{ name: "A" }, { name: "B" }],
      bids: [{ amount: 1 }, { amount: 2.5 }],
    });
    await rig.request("/actions/configure-sourcing-event/execute?params.sealed=True", { key: `  ${rig.keys.all}` });
    expect(rig.sandbox.state.events.find(({ id }) => id === body.result.event.id).sealed).toBe(true);
  });
});

test.for([
  ["a misspelt field", PATH, post('{"browser_host":"lab"}'), 400, 'Did you mean "browser_host_id"?'],
  ["a misspelt blank field", `${PATH}?persona=`, {}, 400, "persona_id"],
  ["a param outside params", `${PATH}?description=x`, {}, 400, "description"],
  ["a field given twice", `${PATH}?browser_host_id=lab&browser_host_id=desktop`, {}, 400, "browser_host_id"],
  ["broken JSON", PATH, post('{"params":'), 400, "not a JSON object"],
  ["a list", PATH, post("[]"), 400, "not a JSON object"],
  ["__proto__", PATH, post('{"params":{"__proto__":{"description":"x"}}}'), 400, "__proto__"],
  ["deep nesting", PATH, post(`{"params":{"a":${"[".repeat(20)}${"]".repeat(20)}}}`), 400, "16 levels"],
  ["a large body", PATH, post(JSON.stringify({ params: { description: "x".repeat(2_000_000) } })), 413, "64 KiB"],
  ["a prefetch", PATH, { headers: { "Sec-Purpose": "prefetch;prerender" } }, 403, "prefetch"],
  ["Slack's preview", PATH, { headers: { "User-Agent": "Slackbot-LinkExpanding 1.0" } }, 403, "preview"],
  [
    "iMessage's preview",
    PATH,
    { headers: { "User-Agent": "Mozilla/5.0 facebookexternalhit/1.1 Facebot Twitterbot/1.0" } },
    403,
    "preview",
  ],
  ["PUT", PATH, { method: "PUT" }, 405, "GET, POST"],
  ["a GET of the short route", "/actions/fill-intake-basic", {}, 405, "POST"],
  ["an unknown route", "/action", {}, 404, "/openapi.json"],
])("%s runs nothing", async ([, path, init, status, message]) => {
  const runs = async () => (await rig.request("/runs?limit=1")).body;
  const before = await runs();
  const { http, body, headers } = await rig.request(path, init);
  expect([http, headers.get("Cache-Control")]).toEqual([status, "no-store"]);
  expect(body).toMatchObject({ status: "error", result: null, message: expect.stringContaining(message) });
  expect(await runs()).toEqual(before);
});

test("HEAD runs nothing", async () => {
  expect((await rig.request(PATH, { method: "HEAD" })).http).toBe(405);
  expect((await rig.request("/runs?limit=1")).body[0].action_id).toBe("open-intake-dashboard");
});

describe("MCP, with the official client", () => {
  async function connect(key, { onTestFinished }) {
    const client = new Client({ name: "test", version: "1" });
    const requestInit = { headers: { Authorization: `Bearer ${key}` } };
    await client.connect(new StreamableHTTPClientTransport(new URL(`${rig.url}/mcp`), { requestInit }));
    onTestFinished(() => client.close());
    return client;
  }

  test("a tool call fills the form, and a failure has our code", async (context) => {
    const client = await connect(rig.keys.all, context);
    const call = (name, args) => client.callTool({ name, arguments: args });
    const done = await call("fill-intake-basic", { description: "By MCP", browser_host_id: "desktop" });
    expect(done).toMatchObject({ isError: false, structuredContent: { status: "success" } });
    await expect.poll(typed).toEqual(["By MCP"]);
    for (const [name, args, error_code] of [
      ["fill-intake-basic", { descripton: "x" }, "INVALID_REQUEST"],
      ["get-intake-request", { id: "REQ-0" }, "GRAPHQL_OPERATION_ERROR"],
      ["delete-draft", { id: "REQ-1002" }, "FORBIDDEN"],
    ]) {
      expect(await call(name, args)).toMatchObject({ isError: true, structuredContent: { error_code } });
    }
    const names = (await client.listTools()).tools.map(({ name }) => name);
    expect([names.includes("private-name"), names.includes("delete-draft")]).toEqual([true, false]);
  });

  test("the tools are the actions that the key may run, with their hints", async (context) => {
    expect((await (await connect(rig.keys.narrow, context)).listTools()).tools).toMatchObject([
      {
        name: "get-intake-request",
        inputSchema: { required: ["id"] },
        annotations: { readOnlyHint: true, destructiveHint: false },
      },
      { name: "delete-draft", annotations: { readOnlyHint: false, destructiveHint: true } },
    ]);
    await expect(connect("rdk_wrong", context)).rejects.toThrow();
  });
});

test("the OpenAPI document is valid 3.1, needs no key, and holds no configuration", async () => {
  const { body } = await rig.request("/openapi.json", { key: null });
  const validator = new Validator();
  expect(await validator.validate(body)).toEqual({ valid: true });
  expect(validator.version).toBe("3.1");
  const { schema } = body.paths[PATH].post.requestBody.content["application/json"];
  expect(schema.properties.params.properties.description.type).toBe("string");
  expect(JSON.stringify(body)).not.toMatch(/private-name|laptop|127\.0\.0\.1|demo\.example/);
});
