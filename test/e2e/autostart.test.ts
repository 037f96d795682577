/** What the login service starts, started as the system would. */
import { execFileSync, spawnSync } from "node:child_process";
import { copyFileSync, linkSync, mkdirSync, readFileSync, rmSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { packageFile } from "../../cli/package-files.ts";
import { serviceFor } from "../../cli/service/definitions.ts";
import { tempFolder } from "../support/files.ts";
import { rigFor } from "../support/rig.ts";
import { INTAKE_FORM } from "../support/servers.ts";
import { until } from "../support/wait.ts";

const onLinux = test.runIf(process.platform === "linux");

onLinux("the service's command still runs after Homebrew has upgraded Node", ({ onTestFinished }) => {
  const brew = tempFolder(onTestFinished);
  const pour = (version) => {
    const bin = join(brew, "Cellar/node@22", version, "bin");
    for (const folder of [bin, join(brew, "opt")]) mkdirSync(folder, { recursive: true });
    try {
      linkSync(process.execPath, join(bin, "node"));
    } catch {
      copyFileSync(process.execPath, join(bin, "node"));
    }
    rmSync(join(brew, "opt/node@22"), { force: true });
    symlinkSync(`../Cellar/node@22/${version}`, join(brew, "opt/node@22"));
  };
  pour("22.1.0");
  const words = [packageFile("dist", "guide.js"), "agent", "install", "--print"];
  const { stdout } = spawnSync(join(brew, "opt/node@22/bin/node"), words, { encoding: "utf8" });
  const [, node, script] = /ExecStart="(.+?)" "(.+?)"/.exec(stdout);
  pour("22.2.0");
  rmSync(join(brew, "Cellar/node@22/22.1.0"), { recursive: true });
  expect(execFileSync(node, [script, "--version"], { encoding: "utf8" })).toMatch(/^\d+\./);
});

onLinux("as the Windows task starts it, the agent is back after a crash, and ends with its task", async (context) => {
  const task = { command: ["node.exe", "agent"], variables: {}, home: "", state: "", user: { name: "sam", id: 0 } };
  const [, flag] = /conhost\.exe<\/Command>\s*<Arguments>--headless .* (\S+)<\//.exec(
    serviceFor("win32", task).content,
  );
  const rig = await rigFor(context, { pages: { "/": INTAKE_FORM } });
  const keeper = await rig.agent({ cdp: (await rig.chrome()).endpoint, args: [flag], wait: false });
  const child = () => spawnSync("pgrep", ["-P", String(keeper.child.pid)], { encoding: "utf8" }).stdout.trim();
  const greetings = () => readFileSync(join(keeper.state, "agent.log"), "utf8").split("connected as host").length - 1;
  await until(async () => (await rig.isOnline()) && greetings() === 1);
  process.kill(Number(child()), "SIGKILL");
  await until(() => greetings() === 2);
  expect((await rig.press("fill-intake-basic")).http).toBe(200);
  await keeper.stop("SIGKILL");
  await until(async () => !(await rig.isOnline()));
});
