/** What release 04fe9e7 stored still opens, and what it said is still said. See README.md beside this. */
import { once } from "node:events";
import { cpSync, readdirSync, readFileSync, renameSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import { chromium } from "playwright-core";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { WebSocketServer } from "ws";
import { findBrowser } from "../../agent/browser/find-browser.ts";
import { SessionStore } from "../../agent/sign-in/session-store.ts";
import { ERROR_CODES } from "../../core/errors.ts";
import { startSandbox } from "../../sandbox/server.ts";
import { buildPlugin, startApp } from "../streamdeck/app.ts";
import { fakeAgent } from "../support/fake-agent.ts";
import { tempFolder, writeFiles } from "../support/files.ts";
import { guide, startGuide } from "../support/guide.ts";
import { listen } from "../support/servers.ts";
import { until } from "../support/wait.ts";

const STORED = join(import.meta.dirname, "04fe9e7");
const stored = (...path) => JSON.parse(readFileSync(join(STORED, ...path), "utf8"));
const [routes, frames, runs, rest] = ["routes", "frames", "runs", "rest"].map((name) => stored(`${name}.json`));
const recorded = (from, type) => frames.filter((frame) => frame.from === from && frame.type === type);

/** Ids, times and wording may differ from one run or release to the next. Every other value must be there as it was. */
function loosely(value) {
  const FREE = ["correlation_id", "duration_ms", "message", "agent_version"];
  return JSON.parse(JSON.stringify(value), (name, each) =>
    FREE.includes(name) && each !== null ? expect.any(each.constructor) : each,
  );
}

/** A copy of all that was stored, under today's `guide serve`, with a tenant in the state that it was recorded on. */
async function reopen(onClose) {
  const cwd = tempFolder(onClose);
  cpSync(STORED, cwd, { recursive: true });
  renameSync(join(cwd, "config/env"), join(cwd, "config/.env"));
  const sandbox = await startSandbox({});
  onClose(() => sandbox.close());
  const env = {
    RAINDROP_DEMO_RAINDROP_BASE_URL: sandbox.url,
    RAINDROP_DEMO_RAINDROP_GRAPHQL_URL: `${sandbox.url}/gql`,
  };
  const start = (words) => {
    const started = startGuide(words, { cwd, env });
    onClose(() => started.stop());
    return started;
  };
  const [, url] = await start(["serve", "--port", "0", "--state", "gateway"]).printed(/gateway is at (\S+)\./);
  const call = async ({ method = "GET", path, body, key = "deck", headers }) => {
    const credential = key && { Authorization: `Bearer ${rest.keys[key]}` };
    const init = { method, body: body && JSON.stringify(body), headers: { ...headers, ...credential } };
    const response = await fetch(url + path, init);
    return { status: response.status, answer: await response.json() };
  };
  const agentOn = (gateway) => {
    writeFiles(cwd, { "agent/agent.json": JSON.stringify({ ...stored("agent/agent.json"), gateway }) });
    return start(["agent", "--state", "agent"]);
  };
  return { cwd, url, sandbox, call, agentOn, onClose, keys: rest.keys };
}

describe("on its configuration, keys, step files, storage and pairing", () => {
  const closers = [];
  let old = null;
  beforeAll(async () => {
    old = await reopen((close) => closers.unshift(close));
  });
  afterAll(async () => {
    for (const close of closers) await close();
  });

  test("the run history is whole, and each run is found by its id", async () => {
    expect((await old.call({ path: "/runs" })).answer).toEqual(runs);
    for (const run of runs) expect((await old.call({ path: `/runs/${run.correlation_id}` })).answer).toEqual(run);
  });

  test("each request is answered as it was", async () => {
    await old.agentOn(old.url).printed(/tab +open at/);
    for (const { status, answer, ...request } of routes) {
      expect({ request, ...(await old.call(request)) }).toMatchObject({ request, status, answer: loosely(answer) });
    }
    const titles = old.sandbox.state.requests.map(({ title }) => title);
    expect(titles).toEqual(expect.arrayContaining(["Belts for Monday", "Toner for Monday", "By URL"]));
  });

  test("every operation and error code is still there", async () => {
    const { paths } = (await old.call({ path: "/openapi.json" })).answer;
    const operations = Object.entries(paths).flatMap(([path, all]) =>
      Object.keys(all).map((each) => `${each} ${path}`),
    );
    expect(operations).toEqual(expect.arrayContaining(rest.operations));
    expect(ERROR_CODES).toEqual(expect.arrayContaining(rest.error_codes));
  });

  test("the phone remote is still paired, with its machine and persona", async () => {
    const { path, env } = await findBrowser(process.env);
    const browser = await chromium.launch({ executablePath: path, env });
    onTestFinished(() => browser.close());
    const page = await browser.newPage();
    await page.addInitScript((items) => Object.assign(localStorage, items), rest.remote);
    await page.goto(`${old.url}/remote`);
    const chosen = () => Promise.all(["#host", "#persona"].map((box) => page.locator(box).inputValue()));
    await expect.poll(chosen).toEqual(["lab", "buyer"]);
  });

  test("the plugin's keys still run, on the machine that was switched to", async () => {
    const { folder } = await buildPlugin(old.cwd);
    const app = await startApp(folder, { ...rest.plugin.global, url: old.url }, onTestFinished);
    const key = app.add("run", rest.plugin.key);
    await app.add("run", { action: "fill-intake-basic", label: "Fill" }).shows("Fill: lab");
    key.press();
    await key.shows("Ask: Done");
    expect(old.sandbox.state.requests.at(-1).title).toBe("From the deck");
  });
});

test("today's gateway sends its agent the jobs that it was sent, and takes its results", async ({ onTestFinished }) => {
  const old = await reopen(onTestFinished);
  const results = recorded("agent", "result");
  const [hello] = recorded("agent", "hello");
  const agent = await fakeAgent(old, () => results.shift().outcome, { host: "lab", hello });
  for (const { status, answer, ...request } of routes.filter(({ answer }) => answer.browser_host_id === "lab")) {
    expect(await old.call(request)).toMatchObject({ status, answer: loosely(answer) });
  }
  const [{ from: _from, tenant, ...welcome }] = recorded("gateway", "welcome");
  expect(agent.welcomes).toMatchObject([{ ...welcome, tenant: { ...tenant, base_url: old.sandbox.url } }]);
  const tasks = recorded("gateway", "task").map(({ task }) => task);
  // Built-in selectors may be improved, but none may go. Step files are what that agent reads strictly.
  const essence = ({ kind, job: { strings, ...job } }) => ({ kind, ...job, strings: Object.keys(strings) });
  expect(agent.tasks.map(essence)).toEqual(tasks.map(essence));
  for (const [index, { job }] of tasks.entries()) {
    const names = JSON.parse(JSON.stringify(job.strings), (name, each) =>
      /^[A-Z_]+$/.test(name) && (Array.isArray(each) || typeof each === "string") ? expect.anything() : each,
    );
    expect(agent.tasks[index].job.strings).toMatchObject(names);
  }
});

test("today's agent carries out the jobs that its gateway sent, with the same results", async ({ onTestFinished }) => {
  const old = await reopen(onTestFinished);
  const http = createServer();
  const connected = once(new WebSocketServer({ server: http }), "connection");
  const gateway = await listen(http);
  onTestFinished(gateway.close);
  const agent = old.agentOn(gateway.url);
  const [socket] = await connected;
  const heard = [];
  socket.on("message", (frame) => (String(frame) === "ping" ? socket.send("pong") : heard.push(JSON.parse(frame))));
  const say = ({ from: _from, ...frame }) =>
    socket.send(JSON.stringify(frame).replaceAll(rest.tenant, old.sandbox.url));
  say(recorded("gateway", "welcome")[0]);
  expect(await until(() => heard[0])).toMatchObject({ type: "hello", protocol: 1, holding: [] });
  say({ type: "clock", now: 0 });
  await agent.printed(/tab +open at/);
  // The last job shows an event that its api half had made.
  for (const task of recorded("gateway", "task").filter(
    ({ task }) => task.job.action_id !== "create-three-bids-event",
  )) {
    say({ ...task, start_by: 600_000 });
    const isIts = ({ type, id }) => type === "result" && id === task.id;
    expect((await until(() => heard.find(isIts))).outcome).toMatchObject(frames.find(isIts).outcome);
  }
  expect(old.sandbox.state.effects.length).toBeGreaterThan(1);
});

test("a saved session opens whole", () => {
  const { cookies, storage } = stored("agent/sessions", readdirSync(join(STORED, "agent/sessions"))[0]);
  const { email } = stored("agent/last-persona.json");
  expect(new SessionStore(join(STORED, "agent"), rest.tenant).load(email)).toMatchObject({ cookies, storage });
});

test("every command still has its flags", async () => {
  for (const [command, flags] of Object.entries(rest.commands)) {
    const { stdout } = await guide([...command.split(" "), "--help"]);
    expect(stdout).toContain(`Usage: guide ${command} `);
    expect(stdout.match(/--[a-z-]+/g)).toEqual(expect.arrayContaining(flags));
  }
});
