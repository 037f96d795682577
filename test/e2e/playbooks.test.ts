import { afterAll, beforeAll, beforeEach, expect, test } from "vitest";
import { guide } from "../support/guide.ts";
import { rigFor, startRig } from "../support/rig.ts";
import { until } from "../support/wait.ts";

const make = (title, more = {}) => ({ title, run: "create-intake-request", params: { title }, ...more });
const STORY = {
  title: "Story",
  values: { company: "Acme", tag: "{{ unique }}" },
  cues: [
    make("Ask", {
      notes: "Smile.",
      persona: "buyer",
      params: { title: "{{ values.company }} {{ values.tag }}" },
      save_as: "request",
    }),
    { title: "Talk" },
    { title: "Tag", run: "update-request-metadata", params: { ids: "{{ request.id }}", metadata: { seen: true } } },
  ],
  reset: [{ run: "delete-draft", params: { id: "{{ request.id }}" } }],
};
const ABC = { cues: [make("A"), make("B"), make("C")] };
const files = {
  "playbooks/story.yaml": STORY,
  "playbooks/abc.yaml": ABC,
  "playbooks/twins.yaml": { cues: [make("Same"), make("Same")] },
  "playbooks/shaky.yaml": { cues: [{ run: "half-way" }, { run: "fill-intake-basic" }] },
  "actions/half-way.yaml": {
    steps: [
      { run: "create-intake-request", params: { title: "Half" } },
      { run: "get-intake-request", params: { id: "REQ-0" } },
    ],
  },
};
const keys = {
  owner: { actions: ["create-intake-request", "update-request-metadata", "delete-draft"], url: true },
  maker: { actions: ["create-intake-request"] },
  service: { personas: ["service"] },
  stranger: { actions: ["global-search"] },
  elsewhere: { hosts: ["lab"] },
};

function conductor(rig) {
  const send = async (path, json = {}, init = {}) => {
    const { http, body } = await rig.request(path, { json, ...init });
    return { http, ...body };
  };
  return {
    start: (id, json, init) => send(`/playbooks/${id}/start`, json, init),
    press: (verb, json, init) => send(`/playbook/${verb}`, json, init),
    state: async (query = "", init = {}) => (await rig.request(`/playbook${query}`, init)).body,
    made: () =>
      rig.sandbox.state.effects
        .filter(({ operation }) => operation === "createIntakeRequest")
        .map(({ args }) => args.input.title),
  };
}
const refused = (reason) => ({ http: 409, error_code: "PLAYBOOK_CONFLICT", details: { reason } });
const keyed = (name) => ({ headers: { "Idempotency-Key": name } });

let rig = null;
let { start, press, state, made } = {};
beforeAll(async () => {
  rig = await startRig({ files, keys });
  ({ start, press, state, made } = conductor(rig));
});
afterAll(() => rig.close());
beforeEach(() => void rig.sandbox.state.effects.splice(0));

test("a host has no playhead until one is started, which runs nothing", async () => {
  expect(await state()).toMatchObject({ state: "idle", revision: 0, next: null });
  expect(await press("next")).toMatchObject(refused("not_started"));
  expect(await start("stroy")).toMatchObject({ http: 404, message: expect.stringContaining('Did you mean "story"') });
  expect(await start("story", { values: { compnay: "x" } })).toMatchObject({ http: 400 });
  await start("story");
  expect(await state()).toMatchObject({ state: "ready", next: { number: 1, title: "Ask", notes: "Smile." } });
  expect([(await state("?browser_host_id=lab")).state, made()]).toEqual(["idle", []]);
});

