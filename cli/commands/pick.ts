import { createInterface } from "node:readline";
import { Command } from "commander";
import { pick } from "../../authoring/pick/pick.ts";
import { wantedBy } from "../../authoring/pick/wanted.ts";
import { loadConfig } from "../../config/load.ts";
import { type ConfigOption, configFolder, configOption } from "../options.ts";
import { type CdpOption, cdpOption, venueFor } from "../venue.ts";

export const command = new Command("pick")
  .description("set a selector by clicking its element in Chrome")
  .argument("<name>", "a selector such as INTAKE.NEXT_BUTTON, an action's id, or a domain such as AUTH")
  .addOption(configOption())
  .addOption(cdpOption())
  .action(async (name: string, options: ConfigOption & CdpOption) => {
    const folder = configFolder(options);
    // A step file may name a selector that is yet to be picked, so step files aren't checked.
    const { config } = loadConfig(folder, process.env, () => []);
    const names = await wantedBy(name, config);
    const saved = await pick({
      folder,
      config,
      names,
      venue: venueFor(options, folder, config),
      onLine: (listener) => createInterface({ input: process.stdin, terminal: false }).on("line", listener),
    });
    if (names.length > 1 || saved === 0) console.log(`Saved ${saved} of ${names.length}.`);
  });
