import { expect, test } from "vitest";
import { gatedRig } from "../support/gated-action.ts";
import { rigFor } from "../support/rig.ts";
import { until } from "../support/wait.ts";

const idempotent = (key) => ({ headers: { "Idempotency-Key": key } });
const fill = (rig, description, init) => rig.press("fill-intake-basic", { params: { description } }, init);

async function gated(context, extra) {
  const { options, open } = gatedRig(extra);
  const rig = await rigFor(context, options);
  const presenter = await rig.presenter();
  const begun = () => until(() => rig.site.reports.includes("first"));
  return { rig, open, begun, reports: rig.site.reports, ...presenter };
}

test("an identical press joins the one that is running; others wait their turn, up to eight", async (context) => {
  const { rig, open, begun, reports } = await gated(context, { keys: { other: {} } });
  const first = rig.press("gated");
  await begun();
  const joined = await rig.press("gated", { wait: false });
  expect(joined).toMatchObject({ http: 202, status: "pending" });
  const queued = [];
  for (const label of ["1", "2", "3", "4", "5", "6", "7"]) {
    queued.push(await rig.press("fill-intake-basic", { params: { description: label }, wait: 0 }));
  }
  const otherKey = { key: rig.keys.other, headers: { Prefer: "respond-async" } };
  queued.push(await fill(rig, "7", otherKey));
  expect(await fill(rig, "one too many")).toMatchObject({ http: 429, error_code: "HOST_BUSY" });
  open();
  expect(await first).toMatchObject({ http: 200, correlation_id: joined.correlation_id });
  for (const { correlation_id } of queued) expect((await rig.outcome(correlation_id)).status).toBe("success");
  expect(reports).toEqual(["first", "second", "1", "2", "3", "4", "5", "6", "7", "7"]);
});

test("a double press gets the first's envelope, for api actions too, and across a restart", async (context) => {
  const rig = await rigFor(context, { settings: { double_press_ms: 60_000 } });
  const create = (title, init) => rig.press("create-intake-request", { params: { title } }, init);
  const [a, b] = await Promise.all([create("Twice"), create("Twice")]);
  expect(b).toEqual(a);
  await rig.evict("(api)");
  expect(await create("Twice")).toEqual(a);
  await rig.redeploy();
  expect(await create("Twice")).toEqual(a);
  expect(rig.sandbox.state.effects).toHaveLength(1);

  // An Idempotency-Key alone decides: two of them are two runs, however close.
  const keyed = await create("Twice", idempotent("one"));
  await create("Twice", idempotent("two"));
  await rig.redeploy();
  expect(await create("Twice", idempotent("one"))).toEqual(keyed);
  expect(rig.sandbox.state.effects).toHaveLength(3);
});

test("an Idempotency-Key can't be used for another request, on any host, but is each key's own", async (context) => {
  const rig = await rigFor(context, { keys: { other: {} } });
  await rig.press("create-intake-request", {}, idempotent("k"));
  const conflict = { http: 409, error_code: "IDEMPOTENCY_CONFLICT" };
  expect(await rig.press("create-intake-request", { params: { title: "Else" } }, idempotent("k"))).toMatchObject(
    conflict,
  );
  expect(await rig.press("fill-intake-basic", { browser_host_id: "lab" }, idempotent("k"))).toMatchObject(conflict);
  expect(rig.sandbox.state.effects).toHaveLength(1);
  await rig.press("create-intake-request", {}, { ...idempotent("k"), key: rig.keys.other });
  await rig.press("create-intake-request");
  await rig.press("create-intake-request");
  expect(rig.sandbox.state.effects).toHaveLength(4);
});

test("a press past its not_after runs nothing, unless it repeats one that ran", async (context) => {
  const rig = await rigFor(context);
  const create = (not_after, key) => rig.press("create-intake-request", { not_after }, idempotent(key));
  expect(await create(Date.now() - 1, "late")).toMatchObject({ http: 422, error_code: "ACTION_TIMEOUT" });
  const inTime = await create(Date.now() + 60_000, "prompt");
  expect(await create(0, "prompt")).toEqual(inTime);
  expect(rig.sandbox.state.effects).toHaveLength(1);
});

