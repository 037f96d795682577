import { readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { Tunnel } from "../../agent/tunnel/tunnel.ts";
import { packageFile } from "../../cli/package-files.ts";
import { sleep } from "../../core/timing.ts";
import { startRig } from "../support/rig.ts";
import { until } from "../support/wait.ts";
import {
  BENCH_KEYS,
  cpuMs,
  FORM,
  presser,
  race,
  residentMb,
  showTarget,
  showTimes,
  summary,
  timed,
  workerdPids,
} from "./measure.ts";

/** The agent's own tunnel, heartbeats and all, with no browser. It answers each job with its host's id. */
function standIn(rig, id, signal) {
  const tunnel = new Tunnel(
    { gateway: rig.url, key: rig.keys[id] },
    {
      welcomed: () => {},
      status: () => {},
      holding: () => ({ running: [], results: [] }),
      message: ({ type, id: task }) =>
        type === "task" &&
        tunnel.send({ type: "result", id: task, outcome: { ok: true, result: { ran_on: id } }, duration_ms: 0 }),
    },
  );
  return tunnel.run(signal);
}

/** Two gateways side by side, each with one real agent and browser. */
export async function manyAgents() {
  const stops = [];
  const rigs = [];
  try {
    const presses = {};
    for (const count of [2, 1_000]) {
      const others = Array.from({ length: count - 1 }, (_, index) => `host${index}`);
      const hosts = Object.fromEntries(["desktop", ...others].map((id) => [id, { kind: "cdp" }]));
      const rig = await startRig({ pages: { "/": FORM }, keys: BENCH_KEYS, hosts });
      rigs.push(rig);
      await rig.presenter();
      for (const id of others) standIn(rig, id, stops[stops.push(new AbortController()) - 1].signal);
      const online = async () =>
        Object.values((await rig.request("/config/browser-hosts")).body.browser_hosts).every((host) => host.online);
      await until(online, "all agents", 180_000);
      const press = presser(rig);
      const answers = await Promise.all(
        others.map((browser_host_id) => press("fill-intake-basic", { browser_host_id })),
      );
      showTarget(
        `presses misrouted among ${count} agents`,
        answers.filter(({ result }, index) => result.ran_on !== others[index]).length,
        "<=",
        0,
      );
      presses[`${count} agents connected`] = press;
    }
    const results = await race(presses, { rounds: 150, warmUp: 50, between: () => sleep(40) });
    const [few, many] = Object.values(results).map(({ median }) => median);
    showTimes(results);
    showTarget("1,000 agents against 2", many / few, "<=", 1.3, "x");
  } finally {
    for (const stop of stops) stop.abort();
    for (const rig of rigs) await rig.close();
  }
}

export async function footprint() {
  const rig = await startRig({ pages: { "/": FORM }, keys: BENCH_KEYS });
  try {
    const press = presser(rig);
    const chrome = await rig.chrome();
    const starts = [];
    let agent = null;
    for (let count = 0; count < 9; count++) {
      await agent?.stop();
      starts.push(
        await timed(async () => {
          agent = await rig.agent({ cdp: chrome.endpoint, wait: false });
          await press();
        }),
      );
    }
    showTimes({ "agent's start to its first press's answer": summary(starts) });
    showTarget("agent ready", summary(starts).median / 1_000, "<=", 1.5, " s");

    const memory = [];
    for (let count = 0; count < 100; count++) await press();
    const [workerd] = workerdPids();
    const cpuBefore = cpuMs(workerd);
    for (let count = 0; count <= 2_000; count++) {
      if (count % 100 === 0) memory.push(residentMb(agent.child.pid));
      if (count < 2_000) await press();
    }
    const cpu = (cpuMs(workerd) - cpuBefore) / 2_000;
    console.log(`  resident MB, every 100 presses after the first 100: ${memory.map(Math.round).join(" ")}`);
    showTarget("agent's highest resident size", Math.max(...memory), "<=", 150, " MB");
    showTarget("growth over 2,000 presses", (100 * (memory.at(-1) - memory[0])) / memory[0], "<=", 10, "%");
    showTarget("workerd's CPU for a press", cpu, "<=", 5, " ms");
    showTarget(
      "Worker, gzipped",
      gzipSync(readFileSync(packageFile("dist", "worker.js"))).length / 1_000,
      "<=",
      400,
      " KB",
    );
  } finally {
    await rig.close();
  }
}
