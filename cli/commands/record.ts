import { Command, InvalidArgumentError } from "commander";
import { BUILT_IN_ACTIONS } from "../../actions/registry.ts";
import { Destination } from "../../authoring/destination.ts";
import { record } from "../../authoring/record/record.ts";
import { save } from "../../authoring/record/save.ts";
import { ConfigError } from "../../core/errors.ts";
import { identifier } from "../../core/fields.ts";
import { describeProblem, validate } from "../../core/validate.ts";
import { load } from "../load.ts";
import { type ConfigOption, configFlag, configFolder, configOption } from "../options.ts";
import { type CdpOption, cdpOption, venueFor } from "../venue.ts";

interface Options extends ConfigOption, CdpOption {
  force?: boolean;
}

function parseId(text: string): string {
  const checked = validate(identifier, text.normalize("NFC"));
  if (checked.ok) return checked.value;
  throw new InvalidArgumentError(checked.problems.map(describeProblem).join(" "));
}

export const command = new Command("record")
  .description("make a button from what you do in Chrome")
  .argument("<id>", "the new action's id", parseId)
  .option("--force", "replace the files, or the built-in action, of that id")
  .addOption(configOption())
  .addOption(cdpOption())
  .action(async (id: string, options: Options) => {
    const { force = false } = options;
    const folder = configFolder(options);
    const destination = new Destination(folder, id);
    const taken = [
      ...destination.existing(),
      ...BUILT_IN_ACTIONS.filter((each) => each.id === id).map(() => "a built-in action"),
    ];
    if (taken.length > 0 && !force) {
      throw new ConfigError(`This would replace ${taken.join(" and ")}. Choose another id, or add --force.`);
    }
    // A fault elsewhere in the folder is told now, and not after the work.
    const config = destination.existing().length > 0 ? destination.surroundings() : load(folder).config;
    const script = await record(id, config, venueFor(options, folder, config));
    if (script.isEmpty) return console.log("Nothing was done, so nothing was written.");
    const { steps, paths, copied, id: savedAs } = save(script, { id, folder, force, config });
    if (savedAs !== id) console.log(`Another ${id} was written meanwhile, so this one is ${savedAs}.`);
    for (const path of copied) console.log(`The attached file is in ${path}.`);
    console.log(`Wrote ${paths.actions} (${steps} ${steps === 1 ? "step" : "steps"}) and ${paths.strings}.`);
    console.log(`Try it with \`guide dev\` running: guide run ${savedAs}${configFlag(folder)}`);
  });
