import { spawn } from "node:child_process";
import { once } from "node:events";
import { packageFile } from "../../cli/package-files.ts";
import { until } from "./wait.ts";

/** The environment without anything of the developer's that would change what `guide` does. */
export function cleanEnv(extra = {}) {
  const kept = Object.entries(process.env).filter(
    ([name]) => !/^(RAINDROP_DEMO_(?!BROWSER_PATH)|PORT$|HOST$)|_proxy$/i.test(name),
  );
  return {
    ...Object.fromEntries(kept),
    WRANGLER_SEND_METRICS: "false",
    CLOUDFLARE_CF_FETCH_ENABLED: "false",
    ...extra,
  };
}

/** The built command, as a process of its own. */
export function startGuide(args, { env = {}, cwd = undefined, input = "", nodeArgs = [] } = {}) {
  const child = spawn(process.execPath, [...nodeArgs, packageFile("dist", "guide.js"), ...args], {
    env: cleanEnv(env),
    cwd,
  });
  child.stdin.on("error", () => {}).end(input);
  const run = {
    child,
    stdout: "",
    stderr: "",
    get output() {
      return run.stdout + run.stderr;
    },
    exited: once(child, "close").then(([code]) => code),
    printed: (pattern) =>
      until(
        () => pattern.exec(run.output),
        () => `${pattern} in:\n${run.output}`,
        45_000,
      ),
    stop(signal = "SIGINT") {
      child.kill("SIGCONT");
      child.kill(signal);
      return run.exited;
    },
  };
  child.stdout.setEncoding("utf8").on("data", (text) => (run.stdout += text));
  child.stderr.setEncoding("utf8").on("data", (text) => (run.stderr += text));
  return run;
}

export async function guide(args, options = {}) {
  const run = startGuide(args, options);
  return { code: await run.exited, stdout: run.stdout, stderr: run.stderr };
}
