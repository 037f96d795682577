import { expect, test } from "vitest";
import { gatedRig } from "../support/gated-action.ts";
import { rigFor } from "../support/rig.ts";
import { until } from "../support/wait.ts";

const UNKNOWN = { http: 409, error_code: "OUTCOME_UNKNOWN" };
const fill = (rig, description) => rig.press("fill-intake-basic", { params: { description } });
const clockOff = (ms) => ["--import", `data:text/javascript,const now = Date.now; Date.now = () => now() + ${ms}`];

async function behindProxy(context, agentOptions = {}) {
  const { options, open } = gatedRig();
  const rig = await rigFor(context, options);
  const proxy = await rig.proxy();
  const presenter = await rig.presenter({ via: proxy.url, ...agentOptions });
  const begun = () => until(() => rig.site.reports.includes("first"));
  const corrected = (id) =>
    until(async () => {
      const run = await rig.outcome(id);
      return run.error_code !== "OUTCOME_UNKNOWN" && run;
    });
  return { rig, proxy, open, begun, corrected, reports: rig.site.reports, ...presenter };
}

test.for([
  ["right", 0],
  ["an hour slow", -3_600_000],
  ["an hour fast", 3_600_000],
])("a laptop whose clock is %s doesn't act on a press that it slept through", async ([, offset], context) => {
  const { rig, agent, reports, corrected } = await behindProxy(context, { nodeArgs: clockOff(offset) });
  expect(await fill(rig, "before")).toMatchObject({ http: 200 });
  agent.child.kill("SIGSTOP");
  const slept = await fill(rig, "too late");
  expect(slept).toMatchObject(UNKNOWN);
  expect(await fill(rig, "known to be away")).toMatchObject({ http: 503, error_code: "AGENT_OFFLINE" });
  agent.child.kill("SIGCONT");
  expect((await corrected(slept.correlation_id)).error_code).toBe("AGENT_OFFLINE");
  expect(await fill(rig, "after")).toMatchObject({ http: 200 });
  expect(reports).toEqual(["before", "after"]);
});

test("a job that the network held back never starts, though its socket is still open", async (context) => {
  const { rig, proxy, reports } = await behindProxy(context);
  proxy.delay(2_400);
  const held = await fill(rig, "too late");
  proxy.heal();
  expect(held.http).toBe(409);
  await expect.poll(async () => (await rig.outcome(held.correlation_id)).message).toContain("too late, so nothing ran");
  expect(reports).toEqual([]);
});

test("a laptop that freezes during an action takes no further step when it wakes", async (context) => {
  const { rig, agent, tab, open, begun, reports, corrected } = await behindProxy(context);
  const pressed = rig.press("gated");
  await begun();
  agent.child.kill("SIGSTOP");
  const answer = await pressed;
  expect(answer).toMatchObject(UNKNOWN);
  open();
  await tab.waitFor("!second.hidden");
  agent.child.kill("SIGCONT");
  expect((await corrected(answer.correlation_id)).error_code).toBe("ACTION_TIMEOUT");
  expect(reports).toEqual(["first"]);
});

test("a result finished while the tunnel was down corrects the run log", async (context) => {
  const { rig, proxy, open, begun, reports, corrected } = await behindProxy(context);
  const pressed = rig.press("gated");
  await begun();
  proxy.outage();
  open();
  const answer = await pressed;
  expect(answer).toMatchObject(UNKNOWN);
  proxy.heal();
  expect(await corrected(answer.correlation_id)).toMatchObject({ status: "success", error_code: null });
  expect(reports).toEqual(["first", "second"]);
});

test("a short cut during a run, or just before a press, goes unnoticed by the caller", async (context) => {
  const { rig, proxy, open, begun, reports } = await behindProxy(context);
  const pressed = rig.press("gated");
  await begun();
  proxy.cut();
  open();
  expect(await pressed).toMatchObject({ http: 200 });
  proxy.outage();
  await until(async () => !(await rig.isOnline()));
  const during = await rig.press("fill-intake-basic", { params: { description: "in the gap" }, wait: 0 });
  proxy.heal();
  expect((await rig.outcome(during.correlation_id)).status).toBe("success");
  expect(reports).toEqual(["first", "second", "in the gap"]);
});

test("a job lost with its connection is known not to have run", async (context) => {
  const { rig, proxy, reports } = await behindProxy(context);
  proxy.stall({ down: true });
  const before = proxy.bytes.down;
  const pressed = fill(rig, "lost");
  await until(() => proxy.bytes.down > before + 500);
  proxy.cut();
  proxy.heal();
  expect(await pressed).toMatchObject({ http: 503, error_code: "AGENT_OFFLINE" });
  expect(reports).toEqual([]);
});

test("a cancel made while the tunnel was down is delivered when it is back", async (context) => {
  const { rig, proxy, begun, corrected } = await behindProxy(context);
  const pressed = rig.press("gated");
  await begun();
  proxy.outage();
  await rig.request("/hosts/desktop/cancel", { method: "POST" });
  const { correlation_id } = await pressed;
  proxy.heal();
  expect((await corrected(correlation_id)).error_code).toBe("ACTION_CANCELLED");
});

test("both ends notice a silently dead link, and it comes back", async (context) => {
  const { rig, proxy, agent } = await behindProxy(context);
  proxy.stall();
  await agent.printed(/connection lost/);
  await until(async () => !(await rig.isOnline()));
  expect(await fill(rig, "nobody there")).toMatchObject({ http: 503, error_code: "AGENT_OFFLINE" });
  proxy.heal();
  await until(rig.isOnline);
  expect(await fill(rig, "back")).toMatchObject({ http: 200 });
});
