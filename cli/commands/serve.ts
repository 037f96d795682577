import { join } from "node:path";
import { Command } from "commander";
import { folderStamp } from "../../config/folder.ts";
import { readEnv } from "../../core/env.ts";
import { isGuideError, reasonOf } from "../../core/errors.ts";
import { sleep } from "../../core/timing.ts";
import { DEFAULTS } from "../defaults.ts";
import { type Deployment, type LocalGateway, startLocalGateway } from "../gateway/local-gateway.ts";
import { withWranglersNode } from "../gateway/wrangler.ts";
import { load, secretsOf } from "../load.ts";
import { type ConfigOption, configFolder, configOption, portFromEnvironment, portOption } from "../options.ts";
import { stopSignal } from "../stop-signal.ts";

const WATCH_MS = 250;

interface ServeOptions extends ConfigOption {
  port?: number;
  bind?: string;
  state?: string;
}

function deploymentOf(folder: string): Deployment {
  const loaded = load(folder);
  const { secrets, missing } = secretsOf(loaded);
  if (missing.length > 0) console.error(`Not set, so API work as their personas will fail: ${missing.join(", ")}.`);
  if (loaded.config.keys.length === 0)
    console.error("There are no keys, so nobody can get in. Run `guide key create`.");
  return { config: loaded.config, secrets };
}

/** Polls, which sees every way that an editor can save. A change counts once it has stood still for one round. */
async function followEdits(folder: string, served: string, gateway: LocalGateway, signal: AbortSignal): Promise<void> {
  let [current, previous] = [served, served];
  while (!signal.aborted) {
    await sleep(WATCH_MS);
    const stamp = folderStamp(folder);
    if (stamp !== current && stamp === previous) {
      current = stamp;
      try {
        await gateway.reload(deploymentOf(folder));
        console.error("Reloaded the configuration.");
      } catch (error) {
        console.error(
          `${isGuideError(error) ? error.message : reasonOf(error)}\nStill serving the last good configuration.`,
        );
      }
    }
    previous = stamp;
  }
}

async function serve(options: ServeOptions): Promise<void> {
  const signal = stopSignal();
  const folder = configFolder(options);
  const stamp = folderStamp(folder);
  const gateway = await startLocalGateway(deploymentOf(folder), {
    bind: options.bind ?? readEnv(process.env, "HOST") ?? DEFAULTS.bind,
    port: options.port ?? portFromEnvironment() ?? DEFAULTS.gatewayPort,
    state: options.state ?? join(folder, ".state"),
    log: console.log,
  });
  console.log(`The gateway is at ${gateway.url}. It follows edits in ${folder}; Ctrl-C stops it.`);
  await followEdits(folder, stamp, gateway, signal).finally(() => gateway.close());
}

export const command = new Command("serve")
  .description("run the gateway on this machine")
  .addOption(configOption())
  .addOption(portOption(`the port (else PORT, else ${DEFAULTS.gatewayPort})`))
  .option("--bind <address>", `the address to listen on (else HOST, else ${DEFAULTS.bind})`)
  .option("--state <dir>", "where the run log is kept (else .state in the configuration folder)")
  .action((options: ServeOptions) => withWranglersNode(() => serve(options)));
