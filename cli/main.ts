#!/usr/bin/env node
import { Command, CommanderError } from "commander";
import { own } from "../core/data.ts";
import { isGuideError, messageOf } from "../core/errors.ts";
import { VERSION } from "../core/version.ts";
import { allowSlowLinks } from "../network/slow-links.ts";

const COMMANDS: Record<string, () => Promise<{ command: Command }>> = {
  demo: () => import("./commands/demo.ts"),
  init: () => import("./commands/init.ts"),
  dev: () => import("./commands/dev.ts"),
  record: () => import("./commands/record.ts"),
  pick: () => import("./commands/pick.ts"),
  check: () => import("./commands/check.ts"),
  key: () => import("./commands/key.ts"),
  invite: () => import("./commands/invite.ts"),
  serve: () => import("./commands/serve.ts"),
  deploy: () => import("./commands/deploy.ts"),
  compile: () => import("./commands/compile.ts"),
  agent: () => import("./commands/agent.ts"),
  pair: () => import("./commands/pair.ts"),
  run: () => import("./commands/run.ts"),
  playbook: () => import("./commands/playbook.ts"),
  actions: () => import("./commands/actions.ts"),
  hosts: () => import("./commands/hosts.ts"),
  runs: () => import("./commands/runs.ts"),
  doctor: () => import("./commands/doctor.ts"),
  url: () => import("./commands/url.ts"),
  remote: () => import("./commands/remote.ts"),
  import: () => import("./commands/import.ts"),
  sandbox: () => import("./commands/sandbox.ts"),
};

function throwOnExit(command: Command): void {
  command.exitOverride().showHelpAfterError("Add --help to see the usage.").commands.forEach(throwOnExit);
}

/** 0 on success, 1 on failure, 2 on wrong usage. */
function exitCodeFor(error: unknown): number {
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : 2;
  const message = messageOf(error);
  const error_code = isGuideError(error) ? error.code : "UNHANDLED_EXCEPTION";
  if (process.argv.includes("--json")) console.log(JSON.stringify({ status: "error", error_code, message }, null, 2));
  console.error(message);
  return 1;
}

allowSlowLinks();
const program = new Command("guide").description("Runs Raindrop demos at the press of a key.").version(VERSION);
const named = own(COMMANDS, process.argv[2] ?? "");
for (const load of named ? [named] : Object.values(COMMANDS)) program.addCommand((await load()).command);
throwOnExit(program);
// A reader such as `head` may close the pipe early.
process.stdout.on("error", () => undefined);
try {
  await program.parseAsync();
} catch (error) {
  process.exitCode = exitCodeFor(error);
}
// Whatever a command left pending, such as an unanswered connection, must not keep the process alive.
process.stdout.write("", () => process.stderr.write("", () => process.exit()));
