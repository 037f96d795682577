import { Command } from "commander";
import { isData } from "../../core/data.ts";
import { actionListSchema } from "../../core/listings.ts";
import { call, callerFromEnvironment } from "../client.ts";
import { type JsonOption, jsonOption } from "../options.ts";
import { print, table } from "../output.ts";

export const command = new Command("actions")
  .description("list the actions")
  .addOption(jsonOption())
  .action(async (options: JsonOption) => {
    const actions = await call(callerFromEnvironment(), "/actions", actionListSchema);
    const rows = actions.map(({ id, kind, destructive, description, params: { properties, required } }) => {
      const names = Object.keys(isData(properties) ? properties : {});
      const params = names.map((name) => (Array.isArray(required) && required.includes(name) ? name : `[${name}]`));
      return [id, destructive ? `${kind}, destructive` : kind, description, params.join(" ")];
    });
    print(options, actions, () => table([["ACTION", "KIND", "DOES", "PARAMS"], ...rows]));
  });
