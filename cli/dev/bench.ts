/** The parts of `guide dev`, started in order and kept in step with the folder. */
import { once } from "node:events";
import { mkdirSync, realpathSync, rmSync } from "node:fs";
import { join } from "node:path";
import { stateFolder } from "../../agent/state.ts";
import { environmentFor } from "../../config/folder.ts";
import type { Loaded } from "../../config/load.ts";
import { BrowserError } from "../../core/errors.ts";
import { sha256 } from "../../core/ids.ts";
import { LIMITS } from "../../core/limits.ts";
import { hostListSchema } from "../../core/listings.ts";
import { poll } from "../../core/timing.ts";
import { call } from "../client.ts";
import { mintKey } from "../create-key.ts";
import { DEFAULTS } from "../defaults.ts";
import { type Deployment, type LocalGateway, startLocalGateway } from "../gateway/local-gateway.ts";
import { deploymentOf } from "../load.ts";
import { startLocalAgent } from "../local-agent.ts";
import { showTenant, startChrome } from "./chrome.ts";
import { forOneMachine } from "./deployment.ts";
import { Practice } from "./practice.ts";
import type { RunningDev } from "./running.ts";

export interface BenchOptions {
  port?: number;
  state?: string;
  headless?: boolean;
  sandbox?: boolean;
}

export interface Bench {
  address: RunningDev;
  hasWindow: boolean;
  isPractice: boolean;
  /** Why it can't go on, once it can't. */
  broken: Promise<string>;
  /** Resolves once a press would find the new configuration. */
  reload(loaded: Loaded): Promise<void>;
}

/** The profile holds sign-ins, so it is kept with the user's own state, away from a folder that may be shared. */
async function homeOf(folder: string, state: string): Promise<string> {
  return join(state, "dev", (await sha256(realpathSync.native(folder))).slice(0, 12));
}

/** Each part, as it starts, gives `onClose` the way to stop it. They must be stopped in reverse. */
export async function startBench(
  folder: string,
  first: Loaded,
  options: BenchOptions,
  onClose: (close: () => unknown) => void,
): Promise<Bench> {
  const callers = await mintKey({ name: "dev", url: true });
  const agents = await mintKey({ name: "dev-agent" });
  const deploy = (loaded: Loaded): Deployment =>
    deploymentOf({ ...loaded, config: forOneMachine(loaded.config, callers.record, agents.record) }, console.error);

  let tenant = first.config.settings.raindrop_base_url;
  const practice = new Practice(options.sandbox === true, (mail) => gateway.deliverMail(mail));
  await practice.follow(tenant);
  onClose(() => practice.close());

  const state = stateFolder(options.state, process.env);
  const home = await homeOf(folder, state);
  // The run log is thrown away with the keys: at the start too, in case the last one was killed.
  const scratch = join(home, "gateway");
  const clear = (): void => rmSync(scratch, { recursive: true, force: true, maxRetries: 10 });
  clear();
  mkdirSync(scratch, { recursive: true, mode: 0o700 });
  onClose(clear);
  const local = { bind: DEFAULTS.bind, port: options.port ?? 0, state: scratch, log: () => undefined };
  const gateway: LocalGateway = await startLocalGateway(deploy(first), local);
  onClose(() => gateway.close());

  // Passwords may be in the folder's .env, or in the one that `guide agent` reads.
  const env = { ...environmentFor(state, first.env) };
  const chrome = await startChrome(join(home, "chrome"), tenant, env, options.headless);
  onClose(() => chrome.quit());
  const closed = once(chrome.process, "exit");

  const agent = startLocalAgent({ gateway: gateway.url, key: agents.key }, home, chrome.endpoint, env);
  onClose(agent.stop);

  const address = { url: gateway.url, key: callers.key, cdp: chrome.endpoint };
  const connected = async (): Promise<void> => {
    const isOnline = async (): Promise<boolean> => {
      const { browser_hosts } = await call(address, "/config/browser-hosts", hostListSchema);
      return Object.values(browser_hosts).every(({ online }) => online);
    };
    if (!(await poll(LIMITS.loadMs, isOnline))) throw new BrowserError("The agent did not connect to the gateway.");
  };
  await connected();
  return {
    address,
    hasWindow: chrome.hasWindow,
    isPractice: practice.isRunning,
    broken: Promise.race([closed.then(() => "Chrome was closed"), agent.ended.then(() => "The agent has ended")]),
    async reload(loaded) {
      const next = loaded.config.settings.raindrop_base_url;
      const variables = environmentFor(state, loaded.env);
      await practice.follow(next);
      await gateway.reload(deploy(loaded));
      for (const name of Object.keys(env)) delete env[name];
      Object.assign(env, variables);
      if (next !== tenant) await showTenant(chrome.endpoint, next, env);
      tenant = next;
      await connected();
    },
  };
}
