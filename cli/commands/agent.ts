import { appendFileSync } from "node:fs";
import { join } from "node:path";
import { Command } from "commander";
import { createReporter } from "../../agent/reporter.ts";
import { readPairing, stateFolder, writePrivate } from "../../agent/state.ts";
import { staySmall } from "../../agent/stay-small.ts";
import { checkGateway, type Pairing } from "../../agent/tunnel/dial.ts";
import { environmentFor } from "../../config/folder.ts";
import { readSetting } from "../../core/env.ts";
import { ConfigError, isGuideError } from "../../core/errors.ts";
import { type Log, log, logLine } from "../../core/log.ts";
import { originOf } from "../../core/urls.ts";
import { install, uninstall } from "../service/install.ts";
import { keepRunning } from "../service/keep-running.ts";
import { stopSignal } from "../stop-signal.ts";

interface AgentFlags {
  gateway?: string;
  cdp?: string;
  launch?: boolean;
  state?: string;
  allowHttp?: boolean;
  keepRunning?: boolean;
}

function pairingFor(flags: AgentFlags, state: string): Pairing {
  const givenKey = readSetting(process.env, "agent_key");
  const saved = givenKey && flags.gateway ? undefined : readPairing(state);
  const gateway = flags.gateway ?? (givenKey ? readSetting(process.env, "url") : undefined) ?? saved?.gateway;
  // A saved key goes only to the gateway that it was saved for.
  const isSaved = gateway !== undefined && originOf(gateway) === originOf(saved?.gateway ?? "");
  const key = givenKey ?? (isSaved ? saved?.key : undefined);
  if (gateway) checkGateway(gateway, flags.allowHttp === true || (isSaved && saved?.allow_http === true));
  if (gateway && key) return { gateway, key };
  throw new ConfigError(
    "The agent needs a gateway and its key. Run `guide pair URL`, or give --gateway and RAINDROP_DEMO_AGENT_KEY.",
  );
}

/** A terminal is for the presenter, so there the JSON lines go to a file. */
function logFor(state: string): Log {
  if (!process.stdout.isTTY) return log;
  const path = join(state, "agent.log");
  writePrivate(path, "");
  return (event, fields) => appendFileSync(path, `${logLine(event, fields)}\n`);
}

async function start(flags: AgentFlags): Promise<void> {
  const signal = stopSignal();
  const state = stateFolder(flags.state, process.env);
  if (flags.keepRunning) return keepRunning(serviceArguments(flags, state), join(state, "agent.log"), signal);
  // Passwords and proxy settings, for an agent that starts at login with no shell to set them.
  Object.assign(process.env, environmentFor(state, process.env));
  const pairing = pairingFor(flags, state);
  const reporter = createReporter(console.error, logFor(state));
  staySmall();
  const { runAgent } = await import("../../agent/index.ts");
  try {
    await runAgent({ pairing, state, env: process.env, reporter, cdp: flags.cdp, launch: flags.launch }, signal);
  } catch (error) {
    // Being replaced is no failure: a login service would start a failed agent again, and it would compete.
    if (!isGuideError(error) || error.code !== "HOST_BUSY") throw error;
    reporter.status("gateway", error.message);
  }
}

/** The same flags again, for the service to start the agent with. The key stays in the pairing. */
function serviceArguments(flags: AgentFlags, state: string): string[] {
  const valued = Object.entries({ "--state": state, "--gateway": flags.gateway, "--cdp": flags.cdp });
  const switches = Object.entries({ "--launch": flags.launch, "--allow-http": flags.allowHttp });
  return [
    "agent",
    ...valued.flatMap(([flag, value]) => (value ? [flag, value] : [])),
    ...switches.flatMap(([flag, on]) => (on ? flag : [])),
  ];
}

export const command = new Command("agent")
  .description("connect this machine's browser to the gateway")
  .option("--gateway <url>", "the gateway (else the one saved by `guide pair`)")
  .option("--cdp <url>", "Chrome's debugging URL or profile folder, in place of what hosts.yaml says")
  .option("--launch", "start Chrome, on a profile of its own, if none is listening")
  .option("--state <dir>", "where the pairing, sessions and screenshots are kept (else ~/.raindrop-demo)")
  .option("--allow-http", "allow plain http: to a gateway outside this machine")
  .option("--keep-running", "start it again if it crashes, and print to agent.log in the state folder")
  .configureHelp({ showGlobalOptions: true })
  .action(start);

command
  .command("install")
  .description("start the agent at login, with these options")
  .option("--print", "only show the file that would be installed")
  .action((options: { print?: boolean }) => {
    const flags = command.opts<AgentFlags>();
    const state = stateFolder(flags.state, process.env);
    if (!options.print && !readPairing(state))
      throw new ConfigError("Run `guide pair URL` first: the service uses the saved key.");
    install(serviceArguments(flags, state), state, options.print === true);
  });

command
  .command("uninstall")
  .description("stop starting the agent at login")
  .option("--print", "only show what would be removed")
  .action((options: { print?: boolean }) =>
    uninstall(stateFolder(command.opts<AgentFlags>().state, process.env), options.print === true),
  );
