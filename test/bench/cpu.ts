/** The Worker's CPU time for each route. Its objects run in another workerd, so that theirs isn't counted. */
import { createServer } from "node:http";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { buildSchema, introspectionFromSchema } from "graphql";
import WebSocket from "ws";
import { workerModules } from "../../cli/gateway/worker-files.ts";
import { fakeAgent } from "../support/fake-agent.ts";
import { startWorkerd, workerOptions } from "../support/platform.ts";
import { startRig } from "../support/rig.ts";
import { listen } from "../support/servers.ts";
import { until } from "../support/wait.ts";
import { BENCH_KEYS, cpuMs, showTarget, workerdPids } from "./measure.ts";

const [WARM_UP, ROUNDS] = [60, 60];
const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));

/** As Hasura makes one: for each table a filter, an order, and queries and mutations that take them. */
function largeSchema() {
  const columns = (type) => times(24, (index) => `column_${index}: ${type}`).join(" ");
  const tables = times(435, (index) => `table_${index}`);
  const types = tables.map(
    (name) => `type ${name} { ${columns("String!")} } input ${name}_bool_exp { ${columns("Comparison")} }`,
  );
  const fields = (verb) => tables.map((name) => `${verb}${name}(where: ${name}_bool_exp, limit: Int): [${name}!]!`);
  const source = `input Comparison { _eq: String } ${types.join(" ")}
    type Query { ${fields("").join(" ")} } type Mutation { ${fields("update_").join(" ")} }`;
  return JSON.stringify({ data: introspectionFromSchema(buildSchema(source), { descriptions: false }) });
}

/** 200 step files, each with its own params, selectors and document, and a playbook of 30 cues. */
function largeConfiguration() {
  const domains = (entries) => Object.fromEntries(times(200, (index) => [`D${index}`, entries(index)]));
  const selectors = domains((index) =>
    Object.fromEntries(times(5, (nth) => [`S${nth}`, [`[data-test="field-${index}-${nth}"]`, `#field-${nth}`]])),
  );
  const graphql = domains((index) => ({ GET: `query { table_${index}(limit: 1) { column_1 } }` }));
  const action = (index) => ({
    description: `Fill in form ${index}, and send it`,
    params: { title: { type: "string", default: "Belts" }, count: { type: "integer", default: 3 } },
    steps: [
      ...(index % 2 ? [{ graphql: `D${index}.GET` }] : []),
      ...times(4, (nth) => ({ fill: `D${index}.S${nth}`, with: "{{ params.title }}" })),
      { click: `D${index}.S4` },
    ],
  });
  const cues = times(30, (index) => ({
    title: `Cue ${index}`,
    notes: "Say why. ".repeat(20),
    run: `form-${2 * index}`,
  }));
  return {
    ...Object.fromEntries(times(200, (index) => [`actions/form-${index}.yaml`, action(index)])),
    "strings.yaml": { selectors, graphql },
    "playbooks/demo.yaml": { title: "Demo", cues },
  };
}

async function startApart({ config, secrets }, { state }) {
  const start = (name, scriptName) =>
    startWorkerd({
      ...workerOptions(workerModules(config), state, scriptName),
      name,
      bindings: secrets,
      unsafeDevRegistryPath: join(state, "registry"),
      handleStructuredLogs: () => {},
    });
  const objects = await start("objects");
  const others = workerdPids();
  const worker = await start("worker", "objects");
  const pid = () => workerdPids().find((each) => !others.includes(each));
  return { url: worker.url, pid, close: () => Promise.all([worker.close(), objects.close()]) };
}

function routesOf(rig, runId) {
  const keys = Object.keys(BENCH_KEYS).map((name) => rig.keys[name]);
  let [turn, cue] = [0, 0];
  const http = (path, json, headers) => async () => {
    const { http, body } = await rig.request(path, { json, headers, key: keys[turn++ % keys.length] });
    if (http !== 200 || String(body).includes('"isError":true')) throw new Error(`${path}: ${JSON.stringify(body)}`);
  };
  const mcp = (method, params) =>
    http(
      "/mcp",
      { jsonrpc: "2.0", id: 1, method, params },
      { "Content-Type": "application/json", Accept: "application/json, text/event-stream" },
    );
  const socket = (path, key) => () =>
    new Promise((resolve, reject) => {
      const opened = new WebSocket(rig.url + path, { headers: { Authorization: `Bearer ${key}` } });
      opened.on("error", reject).once("message", () => resolve(opened.terminate()));
    });
  const listings = [
    "/healthz",
    "/openapi.json",
    "/remote/app.js",
    "/actions",
    "/config/browser-hosts",
    "/config/personas",
  ];
  const [jump, next] = [http("/playbook/jump", { cue: 1 }), http("/playbook/next", {})];
  return {
    "a press": http("/actions/form-0/execute", {}),
    ...Object.fromEntries([...listings, "/runs", "/playbooks"].map((path) => [path, http(path)])),
    "/runs/{id}": http(`/runs/${runId}`),
    "/hosts/{id}/cancel": http("/hosts/desktop/cancel", {}),
    "/playbooks/{id}/start": http("/playbooks/demo/start", {}),
    "/playbook": http("/playbook"),
    "/playbook/next": () => (++cue % 30 ? next() : jump()),
    "/personas/{id}/code": () => rig.request("/personas/buyer/code", { json: { code: "123456" } }),
    "/agent/files": () => rig.request("/agent/files", { key: rig.keys.desktop }),
    "/mcp, a press": mcp("tools/call", { name: "form-0" }),
    "/mcp, the tools": mcp("tools/list"),
    "/feed": socket("/feed", keys[0]),
    "/agent/tunnel": socket("/agent/tunnel", rig.keys.laptop),
    "/preflight": http("/preflight"),
  };
}

export async function workerCpu() {
  const schema = largeSchema();
  const tenant = await listen(
    createServer(async (request, response) =>
      response.end((await text(request)).includes("__schema") ? schema : '{"data":{"any":1}}'),
    ),
  );
  const files = largeConfiguration();
  const rig = await startRig({ tenantUrl: tenant.url, keys: BENCH_KEYS, files, startGateway: startApart });
  try {
    await until(async () => (await rig.request("/runs")).http === 200);
    const seen = { browser: "Chrome", tab: tenant.url, problem: null, on_screen: [], sessions: [], variables: [] };
    await fakeAgent(rig, ({ kind }) => ({ ok: true, result: kind === "inspect" ? seen : {} }));
    const { checks } = (await rig.request("/preflight")).body;
    if (!checks.some(({ name }) => name === "D199.GET")) throw new Error("The schema was not read.");
    console.log(`  200 step files, and a schema of ${(schema.length / 1e6).toFixed(1)} MB`);
    const pid = rig.gateway.pid();
    for (const [name, call] of Object.entries(routesOf(rig, (await rig.press("form-0")).correlation_id))) {
      for (let count = 0; count < WARM_UP; count++) await call();
      const before = cpuMs(pid);
      for (let count = 0; count < ROUNDS; count++) await call();
      showTarget(name, (cpuMs(pid) - before) / ROUNDS, "<=", 5, " ms");
    }
  } finally {
    await rig.close();
    await tenant.close();
  }
}
