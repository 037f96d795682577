import { Command } from "commander";
import { writeWorker } from "../gateway/worker-files.ts";
import { load } from "../load.ts";
import { type ConfigOption, configFolder, configOption } from "../options.ts";

export const command = new Command("compile")
  .description("write the Worker with the configuration in it, for plain wrangler")
  .argument("<dir>", "where to write it")
  .addOption(configOption())
  .action((target: string, options: ConfigOption) => {
    const { config, filePaths } = load(configFolder(options));
    writeWorker(target, config, filePaths);
    console.log(`Wrote the Worker to ${target}.`);
  });