test("Next walks the cues, hands values on across a restart, and doesn't wrap; Reset clears up", async () => {
  await rig.request(`/playbooks/story/start?values.company=${encodeURIComponent("{{ today }} & Co")}`);
  const { result } = await press("next");
  const request = () => rig.sandbox.state.requests.find(({ id }) => id === result.id);
  expect(request()).toMatchObject({
    title: `{{ today }} & Co ${(await state()).values.tag}`,
    createdBy: "buyer@demo.example",
  });
  await rig.redeploy();
  expect(await press("next")).toMatchObject({ http: 200, action_id: null });
  expect((await rig.request("/playbook/next")).body).toMatchObject({
    status: "success",
    action_id: "update-request-metadata",
  });
  expect([request().metadata, await state()]).toMatchObject([{ seen: true }, { state: "ended", next: null }]);
  expect(await press("next")).toMatchObject(refused("ended"));

  expect(await press("reset")).toMatchObject({ http: 403 });
  expect(await press("reset", {}, { key: rig.keys.owner })).toMatchObject({
    http: 200,
    result: { ran: [{ title: "delete-draft" }] },
  });
  expect([request(), (await state()).next.number]).toEqual([undefined, 1]);
  expect(await press("reset", {}, { key: rig.keys.owner })).toMatchObject({ http: 200, result: { ran: [] } });
});

test("moves run nothing, and a cue whose value was skipped says which cue makes it", async () => {
  await start("story");
  const at = async (verb, json) => (await press(verb, json)).result.next.number;
  expect([await at("back"), await at("skip"), await at("back"), await at("jump", { cue: 3 })]).toEqual([1, 2, 1, 3]);
  expect((await press("jump", { cue: 4 })).message).toContain("from 1 to 3");
  expect(await press("next")).toMatchObject({
    ...refused("missing_value"),
    message: expect.stringContaining('cue 1, "Ask"'),
  });
  expect(await press("retry")).toMatchObject(refused("nothing_to_retry"));
  expect(made()).toEqual([]);
});

test("presses at once, a stale revision and a repeated Idempotency-Key run no second cue", async () => {
  await start("abc");
  const { revision } = await state();
  const together = await Promise.all(
    [rig.keys.all, rig.keys.maker, rig.keys.all].map((key) => press("next", { revision }, { key })),
  );
  expect(together.map(({ http }) => http).sort()).toEqual([200, 409, 409]);
  expect(await press("next", { revision }, keyed("late"))).toMatchObject(refused("stale"));
  const [first, again] = await Promise.all([press("next", {}, keyed("b")), press("next", {}, keyed("b"))]);
  expect([again, await press("next", {}, keyed("b"))]).toEqual([first, first]);
  // Nor does the repeat of one that was refused, now that it could.
  expect(await press("next", {}, keyed("late"))).toMatchObject(refused("stale"));
  expect((await press("skip", {}, keyed("b"))).error_code).toBe("IDEMPOTENCY_CONFLICT");
  expect((await press("next", { not_after: 1 })).error_code).toBe("ACTION_TIMEOUT");
  expect((await rig.request("/playbook/next", { headers: { "Sec-Purpose": "prefetch" } })).http).toBe(403);
  expect(made()).toEqual(["A", "B"]);
  expect((await rig.request(`/runs/${first.correlation_id}`)).body.status).toBe("success");
});

test("after a partial failure Next waits for Retry or Skip; after one in which nothing ran, it tries again", async () => {
  await start("shaky");
  expect(await press("next")).toMatchObject({ details: { partial: true } });
  expect([await press("next"), await state()]).toMatchObject([
    refused("blocked"),
    { state: "blocked", next: { number: 1 } },
  ]);
  await press("retry");
  expect(made()).toEqual(["Half", "Half"]);
  await press("skip");
  const offline = press("next");
  await until(async () => (await state()).state === "running");
  for (const verb of ["next", "skip", "reset"]) expect(await press(verb)).toMatchObject(refused("running"));
  expect([await offline, await state()]).toMatchObject([{ http: 503 }, { state: "failed", next: { number: 2 } }]);
  const again = await press("next", { wait: false });
  await rig.request("/hosts/desktop/cancel");
  expect([(await rig.outcome(again.correlation_id)).error_code, (await state()).next.number]).toEqual([
    "ACTION_CANCELLED",
    2,
  ]);
});

test("a result that is too large to keep doesn't stop the playhead", async () => {
  const [request] = rig.sandbox.state.requests;
  const { title } = request;
  request.title = "x".repeat(2_500_000);
  const get = { run: "get-intake-request", params: { id: request.id }, save_as: "big" };
  await rig.redeploy({
    "playbooks/zbig.yaml": { cues: [get, { ...get, params: { id: "{{ big.id }}" }, save_as: "again" }] },
  });
  await start("zbig");
  expect([(await press("next")).http, await press("next")]).toMatchObject([200, refused("missing_value")]);
  request.title = title;
});

