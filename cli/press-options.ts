import { type Command, InvalidArgumentError, Option } from "commander";

export interface PressOptions {
  host?: string;
  persona?: string;
  pace?: string;
  param?: [string, string][];
  value?: [string, string][];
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

export function hostOption(): Option {
  return new Option("--host <id>", "the demo machine").argParser(notBlank);
}

export function paceOption(): Option {
  return new Option("--pace <pace>", "how it looks to the audience").choices(["instant", "natural"]);
}

export function valueOption(): Option {
  return new Option("--value <name=text>", "one of the playbook's values; repeat it for more").argParser(addParam);
}

/** The argument and options that `run` and `url` share. */
export function describePress(command: Command): Command {
  return command
    .argument("<action>", "the action's id")
    .addOption(hostOption())
    .option("--persona <id>", "whom to act as", notBlank)
    .addOption(paceOption())
    .option("--param <name=value>", "a param; repeat it for more, or for a list's items", addParam);
}

/** As a query or a form would give them. */
export function fieldsOf({ host, persona, pace, param = [], value: values = [] }: PressOptions): [string, string][] {
  const named = Object.entries({ browser_host_id: host, persona_id: persona, pace });
  return [
    ...named.flatMap(([name, value]): [string, string][] => (value === undefined ? [] : [[name, value]])),
    ...param.map(([name, value]): [string, string] => [`params.${name}`, value]),
    ...values.map(([name, value]): [string, string] => [`values.${name}`, value]),
  ];
}
