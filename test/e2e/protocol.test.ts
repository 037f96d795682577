/** Each end of the tunnel against a hand-driven other end. The frames are literal: they are what version 1 says. */
import { once } from "node:events";
import { createServer } from "node:http";
import { expect, test } from "vitest";
import WebSocket, { WebSocketServer } from "ws";
import { BUILT_IN } from "../../strings/built-in.ts";
import { rigFor } from "../support/rig.ts";
import { INTAKE_FORM, listen } from "../support/servers.ts";
import { until } from "../support/wait.ts";

function talk(socket) {
  const heard = [];
  socket.on("message", (frame) => heard.push(/^p[io]ng$/.test(frame) ? { type: String(frame) } : JSON.parse(frame)));
  const next = (type) =>
    until(
      () =>
        heard.some((each) => each.type === type) &&
        heard.splice(
          heard.findIndex((each) => each.type === type),
          1,
        )[0],
    );
  return { next, say: (message) => socket.send(typeof message === "string" ? message : JSON.stringify(message)) };
}

test("the gateway serves a version 1 agent, and passes over what it doesn't know", async (context) => {
  const rig = await rigFor(context);
  const socket = new WebSocket(`${rig.url}/agent/tunnel`, { headers: { Authorization: `Bearer ${rig.keys.desktop}` } });
  const { next, say } = talk(socket);
  expect(await next("welcome")).toEqual({
    type: "welcome",
    protocol: 1,
    host_id: "desktop",
    host: { kind: "cdp", host: "127.0.0.1", port: 9222 },
    tenant: { base_url: rig.tenantUrl, login_origins: [] },
  });
  expect(await rig.isOnline()).toBe(false);
  for (const junk of ["{", "null", { type: "later" }, { type: "result" }]) say(junk);
  say({ type: "hello", protocol: 1, version: "1.0.0", instance: "a", age_ms: 5, holding: [], later: true });
  await next("clock");
  say("ping");
  await next("pong");

  const pressed = rig.press("create-three-bids-event");
  const ready = await next("task");
  say({ type: "result", id: ready.id, outcome: { ok: true, result: {} }, duration_ms: 1 });
  const run = await next("task");
  expect([ready.task.kind, run.task.kind, run.task.job.input.event.id]).toEqual(["ready", "run", "EVT-2003"]);
  expect(JSON.stringify([ready, run])).not.toMatch(/sandbox-service-key|SERVICE_KEY|mutation/);
  const outcome = { ok: false, code: "BROWSER_CONNECT_FAILED", message: "Closed.", details: { partial: false } };
  say({ type: "result", id: run.id, outcome, duration_ms: 1 });
  // 503 would invite the client to create the event again.
  expect(await pressed).toMatchObject({ http: 424, error_code: "BROWSER_CONNECT_FAILED", details: { partial: true } });
  socket.terminate();
});

test("the agent answers AGENT_OUTDATED to whatever is newer than it, and does nothing", async (context) => {
  const rig = await rigFor(context, { pages: { "/": INTAKE_FORM } });
  const http = createServer();
  const connected = once(new WebSocketServer({ server: http }), "connection");
  const gateway = await listen(http);
  rig.onClose(gateway.close);
  await rig.agent({ via: gateway.url, cdp: (await rig.chrome()).endpoint, wait: false });
  const { next, say } = talk((await connected)[0]);
  const tenant = { base_url: rig.tenantUrl, login_origins: [] };
  say({
    type: "welcome",
    protocol: 2,
    host_id: "desktop",
    host: { kind: "cdp", host: "127.0.0.1", port: 1 },
    tenant,
    later: 1,
  });
  expect(await next("hello")).toMatchObject({ protocol: 1, holding: [] });
  say({ type: "clock", now: 0 });
  say({ type: "later" });

  const job = {
    action_id: "fill-intake-basic",
    params: {},
    input: {},
    pace: "instant",
    timeout_ms: 30_000,
    strings: BUILT_IN,
    step_files: {},
  };
  const newer = [
    { kind: "later" },
    { kind: "run", job: { ...job, action_id: "later" } },
    { kind: "ready", job: { ...job, params: { later: 1 } } },
    {
      kind: "run",
      job: {
        ...job,
        action_id: "own",
        step_files: { own: { steps: [{ run: "fill-intake-basic" }, { drag: "A.B" }] } },
      },
    },
  ];
  for (const [index, task] of newer.entries()) {
    say({ type: "task", id: String(index), start_by: 60_000, task });
    expect((await next("result")).outcome).toMatchObject({ ok: false, code: "AGENT_OUTDATED" });
  }
  const known = { type: "task", id: "known", start_by: 60_000, task: { kind: "run", job: { ...job, later: 1 } } };
  say(known);
  say(known);
  expect((await next("result")).outcome.ok).toBe(true);
  say({ type: "task", id: "echo", start_by: 60_000, task: { kind: "echo" } });
  expect((await next("result")).id).toBe("echo");
  expect(rig.site.reports).toHaveLength(1);
});
