import { Command } from "commander";
import { GuideError, isGuideError, RequestError } from "../../core/errors.ts";
import { propertiesOf } from "../../core/json-schema.ts";
import { type ActionList, actionListSchema } from "../../core/listings.ts";
import { executePath, joinUrl } from "../../core/urls.ts";
import { unknownName } from "../../core/validate.ts";
import { callerFor, devOption } from "../caller.ts";
import { type Caller, call, queryOf } from "../client.ts";
import { type ConfigOption, type JsonOption, jsonOption } from "../options.ts";
import { print } from "../output.ts";
import { describePress, fieldsOf, type PressOptions } from "../press-options.ts";

/** Asks with the key in the URL, as the Stream Deck will. Undefined if the gateway can't be reached. */
function actionsByUrl({ url, key }: Caller): Promise<ActionList | undefined> {
  return call({ url }, `/actions${queryOf({ key })}`, actionListSchema).catch((error: unknown) => {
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

export const command = describePress(new Command("url"))
  .description("print a URL that runs an action, for the Stream Deck's Website action")
  .addOption(devOption())
  .addOption(jsonOption())
  .action(async (actionId: string, options: PressOptions & ConfigOption & JsonOption) => {
    const caller = await callerFor(options);
    const actions = await actionsByUrl(caller);
    if (actions) check(actions, actionId, options.param?.map(([name]) => name) ?? []);
    const query = new URLSearchParams([...fieldsOf(options), ["key", caller.key]]);
    const url = `${joinUrl(caller.url, executePath(actionId))}?${query}`;
    print(options, { url }, () => [url]);
  });
