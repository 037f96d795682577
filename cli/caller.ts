/** Which gateway a command calls, and with which key. A key goes only to the gateway that it was meant for. */
import { Option } from "commander";
import { folderStamp } from "../config/folder.ts";
import { readSetting } from "../core/env.ts";
import { ConfigError } from "../core/errors.ts";
import { couldBeKey } from "../core/ids.ts";
import { LIMITS } from "../core/limits.ts";
import { poll } from "../core/timing.ts";
import { httpUrl, originOf } from "../core/urls.ts";
import type { Caller } from "./client.ts";
import { DEFAULTS } from "./defaults.ts";
import { liveClaim, runningDev } from "./dev/running.ts";
import { type ConfigOption, configFolder } from "./options.ts";

export function devOption(): Option {
  return new Option("--config <dir>", "the folder whose `guide dev` to call, where RAINDROP_DEMO_URL is not set");
}

/** Waits for it to start, and to take in what was just saved: a press must not run the file as it was before. */
async function caughtUpDev(folder: string): Promise<Caller | undefined> {
  const isSettled = (): boolean => {
    const claim = liveClaim(folder);
    return !claim || claim.edits?.stamp === folderStamp(claim.folder);
  };
  if (!(await poll(2 * LIMITS.loadMs, isSettled))) {
    throw new ConfigError(`The \`guide dev\` in ${folder} is still starting or reloading. See what it says.`);
  }
  const { ready, edits } = liveClaim(folder) ?? {};
  if (edits?.refused) {
    console.error("Note: `guide dev` refused the last edit, and serves what came before it. See what it says.");
  }
  return ready && { url: ready.url, key: ready.key };
}

/** RAINDROP_DEMO_URL if it is set; else the folder's `guide dev`; else a `guide serve` at its usual address. */
export async function callerFor(options: ConfigOption): Promise<Caller> {
  const folder = configFolder(options);
  const url = readSetting(process.env, "url");
  const key = readSetting(process.env, "key");
  if (url && !originOf(url)) {
    throw new ConfigError("RAINDROP_DEMO_URL must be a whole URL, such as https://demo.example.");
  }
  const running = runningDev(folder);
  const isElsewhere = url !== undefined && originOf(url) !== running?.url;
  const dev = isElsewhere ? undefined : await caughtUpDev(folder);
  if (dev) {
    if (key && key !== dev.key) {
      console.error("Note: Calling this folder's `guide dev` with its own key, not with RAINDROP_DEMO_KEY.");
    }
    return dev;
  }
  if (url && running) {
    const fix = "Unset it to call this folder's `guide dev`.";
    console.error(`Note: Calling ${originOf(url)}, which RAINDROP_DEMO_URL names. ${fix}`);
  }
  if (!key || !couldBeKey(key)) {
    const orDev = url ? "" : `, or start \`guide dev\` on ${folder}`;
    throw new ConfigError(`Set RAINDROP_DEMO_KEY to a key from \`guide key create\`${orDev}.`);
  }
  return { url: url ?? httpUrl(DEFAULTS.bind, DEFAULTS.gatewayPort), key };
}
