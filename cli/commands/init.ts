import { Command } from "commander";
import { type ConfigOption, configFolder, configOption } from "../options.ts";
import { writeSchemas, writeStarter } from "../starter.ts";

export const command = new Command("init")
  .description("write a commented starter configuration")
  .argument("[dir]", "where to write it; else the configuration folder")
  .addOption(configOption())
  .option("--schemas", "only refresh the JSON Schemas that editors use")
  .action((given: string | undefined, options: ConfigOption & { schemas?: boolean }) => {
    const folder = given ?? configFolder(options);
    if (options.schemas) {
      writeSchemas(folder);
      console.log(`Wrote schemas/ in ${folder}.`);
      return;
    }
    console.log(`Wrote ${writeStarter(folder).join(", ")} in ${folder}.`);
    console.log("It points at the practice tenant (`guide sandbox`). Put your own tenant in settings.yaml, then:");
    console.log("  guide key create laptop --agent desktop\n  guide key create deck\n  guide serve");
    if (folder !== configFolder({})) console.log(`Add --config ${folder} to each.`);
  });