test("a key's lists hold for each cue", async () => {
  const as = (name) => ({ key: rig.keys[name] });
  const listed = async (name) =>
    (await rig.request("/playbooks", as(name))).body.map(({ id, allowed }) => [id, allowed]);
  expect([await listed("maker"), await listed("stranger")]).toEqual([
    [
      ["abc", true],
      ["story", false],
      ["twins", true],
    ],
    [],
  ]);
  await start("story");
  for (const name of ["service", "stranger", "elsewhere"]) expect((await press("next", {}, as(name))).http).toBe(403);
  expect([(await press("skip", {}, as("stranger"))).http, (await start("abc", {}, as("stranger"))).http]).toEqual([
    403, 403,
  ]);
  expect(await state("", as("stranger"))).toMatchObject({ state: "idle", cues: [], values: {} });
  await press("next", {}, as("maker"));
  await press("next", {}, as("maker"));
  expect([(await press("next", {}, as("maker"))).http, (await state()).next.number, made().length]).toEqual([
    403, 3, 1,
  ]);
});

test("a deploy never makes Next run a cue other than the one shown", async () => {
  await start("abc");
  await press("next");
  await rig.redeploy({
    "playbooks/abc.yaml": { cues: [make("New"), make("A"), make("B", { notes: "Mended." }), make("C")] },
  });
  await press("next");
  await rig.redeploy({ "playbooks/abc.yaml": { cues: [make("New"), make("A"), make("B"), make("Other")] } });
  expect(await press("next")).toMatchObject({ ...refused("changed"), message: expect.stringContaining('"Other"') });
  expect(made()).toEqual(["A", "B"]);
  await press("next");
  expect(made()).toEqual(["A", "B", "Other"]);
});

test("the command, its URLs and MCP have the same verbs", async () => {
  const run = (...words) => guide(words, { env: { RAINDROP_DEMO_URL: rig.url, RAINDROP_DEMO_KEY: rig.keys.owner } });
  const rehearsal = await run("playbook", "rehearse", "story", "--value", "company=Globex");
  expect([rehearsal.code, rehearsal.stdout]).toEqual([
    0,
    expect.stringMatching(/1 +ok +Ask \(\d+ ms\)[\s\S]*reset +ok +delete-draft[\s\S]*passed/),
  ]);
  expect(made()).toEqual([expect.stringMatching(/^Globex \d+$/)]);
  expect((await run("playbook", "jump", "2")).stdout).toContain("Next is 2 of 3: Talk");
  expect((await fetch((await run("url", "playbook", "next")).stdout)).status).toBe(200);
  expect((await run("playbook")).stdout).toContain("Next is 3 of 3");
  const failing = await guide(["playbook", "rehearse", "shaky"], {
    env: { RAINDROP_DEMO_URL: rig.url, RAINDROP_DEMO_KEY: rig.keys.all },
  });
  expect([failing.code, failing.stdout]).toEqual([1, expect.stringMatching(/1 +FAILED +half-way[\s\S]*not found/)]);

  const json = {
    jsonrpc: "2.0",
    id: 1,
    method: "tools/call",
    params: { name: "playbook_start", arguments: { playbook: "twins" } },
  };
  await rig.request("/mcp", {
    json,
    headers: { "Content-Type": "application/json", Accept: "application/json, text/event-stream" },
  });
  expect((await state()).playbook_id).toBe("twins");
});

test("a second Next within double_press_ms runs nothing, from any key, and a later one runs a cue that is alike", async (context) => {
  const own = await rigFor(context, { files, keys, settings: { double_press_ms: 3_000 } });
  const { start, press, made } = conductor(own);
  await start("twins");
  await press("next");
  expect(await press("next", {}, { key: own.keys.maker })).toMatchObject(refused("too_soon"));
  expect(made()).toEqual(["Same"]);
  await until(async () => (await press("next")).http === 200);
  expect(made()).toEqual(["Same", "Same"]);
});
