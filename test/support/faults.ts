/** Presses through a bad network at an unreliable laptop, then counts what happened in the sandbox. */
import * as fc from "fast-check";
import { sleep } from "../../core/timing.ts";
import { statusOf } from "../../functions/http/respond.ts";
import { PLAYBOOK, startCues } from "./fault-cues.ts";
import { startRig } from "./rig.ts";
import { until } from "./wait.ts";

const inBrowser = [
  { goto: "INTAKE.DASHBOARD" },
  { run: "fill-intake-basic", params: { description: "{{ params.label }}:ui" } },
];
const byApi = [{ run: "create-intake-request", params: { description: "{{ params.label }}:api" } }];
const KINDS = { browser: ["ui"], api: ["api"], hybrid: ["api", "ui"] };
const params = { label: {} };
const files = {
  "actions/browser.yaml": { params, steps: inBrowser },
  "actions/api.yaml": { params, steps: byApi },
  "actions/hybrid.yaml": { params, steps: [...byApi, ...inBrowser] },
  "playbooks/soak.yaml": PLAYBOOK,
  "strings.yaml": { selectors: { INTAKE: { NEXT_STEP: '[data-test="intake-details"]' } } },
};

/** Each starts a fault. A long one lasts until two presses have been answered, so whatever follows it is late. */
function faultsOf(rig, proxy, laptop) {
  const thaw = () => laptop.agent.child.kill("SIGCONT");
  const freeze = () => laptop.agent.child.kill("SIGSTOP");
  return {
    cut: { start: proxy.cut },
    delay: { start: () => proxy.delay(300), end: proxy.heal },
    "short stall": { start: () => proxy.stall(), end: proxy.heal },
    "short freeze": { start: freeze, end: thaw },
    evict: { start: () => rig.evict("desktop", "hibernate").catch(() => {}) },
    "evict and close": { start: () => rig.evict("desktop", "close").catch(() => {}) },
    "gateway restart": { start: () => rig.redeploy() },
    kill: { start: () => laptop.agent.stop("SIGKILL"), end: laptop.restart },
    outage: { start: proxy.outage, end: proxy.heal, long: true },
    "stall down": { start: () => proxy.stall({ down: true }), end: proxy.heal, long: true },
    "stall up": { start: () => proxy.stall({ up: true }), end: proxy.heal, long: true },
    freeze: { start: freeze, end: thaw, long: true },
  };
}

function planOf(seed, presses) {
  const press = fc.record({
    kind: fc.constantFrom("browser", "browser", "browser", "hybrid", "api"),
    style: fc.constantFrom("plain", "plain", "doubled", "keyed", "async"),
    hasCue: fc.boolean(),
    faultAfterMs: fc.integer({ min: 0, max: 200 }),
    faultForMs: fc.integer({ min: 50, max: 1_500 }),
  });
  return fc.sample(fc.noBias(press), { seed, numRuns: presses });
}

async function pressOnce(rig, label, { kind, style }) {
  const sentAt = Date.now();
  const init = style === "keyed" ? { headers: { "Idempotency-Key": label } } : {};
  const send = (wait) => rig.press(kind, { params: { label }, wait }, init);
  let answers = await Promise.all(style === "doubled" ? [send(), send()] : [send(style !== "async")]);
  if (answers[0].status === "pending") {
    const outcome = await rig.outcome(answers[0].correlation_id);
    answers = [{ http: statusOf(outcome), ...outcome }];
  }
  const answeredAt = Date.now();
  if (style === "keyed") await send();
  return { label, kind, sentAt, answeredAt, answers };
}

function judge(records, effects, heals) {
  const report = { doubled: [], late: [], unrealSuccess: [], refusedWithEffect: [], unanswered: [] };
  const statuses = {};
  let [slowestAnswerMs, latestEffectMs] = [0, 0];
  for (const { label, kind, sentAt, answeredAt, answers } of records) {
    const byPart = KINDS[kind].map((part) =>
      effects.filter(({ args }) => JSON.stringify(args).includes(`"${label}:${part}"`)),
    );
    const all = byPart.flat();
    const outcome = answers[0].error_code ?? "success";
    statuses[outcome] = (statuses[outcome] ?? 0) + 1;
    slowestAnswerMs = Math.max(slowestAnswerMs, answeredAt - sentAt);
    latestEffectMs = Math.max(latestEffectMs, ...all.map(({ at }) => at - sentAt));
    if (byPart.some((part) => part.length > 1)) report.doubled.push(label);
    if (all.some(({ at }) => heals.some((healedAt) => answeredAt <= healedAt && healedAt < at)))
      report.late.push(label);
    if (answers.some(({ status }) => status === "success") && byPart.some((part) => part.length === 0))
      report.unrealSuccess.push(label);
    if (answers.some(({ http }) => http === 429 || http === 503) && all.length > 0)
      report.refusedWithEffect.push(label);
    if (answers.some(({ status, http }) => !["success", "error"].includes(status) || http === 500))
      report.unanswered.push(label);
  }
  return { violations: report, statuses, effects: effects.length, slowestAnswerMs, latestEffectMs };
}

/** The seed fixes the presses and the faults, which take turns, one at every `faultEvery`th press. Half meet a cue. */
export async function runFaults({ seed, presses, faultEvery }) {
  const rig = await startRig({
    files,
    sandbox: { renderDelayMs: 0 },
    settings: { double_press_ms: 3_000 },
    keys: { deck: {} },
  });
  try {
    const proxy = await rig.proxy();
    const { chrome, agent } = await rig.presenter({ via: proxy.url });
    const laptop = {
      agent,
      restart: async () => Object.assign(laptop, { agent: await rig.agent({ cdp: chrome.endpoint, via: proxy.url }) }),
    };
    const faults = Object.values(faultsOf(rig, proxy, laptop));
    const plan = await planOf(seed, presses);
    const [records, heals] = [[], []];
    const pressNext = async (overrides) => {
      const index = records.push(null) - 1;
      records[index] = await pressOnce(rig, `press-${index}`, { ...plan[index], ...overrides });
    };
    const cues = await startCues(rig);
    let injected = 0;
    while (records.length < presses) {
      if (records.length % faultEvery > 0 || records.length + 2 > presses) {
        await pressNext();
        continue;
      }
      const { start, end, long } = faults[(seed + injected++) % faults.length];
      const { faultAfterMs, faultForMs, hasCue } = plan[records.length];
      const started = sleep(faultAfterMs).then(start);
      const ended = long ? started : started.then(() => end && sleep(faultForMs).then(end));
      const press = () => pressNext({ kind: plan[records.length].kind.replace("api", "browser") });
      await Promise.all([hasCue ? cues.pressNext().then(press) : press(), ended]);
      if (long) {
        await pressNext({ kind: "browser" });
        heals.push(Date.now());
        end();
      }
    }
    // The agent takes its jobs in order, so once this one is through, no earlier one is still to come.
    await until(
      async () =>
        (await rig.press("open-intake-dashboard", {}, { headers: { "Idempotency-Key": crypto.randomUUID() } })).http ===
        200,
    );
    const { effects } = rig.sandbox.state;
    const ofCues = await cues.judge(effects);
    const { violations, ...figures } = judge([...records, ...ofCues.records], effects, heals);
    return {
      presses: records.length,
      faults: injected,
      cues: ofCues.counts,
      violations: { ...violations, ...ofCues.violations },
      ...figures,
    };
  } finally {
    await rig.close();
  }
}
