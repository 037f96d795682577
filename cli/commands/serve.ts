import { join } from "node:path";
import { isDeepStrictEqual } from "node:util";
import { Command } from "commander";
import { folderStamp } from "../../config/folder.ts";
import { readKeys } from "../../config/keys.ts";
import { readEnv } from "../../core/env.ts";
import { messageOf } from "../../core/errors.ts";
import { DEFAULTS } from "../defaults.ts";
import { editsIn } from "../edits.ts";
import { type Deployment, type LocalGateway, startLocalGateway } from "../gateway/local-gateway.ts";
import { withWranglersNode } from "../gateway/wrangler.ts";
import { deploymentOf, load } from "../load.ts";
import { type ConfigOption, configFolder, configOption, portFromEnvironment, portOption } from "../options.ts";
import { stopSignal } from "../stop-signal.ts";

interface ServeOptions extends ConfigOption {
  port?: number;
  bind?: string;
  state?: string;
}

function deploymentIn(folder: string): Deployment {
  const deployment = deploymentOf(load(folder), console.error);
  if (deployment.config.keys.length === 0)
    console.error("There are no keys, so nobody can get in. Run `guide key create`.");
  return deployment;
}

/** Gives what is now served. A broken edit changes nothing, except that a revoked key never waits for its repair. */
async function reload(folder: string, gateway: LocalGateway, served: Deployment): Promise<Deployment> {
  try {
    const next = deploymentIn(folder);
    await gateway.reload(next);
    console.error("Reloaded the configuration.");
    return next;
  } catch (error) {
    const keys = await Promise.resolve(folder)
      .then(readKeys)
      .catch(() => served.config.keys);
    const next = { ...served, config: { ...served.config, keys } };
    if (!isDeepStrictEqual(keys, served.config.keys)) await gateway.reload(next);
    console.error(`${messageOf(error)}\nStill serving the last good configuration.`);
    return next;
  }
}

async function serve(options: ServeOptions): Promise<void> {
  const signal = stopSignal();
  const folder = configFolder(options);
  const stamp = folderStamp(folder);
  let served = deploymentIn(folder);
  const gateway = await startLocalGateway(served, {
    bind: options.bind ?? readEnv(process.env, "HOST") ?? DEFAULTS.bind,
    port: options.port ?? portFromEnvironment() ?? DEFAULTS.gatewayPort,
    state: options.state ?? join(folder, ".state"),
    log: console.log,
  });
  console.log(`The gateway is at ${gateway.url}. It follows edits in ${folder}; Ctrl-C stops it.`);
  try {
    for await (const _edit of editsIn(folder, stamp, signal)) served = await reload(folder, gateway, served);
  } finally {
    await gateway.close();
  }
}

export const command = new Command("serve")
  .description("run the gateway on this machine")
  .addOption(configOption())
  .addOption(portOption(`the port (else PORT, else ${DEFAULTS.gatewayPort})`))
  .option("--bind <address>", `the address to listen on (else HOST, else ${DEFAULTS.bind})`)
  .option("--state <dir>", "where the run log is kept (else .state in the configuration folder)")
  .action((options: ServeOptions) => withWranglersNode(() => serve(options)));
