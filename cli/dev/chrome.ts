/** The Chrome of `guide dev`, on a profile that lasts from one run to the next. */
import { rmSync } from "node:fs";
import { join } from "node:path";
import * as z from "zod";
import { CdpSocket } from "../../agent/browser/cdp-socket.ts";
import { discoverSocket, getJson, socketOfProfile } from "../../agent/browser/discover.ts";
import { isListening, type LaunchedChrome, launchChrome } from "../../agent/browser/launch.ts";
import type { Environment } from "../../core/env.ts";
import { LIMITS } from "../../core/limits.ts";
import { poll, sleep, within } from "../../core/timing.ts";
import { originOf } from "../../core/urls.ts";

/** Chrome closes its port a moment before it lets go of its profile. */
const LETTING_GO_MS = 1_000;
/** The last run's port, which would be taken for this one's, and its tabs, which would open again. */
const LEFT_BEHIND = ["DevToolsActivePort", "Default/Sessions", "Default/Sessions_Encrypted"];
/** The first is what makes Chrome keep the cookies that would otherwise end with it. */
const FLAGS = ["--restore-last-session", "--hide-crash-restore-bubble"];

const targetsSchema = z.array(z.object({ type: z.string(), url: z.string() }));

/** False if none runs on the profile. The socket's path is that Chrome's alone, unlike its port. */
async function askToClose(profile: string): Promise<boolean> {
  const socket = socketOfProfile(profile);
  const cdp = socket && (await CdpSocket.open(socket, AbortSignal.timeout(LIMITS.findMs)).catch(() => undefined));
  if (!socket || !cdp) return false;
  cdp.tell("Browser.close", {});
  await within(LIMITS.loadMs, cdp.closed);
  await poll(LIMITS.loadMs, async () => !(await isListening(socket)));
  return true;
}

export async function startChrome(
  profile: string,
  url: string,
  env: Environment,
  headless: boolean | undefined,
): Promise<LaunchedChrome> {
  // A `dev` that was killed leaves its Chrome running.
  if (await askToClose(profile)) await sleep(LETTING_GO_MS);
  for (const name of LEFT_BEHIND) rmSync(join(profile, name), { recursive: true, force: true });
  // A lasting one is out of Ctrl-C's reach, so it can be asked to close, and saves its cookies first.
  const chrome = await launchChrome({ profile, port: 0, url, env, headless, lasting: true, extraArguments: FLAGS });
  const exited = new Promise((resolve) => chrome.process.once("exit", resolve));
  return {
    ...chrome,
    async quit() {
      if (await askToClose(profile)) await within(LIMITS.loadMs, exited);
      await chrome.quit();
    },
  };
}

/** Opens a tab on the tenant, unless there is one. */
export async function showTenant(endpoint: string, url: string, env: Environment): Promise<void> {
  const targets = targetsSchema.parse(await getJson(endpoint, "/json/list"));
  if (targets.some((target) => target.type === "page" && originOf(target.url) === originOf(url))) return;
  const cdp = await CdpSocket.open(await discoverSocket(endpoint, env));
  await cdp.call("Target.createTarget", { url }).finally(() => cdp.close());
}
