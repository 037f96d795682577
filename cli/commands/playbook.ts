import { Command } from "commander";
import { envelopeSchema } from "../../core/envelope.ts";
import {
  type Playhead,
  playbookListSchema,
  playheadSchema,
  startPath,
  VERB_SUMMARIES,
  VERBS,
  type Verb,
  verbPath,
} from "../../core/playhead.ts";
import { warningsOf } from "../../core/warnings.ts";
import { callerFor, devOption } from "../caller.ts";
import { type Caller, call, queryOf } from "../client.ts";
import { type ConfigOption, type JsonOption, jsonOption } from "../options.ts";
import { print, table } from "../output.ts";
import { type Fields, linesFor, type Rehearsed, rehearse, resetCuesIn } from "../playbook/rehearse.ts";
import { fieldsOf, hostOption, type PressOptions, paceOption, valueOption } from "../press-options.ts";

type Options = PressOptions & ConfigOption & JsonOption;

const ADVICE: Partial<Record<Playhead["state"], string>> = {
  running: "It is running.",
  failed: "It failed before anything ran. Next tries again.",
  blocked: "It may have run in part. Look at the screen, then retry or skip.",
};

function describe({ browser_host_id, title, state, next, cues }: Playhead): string[] {
  if (title === null) return [`No playbook is started on ${browser_host_id}. \`guide playbook list\` shows them.`];
  if (!next) return [`${title}, on ${browser_host_id}, is at its end.`];
  return [
    `${title}, on ${browser_host_id}. Next is ${next.number} of ${cues.length}: ${next.title}`,
    ...[next.notes, ADVICE[state]].flatMap((line) => (line ? `  ${line}` : [])),
  ];
}

function playheadOf(caller: Caller, { host }: Options): Promise<Playhead> {
  return call(caller, `/playbook${queryOf({ browser_host_id: host })}`, playheadSchema);
}

async function order(path: string, options: Options, more: Fields = [], verb?: Verb): Promise<void> {
  const caller = await callerFor(options);
  const answer = await call(caller, path, envelopeSchema, new URLSearchParams([...fieldsOf(options), ...more]));
  if (answer.status === "error") process.exitCode = 1;
  if (options.json) return print(options, answer, () => []);
  if (answer.status === "error") console.error(`${answer.error_code}: ${answer.message}`);
  else if (verb === "reset") for (const line of resetCuesIn(answer).flatMap(linesFor)) console.log(line);
  else if (answer.action_id) console.log(`${answer.action_id} succeeded in ${answer.duration_ms} ms.`);
  for (const warning of warningsOf(answer)) console.error(`Warning: ${warning}`);
  if (answer.status === "success") console.log(describe(await playheadOf(caller, options)).join("\n"));
}

export const command = new Command("playbook").description("walk a demo cue by cue");

function subcommand(name: string, description: string, isDefault = false): Command {
  const summary = description.replace(/^\w/, (first) => first.toLowerCase());
  return command.command(name, { isDefault }).description(summary).addOption(devOption()).addOption(jsonOption());
}

subcommand("list", "list the playbooks").action(async (options: Options) => {
  const list = await call(await callerFor(options), "/playbooks", playbookListSchema);
  const rows = list.map(({ id, title, cues }) => [id, `${cues.length} cues`, title]);
  print(options, list, () => (rows.length > 0 ? table(rows) : ["This key has no playbook. They go in playbooks/."]));
});

subcommand("status", "show the coming cue", true)
  .allowExcessArguments(false)
  .addOption(hostOption())
  .action(async (options: Options) => {
    const playhead = await playheadOf(await callerFor(options), options);
    print(options, playhead, () => describe(playhead));
  });

subcommand("start <playbook>", VERB_SUMMARIES.start)
  .addOption(hostOption())
  .addOption(valueOption())
  .action((id: string, options: Options) => order(startPath(id), options));

for (const verb of VERBS.filter((each) => each !== "jump")) {
  const own = subcommand(verb, VERB_SUMMARIES[verb]).addOption(hostOption());
  if (verb !== "back" && verb !== "skip") own.addOption(paceOption());
  own.action((options: Options) => order(verbPath(verb), options, [], verb));
}

subcommand("jump <cue>", VERB_SUMMARIES.jump)
  .addOption(hostOption())
  .action((cue: string, options: Options) => order(verbPath("jump"), options, [["cue", cue]]));

subcommand("rehearse <playbook>", "run every cue and then the reset, and exit 1 on a failure")
  .addOption(hostOption())
  .addOption(paceOption())
  .addOption(valueOption())
  .action(async (id: string, { value, ...options }: Options) => {
    const all: Rehearsed[] = [];
    for await (const each of rehearse(await callerFor(options), id, fieldsOf(options), fieldsOf({ value }))) {
      all.push(each);
      if (!options.json) console.log(linesFor(each).join("\n"));
    }
    const ok = all.every(({ run }) => run.status === "success");
    if (!ok) process.exitCode = 1;
    print(options, { ok, cues: all }, () => [ok ? "The rehearsal passed." : "The rehearsal failed."]);
  });
