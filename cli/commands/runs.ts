import { Command } from "commander";
import { runListSchema } from "../../core/listings.ts";
import { warningsOf } from "../../core/warnings.ts";
import { callerFor, devOption } from "../caller.ts";
import { call, queryOf } from "../client.ts";
import { type ConfigOption, type JsonOption, jsonOption } from "../options.ts";
import { print, table } from "../output.ts";

export const command = new Command("runs")
  .description("list recent runs, newest first")
  .option("--host <id>", "only this machine's")
  .option("--limit <n>", "how many (default 50)")
  .addOption(devOption())
  .addOption(jsonOption())
  .action(async (options: ConfigOption & JsonOption & { host?: string; limit?: string }) => {
    const query = queryOf({ browser_host_id: options.host, limit: options.limit });
    const runs = await call(await callerFor(options), `/runs${query}`, runListSchema);
    const rows = runs.map((run) => [
      run.correlation_id,
      run.action_id ?? "",
      run.browser_host_id ?? "-",
      String(run.duration_ms ?? ""),
      [run.error_code ? `${run.error_code}: ${run.message}` : run.status, ...warningsOf(run)].join("  Warning: "),
    ]);
    print(options, runs, () => table([["RUN", "ACTION", "HOST", "MS", "OUTCOME"], ...rows]));
  });