test("a caller that hangs up doesn't abandon the run", async (context) => {
  const { rig, open, begun, reports } = await gated(context);
  const caller = new AbortController();
  // Straight to workerd, so that it is the Worker that sees the hang-up.
  const url = new URL("/actions/gated/execute", await rig.gateway.runtime.unsafeGetDirectURL());
  const pressed = fetch(url, { headers: { "X-API-Key": rig.keys.all }, signal: caller.signal });
  await begun();
  caller.abort();
  await expect(pressed).rejects.toThrow();
  open();
  await expect.poll(async () => (await rig.request("/runs")).body).toMatchObject([{ status: "success" }]);
  expect(reports).toEqual(["first", "second"]);
});

test("after a cancel or a time-out, no further step runs", async (context) => {
  const { rig, open, begun, reports, tab } = await gated(context);
  const running = rig.press("gated");
  await begun();
  const waiting = await rig.press("fill-intake-basic", { wait: 0 });
  const { body } = await rig.request("/hosts/desktop/cancel");
  expect(body.result.cancelled).toHaveLength(2);
  expect(await running).toMatchObject({
    http: 409,
    error_code: "ACTION_CANCELLED",
    details: { step: "click", string: "T.SECOND" },
  });
  expect((await rig.outcome(waiting.correlation_id)).error_code).toBe("ACTION_CANCELLED");
  expect(await rig.press("hasty")).toMatchObject({
    http: 422,
    error_code: "ACTION_TIMEOUT",
    details: { step_number: "3" },
  });

  open();
  await tab.waitFor("!second.hidden");
  await fill(rig, "afterwards");
  expect(reports).toEqual(["first", "first", "afterwards"]);
});

test("a run cut off by a gateway restart is never redone, and its result corrects the log", async (context) => {
  const { rig, open, begun, reports } = await gated(context);
  const { correlation_id } = await rig.press("gated", { wait: 0 }, idempotent("k"));
  await begun();
  const waiting = await rig.press("fill-intake-basic", { wait: 0 });
  await rig.redeploy();
  expect(await rig.press("gated", {}, idempotent("k"))).toMatchObject({
    http: 409,
    error_code: "OUTCOME_UNKNOWN",
    correlation_id,
  });
  expect((await rig.outcome(waiting.correlation_id)).error_code).toBe("HOST_BUSY");
  await until(rig.isOnline);
  expect(await fill(rig, "meanwhile")).toMatchObject({ http: 429, error_code: "HOST_BUSY" });
  open();
  await expect.poll(async () => (await rig.outcome(correlation_id)).status).toBe("success");
  expect(reports).toEqual(["first", "second"]);
});

test("the last 1,000 runs are kept, and an Idempotency-Key outlasts its run's place among them", async (context) => {
  const rig = await rigFor(context, { keys: { second: {} }, secrets: { BUYER_KEY: "" } });
  const first = await rig.press("create-intake-request", {}, idempotent("old"));
  const failing = (id, key) => rig.press("get-intake-request", { persona_id: "buyer", params: { id } }, { key });
  const unkeyed = await failing("oldest", rig.keys.all);
  for (let batch = 0; batch < 22; batch++) {
    const key = batch % 2 ? rig.keys.all : rig.keys.second;
    await Promise.all(Array.from({ length: 50 }, (_, index) => failing(`${batch}-${index}`, key)));
  }
  expect((await rig.request("/runs?limit=1000")).body).toHaveLength(1_000);
  expect((await rig.request(`/runs/${unkeyed.correlation_id}`)).http).toBe(404);
  expect(await rig.press("create-intake-request", {}, idempotent("old"))).toEqual(first);
});
