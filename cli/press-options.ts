import { type Command, InvalidArgumentError, Option } from "commander";

export interface PressOptions {
  host?: string;
  persona?: string;
  pace?: string;
  param?: [string, string][];
}

function addParam(text: string, earlier: [string, string][] = []): [string, string][] {
  const at = text.indexOf("=");
  if (at < 1) throw new InvalidArgumentError("Give it as name=value.");
  return [...earlier, [text.slice(0, at), text.slice(at + 1)]];
}

/** The gateway takes a blank as left out, so an unset shell variable would press the default machine. */
function notBlank(text: string): string {
  if (text.trim() === "") throw new InvalidArgumentError("Give an id.");
  return text;
}

/** The argument and options that `run` and `url` share. */
export function describePress(command: Command): Command {
  return command
    .argument("<action>", "the action's id")
    .option("--host <id>", "the demo machine", notBlank)
    .option("--persona <id>", "whom to act as", notBlank)
    .addOption(new Option("--pace <pace>", "how it looks to the audience").choices(["instant", "natural"]))
    .option("--param <name=value>", "a param; repeat it for more, or for a list's items", addParam);
}

/** As a query or a form would give them. */
export function fieldsOf({ host, persona, pace, param = [] }: PressOptions): [string, string][] {
  const named = Object.entries({ browser_host_id: host, persona_id: persona, pace });
  return [
    ...named.flatMap(([name, value]): [string, string][] => (value === undefined ? [] : [[name, value]])),
    ...param.map(([name, value]): [string, string] => [`params.${name}`, value]),
  ];
}
