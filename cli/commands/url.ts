import { Command } from "commander";
import type * as z from "zod";
import { GuideError, isGuideError, RequestError } from "../../core/errors.ts";
import { propertiesOf } from "../../core/json-schema.ts";
import { type ActionList, actionListSchema } from "../../core/listings.ts";
import { playbookListSchema, startPath, VERBS, verbPath } from "../../core/playhead.ts";
import { executePath, joinUrl } from "../../core/urls.ts";
import { unknownName } from "../../core/validate.ts";
import { callerFor, devOption } from "../caller.ts";
import { type Caller, call, queryOf } from "../client.ts";
import { type ConfigOption, type JsonOption, jsonOption } from "../options.ts";
import { print } from "../output.ts";
import { describePress, fieldsOf, type PressOptions, valueOption } from "../press-options.ts";

/** Asks with the key in the URL, as the Stream Deck will. Undefined if the gateway can't be reached. */
function listByUrl<T>({ url, key }: Caller, path: string, schema: z.ZodType<T>): Promise<T | undefined> {
  return call({ url }, `${path}${queryOf({ key })}`, schema).catch((error: unknown) => {
    if (!isGuideError(error) || error.code !== "CONFIG_ERROR") throw error;
    console.error(`This URL was not checked. ${error.message}`);
    return undefined;
  });
}

function check(actions: ActionList, actionId: string, params: string[]): void {
  const allowed = actions.filter((action) => action.allowed);
  const action = allowed.find(({ id }) => id === actionId);
  const ids = allowed.map(({ id }) => id);
  if (!action) throw new GuideError("ACTION_NOT_FOUND", unknownName("action for this key:", actionId, ids));
  const known = propertiesOf(action.params).map(({ name }) => name);
  const stray = params.find((name) => !known.includes(name));
  if (stray) throw new RequestError(unknownName("param", stray, known));
}

interface Route {
  path: string;
  fields: [string, string][];
}

async function actionRoute(caller: Caller, actionId: string, options: PressOptions): Promise<Route> {
  if (options.value) throw new RequestError("--value is for `guide url playbook start ID`. An action takes --param.");
  const actions = await listByUrl(caller, "/actions", actionListSchema);
  if (actions) check(actions, actionId, options.param?.map(([name]) => name) ?? []);
  return { path: executePath(actionId), fields: [] };
}

async function playbookRoute(
  caller: Caller,
  [word = "", which, ...extra]: string[],
  options: PressOptions,
): Promise<Route> {
  const verb = VERBS.find((each) => each === word);
  if (!verb && word !== "start") throw new RequestError(unknownName("verb", word, ["start", ...VERBS]));
  const takesOne = !verb || verb === "jump";
  if (takesOne !== (which !== undefined) || extra.length > 0 || (verb === "jump" && !/^[1-9]\d*$/.test(which ?? ""))) {
    throw new RequestError("Write `playbook start ID`, `playbook jump NUMBER`, or `playbook` and one other verb.");
  }
  if (options.persona || options.param || (options.value && verb)) {
    throw new RequestError("A cue has its own persona and params, and only `start` takes --value. Leave that out.");
  }
  const playbooks = await listByUrl(caller, "/playbooks", playbookListSchema);
  if (verb) return { path: verbPath(verb), fields: which === undefined ? [] : [["cue", which]] };
  const playbook = playbooks?.find(({ id }) => id === which);
  if (playbooks && !playbook)
    throw new RequestError(
      unknownName(
        "playbook for this key:",
        which ?? "",
        playbooks.map(({ id }) => id),
      ),
    );
  const stray = playbook && options.value?.find(([name]) => !Object.hasOwn(playbook.values, name));
  if (stray) throw new RequestError(unknownName("value", stray[0], Object.keys(playbook.values)));
  return { path: startPath(which ?? ""), fields: [] };
}

export const command = describePress(new Command("url"))
  .description("print a URL that runs an action, or with `playbook next` a cue, for the Stream Deck's Website action")
  .argument("[verb...]", "after `playbook`: start ID, next, back, skip, jump NUMBER, retry or reset")
  .addOption(valueOption())
  .addOption(devOption())
  .addOption(jsonOption())
  .action(async (actionId: string, words: string[], options: PressOptions & ConfigOption & JsonOption) => {
    if (words.length > 0 && actionId !== "playbook") command.error("error: too many arguments for 'url'.");
    const caller = await callerFor(options);
    const { path, fields } = await (words.length > 0
      ? playbookRoute(caller, words, options)
      : actionRoute(caller, actionId, options));
    const query = new URLSearchParams([...fieldsOf(options), ...fields, ["key", caller.key]]);
    const url = `${joinUrl(caller.url, path)}?${query}`;
    print(options, { url }, () => [url]);
  });
