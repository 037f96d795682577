import { realpathSync } from "node:fs";
import { Command } from "commander";
import { folderStamp } from "../../config/folder.ts";
import { readSetting } from "../../core/env.ts";
import { messageOf } from "../../core/errors.ts";
import { type Bench, type BenchOptions, startBench } from "../dev/bench.ts";
import { claimFolder } from "../dev/running.ts";
import { editsIn } from "../edits.ts";
import { withWranglersNode } from "../gateway/wrangler.ts";
import { load } from "../load.ts";
import {
  type ConfigOption,
  configFlag,
  configFolder,
  configOption,
  portFromEnvironment,
  portOption,
} from "../options.ts";
import { remoteLink } from "../remote-link.ts";
import { stopSignal } from "../stop-signal.ts";

function welcome({ address, hasWindow, isPractice }: Bench, tenant: string, folder: string): string {
  const flag = configFlag(folder);
  const where = isPractice ? `the practice tenant, ${tenant}` : `${tenant}. Sign in there: it is kept for next time`;
  const elsewhere = "RAINDROP_DEMO_URL is set here. Wherever it is, `guide run` calls that gateway, not this one.\n";
  const warning = readSetting(process.env, "url") ? elsewhere : "";
  return `
Ready. Chrome${hasWindow ? "" : ", with no window,"} is on ${where}.

  Your buttons:  ${remoteLink(address)}

In another terminal, in this folder:

  guide record my-button${flag}    makes a button of what you do in Chrome
  guide run my-button${flag}       presses it

${warning}It follows edits in ${folder}. Ctrl-C stops it all, and the link with it.
`;
}

/** Whether the edit was taken. */
async function reload(folder: string, bench: Bench): Promise<boolean> {
  try {
    await bench.reload(load(folder));
    console.error("Reloaded the configuration.");
    return true;
  } catch (error) {
    console.error(`${messageOf(error)}\nStill serving the last good configuration.`);
    return false;
  }
}

async function dev(options: BenchOptions & ConfigOption): Promise<void> {
  const broken = new AbortController();
  const signal = AbortSignal.any([stopSignal(), broken.signal]);
  const folder = configFolder(options);
  load(folder);
  // Other commands compare stamps, however they spell the folder.
  const real = realpathSync.native(folder);
  const first = folderStamp(real);
  const loaded = load(folder);
  const claim = claimFolder(folder);
  const closers: (() => unknown)[] = [];
  try {
    const port = options.port ?? portFromEnvironment();
    const bench = await startBench(folder, loaded, { ...options, port }, (close) => closers.unshift(close));
    void bench.broken.then((why) => {
      if (!signal.aborted) console.error(`${why}, so \`guide dev\` has stopped.`);
      broken.abort();
    });
    if (signal.aborted) return;
    claim.announce({ ready: bench.address, edits: { stamp: first, refused: false } });
    console.log(welcome(bench, loaded.config.settings.raindrop_base_url, folder));
    for await (const stamp of editsIn(real, first, signal)) {
      claim.announce({ edits: { stamp, refused: !(await reload(folder, bench)) } });
    }
  } catch (error) {
    if (!signal.aborted) throw error;
  } finally {
    claim.announce({ ready: undefined });
    // One part that won't stop must not leave the others running.
    for (const close of closers)
      await Promise.resolve()
        .then(close)
        .catch((error: unknown) => console.error(messageOf(error)));
    claim.release();
  }
}

export const command = new Command("dev")
  .description("run the gateway, the agent and Chrome on your tenant, with throw-away keys")
  .addOption(configOption())
  .addOption(portOption("the gateway's port (else PORT, else any free one)"))
  .option("--state <dir>", "where Chrome's profile, with your sign-in, is kept (else ~/.raindrop-demo)")
  .option("--headless", "show no browser window")
  .option("--sandbox", "serve the practice tenant at the port that settings.yaml names")
  .action((options: BenchOptions & ConfigOption) => withWranglersNode(() => dev(options)));
