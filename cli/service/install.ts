import { spawnSync } from "node:child_process";
import { existsSync, rmSync } from "node:fs";
import { homedir, userInfo } from "node:os";
import { resolve } from "node:path";
import { writePrivate } from "../../agent/state.ts";
import { readEnv } from "../../core/env.ts";
import { ConfigError, reasonOf } from "../../core/errors.ts";
import { CA_FILE_VARIABLES } from "../../network/trust.ts";
import { packageFile } from "../package-files.ts";
import { type Service, serviceFor } from "./definitions.ts";

/** Homebrew removes a version's folder at an upgrade, and keeps a link in `opt` to the current one. */
function lastingPath(path: string): string {
  const linked = path.replace(/\/Cellar\/([^/]+)\/[^/]+\//, "/opt/$1/");
  return existsSync(linked) ? linked : path;
}

function serviceHere(agentArguments: string[], state: string): Service {
  const { username, uid } = userInfo();
  const caFiles = CA_FILE_VARIABLES.flatMap((name) => {
    const path = readEnv(process.env, name);
    return path ? [[name, resolve(path)] as const] : [];
  });
  const domain = readEnv(process.env, "USERDOMAIN");
  return serviceFor(process.platform, {
    command: [...[process.execPath, packageFile("dist", "guide.js")].map(lastingPath), ...agentArguments],
    variables: Object.fromEntries(caFiles),
    home: homedir(),
    state,
    user: { name: domain ? `${domain}\\${username}` : username, id: uid },
  });
}

/** Why the command failed; undefined if it didn't. */
function attempt([program = "", ...words]: string[]): string | undefined {
  const { status, stderr, error } = spawnSync(program, words, { encoding: "utf8" });
  return status === 0 ? undefined : `\`${[program, ...words].join(" ")}\` failed: ${reasonOf(error ?? stderr)}`;
}

export function install(agentArguments: string[], state: string, printOnly: boolean): void {
  const { path, content, encoding, enable, disable } = serviceHere(agentArguments, state);
  if (printOnly) {
    console.error(`This would be written to ${path}:`);
    process.stdout.write(content);
    return;
  }
  // An earlier install must stop for this one to take its place. It may well be stopped already.
  if (existsSync(path)) disable.forEach(attempt);
  writePrivate(path, Buffer.from(encoding === "utf16le" ? `\uFEFF${content}` : content, encoding));
  for (const command of enable) {
    const fault = attempt(command);
    if (fault) throw new ConfigError(`${path} is written, but ${fault}\nRun this again from your desktop session.`);
  }
  console.log(`The agent is running, and will start at login (${path}).`);
}

export function uninstall(state: string, printOnly: boolean): void {
  const { path, disable } = serviceHere([], state);
  if (!existsSync(path)) console.log(`The agent is not installed: there is no ${path}.`);
  else if (printOnly) console.log(`This would stop the agent, and remove ${path}.`);
  else {
    for (const fault of disable.map(attempt)) if (fault) console.error(fault);
    rmSync(path);
    console.log(`Removed ${path}. The pairing and saved sessions are still in ${state}.`);
  }
}
