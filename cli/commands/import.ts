import { Command, InvalidArgumentError } from "commander";
import { BUILT_IN_ACTIONS } from "../../actions/registry.ts";
import { Destination } from "../../authoring/destination.ts";
import { convert } from "../../authoring/import/convert.ts";
import { readRecording } from "../../authoring/import/recording.ts";
import { describeNote, render } from "../../authoring/render.ts";
import { ConfigError } from "../../core/errors.ts";
import { identifier } from "../../core/fields.ts";
import { describeProblem, validate } from "../../core/validate.ts";
import { type ConfigOption, configFlag, configFolder, configOption, type JsonOption, jsonOption } from "../options.ts";
import { print } from "../output.ts";

interface Options extends ConfigOption, JsonOption {
  id: string;
  force?: boolean;
  keep?: number[];
}

function parseSteps(text: string, earlier: number[] = []): number[] {
  const numbers = text.split(",").map((each) => each.trim());
  if (numbers.every((each) => /^[1-9]\d*$/.test(each))) return [...earlier, ...numbers.map(Number)];
  throw new InvalidArgumentError("Give steps' numbers as the notes have them, with commas between.");
}

function parseId(text: string): string {
  const checked = validate(identifier, text.normalize("NFC"));
  if (!checked.ok) throw new InvalidArgumentError(checked.problems.map(describeProblem).join(" "));
  return checked.value;
}

function refuseToReplace(id: string, destination: Destination): void {
  const isBuiltIn = BUILT_IN_ACTIONS.some((action) => action.id === id);
  const taken = [...destination.existing(), ...(isBuiltIn ? [`the built-in action ${id}`] : [])];
  if (taken.length === 0) return;
  throw new ConfigError(`This would replace ${taken.join(" and ")}. Choose another --id, or add --force.`);
}

export const command = new Command("import")
  .description("turn a Chrome DevTools Recorder export into a step file and its strings")
  .argument("<file>", "the recording, exported as JSON")
  .requiredOption("--id <id>", "the new action's id", parseId)
  .option("--force", "replace the files, or the built-in action, of that id")
  .option("--keep <steps>", "the numbers of steps that were taken for passwords or codes, but are not", parseSteps)
  .addOption(configOption())
  .addOption(jsonOption())
  .action((file: string, options: Options) => {
    const { id } = options;
    const recording = readRecording(file);
    const stray = options.keep?.find((number) => number > recording.entries.length);
    if (stray) throw new ConfigError(`${file} has no step ${stray}. Give --keep a number from the notes.`);
    const destination = new Destination(configFolder(options), id);
    if (!options.force) refuseToReplace(id, destination);
    const config = destination.surroundings();
    const conversion = convert(recording, id, config, options.keep);
    const { domain, steps, notes } = conversion;
    if (steps.length === 0) {
      const fix = `Record on ${config.settings.raindrop_base_url}, or correct raindrop_base_url in settings.yaml.`;
      const summary = `${file} has no step that can be carried over, so nothing was written. ${fix}`;
      throw new ConfigError([...notes.map(describeNote), summary].join("\n"));
    }
    destination.write(render(conversion));
    const { actions, strings } = destination.paths;
    print(options, { id, domain, files: [actions, strings], steps: steps.length, notes }, () => [
      ...notes.map(describeNote),
      `Wrote ${actions} (${steps.length} ${steps.length === 1 ? "step" : "steps"}) and ${strings}.`,
      `Read them over, then try it with \`guide dev\` running: guide run ${id}${configFlag(configFolder(options))}`,
    ]);
  });
