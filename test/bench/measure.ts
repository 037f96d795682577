import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";

export async function timed(work) {
  const start = performance.now();
  await work();
  return performance.now() - start;
}

export function summary(samples) {
  const sorted = samples.toSorted((a, b) => a - b);
  const at = (share) => sorted[Math.ceil(share * sorted.length) - 1];
  return { median: at(0.5), p95: at(0.95), count: sorted.length };
}

/** Contenders take turns, so that a slow spell of the machine falls on all alike. `between` isn't timed. */
export async function race(contenders, { rounds = 40, warmUp = 5, between = async () => {} } = {}) {
  const samples = Object.fromEntries(Object.keys(contenders).map((name) => [name, []]));
  for (let round = -warmUp; round < rounds; round++) {
    for (const [name, work] of Object.entries(contenders)) {
      await between();
      const ms = await timed(work);
      if (round >= 0) samples[name].push(ms);
    }
  }
  return Object.fromEntries(Object.entries(samples).map(([name, all]) => [name, summary(all)]));
}

export function showTimes(results) {
  const ms = (value) => `${value.toFixed(1).padStart(7)} ms`;
  for (const [name, { median, p95, count }] of Object.entries(results)) {
    console.log(`  ${name.padEnd(44)} median ${ms(median)}   p95 ${ms(p95)}   n=${count}`);
  }
}

export function showTarget(name, value, comparison, target, unit = "") {
  const isMet = comparison === "<=" ? value <= target : value >= target;
  console.log(
    `  ${isMet ? "met   " : "MISSED"} ${name}: ${value.toFixed(2)}${unit} (target ${comparison} ${target}${unit})`,
  );
}

/** A press that must succeed. Keys take turns, to stay within the rate limit. */
export function presser(rig) {
  const keys = Object.entries(rig.keys).flatMap(([name, key]) => (name.startsWith("bench") ? key : []));
  let presses = 0;
  return async (action = "fill-intake-basic", body = {}) => {
    const answer = await rig.press(action, body, { key: keys[presses++ % keys.length] });
    if (answer.http !== 200) throw new Error(`${action} failed: ${answer.message}`);
    return answer;
  };
}

export const BENCH_KEYS = Object.fromEntries(Array.from({ length: 12 }, (_, index) => [`bench${index}`, {}]));

export function residentMb(pid) {
  return (Number(execFileSync("ps", ["-o", "rss=", "-p", String(pid)], { encoding: "utf8" })) * 1024) / 1e6;
}

export function workerdPids() {
  const listed = execFileSync("pgrep", ["-P", String(process.pid), "workerd"], { encoding: "utf8" });
  return listed.trim().split("\n");
}

/** The time that all of a process's threads have spent running. Linux only. */
export function cpuMs(pid) {
  const nanoseconds = (thread) => Number.parseInt(readFileSync(`/proc/${pid}/task/${thread}/schedstat`, "utf8"), 10);
  return readdirSync(`/proc/${pid}/task`).reduce((sum, thread) => sum + nanoseconds(thread), 0) / 1e6;
}

/** The built-in selectors on a page that counts trusted clicks on a filled form, and empties it. */
export const FORM = `<textarea data-test="intake-description"></textarea><button data-test="intake-next">Next</button>
<script>
  var landed = 0;
  const field = document.querySelector("textarea");
  document.querySelector("button").onclick = ({ isTrusted }) => {
    if (isTrusted && field.value) landed++;
    field.value = "";
  };
</script>`;
