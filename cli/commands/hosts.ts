import { Command } from "commander";
import { hostListSchema } from "../../core/listings.ts";
import { callerFor, devOption } from "../caller.ts";
import { call } from "../client.ts";
import { type ConfigOption, type JsonOption, jsonOption } from "../options.ts";
import { print, table } from "../output.ts";

export const command = new Command("hosts")
  .description("list the demo machines, and which are online")
  .addOption(devOption())
  .addOption(jsonOption())
  .action(async (options: ConfigOption & JsonOption) => {
    const list = await call(await callerFor(options), "/config/browser-hosts", hostListSchema);
    const rows = Object.values(list.browser_hosts).map(({ id, kind, online, agent_version }) => [
      id === list.default_browser_host_id ? `${id} (default)` : id,
      kind,
      online ? `online, version ${agent_version}` : "offline",
    ]);
    print(options, list, () => table([["HOST", "KIND", "AGENT"], ...rows]));
  });
