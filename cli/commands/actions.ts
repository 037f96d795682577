import { Command } from "commander";
import { propertiesOf } from "../../core/json-schema.ts";
import { actionListSchema } from "../../core/listings.ts";
import { callerFor, devOption } from "../caller.ts";
import { call } from "../client.ts";
import { type ConfigOption, type JsonOption, jsonOption } from "../options.ts";
import { print, table } from "../output.ts";

export const command = new Command("actions")
  .description("list the actions")
  .addOption(devOption())
  .addOption(jsonOption())
  .action(async (options: ConfigOption & JsonOption) => {
    const actions = await call(await callerFor(options), "/actions", actionListSchema);
    const rows = actions.map(({ id, kind, destructive, description, params }) => {
      const names = propertiesOf(params).map(({ name, required }) => (required ? name : `[${name}]`));
      return [id, destructive ? `${kind}, destructive` : kind, description, names.join(" ")];
    });
    print(options, actions, () => table([["ACTION", "KIND", "DOES", "PARAMS"], ...rows]));
  });
