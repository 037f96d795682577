import { Command } from "commander";
import { envelopeSchema } from "../../core/envelope.ts";
import { executePath } from "../../core/urls.ts";
import { warningsOf } from "../../core/warnings.ts";
import { callerFor, devOption } from "../caller.ts";
import { call } from "../client.ts";
import { type ConfigOption, type JsonOption, jsonOption } from "../options.ts";
import { print } from "../output.ts";
import { describePress, fieldsOf, type PressOptions } from "../press-options.ts";

export const command = describePress(new Command("run").description("run an action"))
  .addOption(devOption())
  .addOption(jsonOption())
  .action(async (actionId: string, options: PressOptions & ConfigOption & JsonOption) => {
    const form = new URLSearchParams(fieldsOf(options));
    const envelope = await call(await callerFor(options), executePath(actionId), envelopeSchema, form);
    const { status, browser_host_id, duration_ms, result, error_code, message, details } = envelope;
    if (status === "error") process.exitCode = 1;
    if (status === "error" && !options.json) {
      const more = details ? `\n${JSON.stringify({ ...details, warnings: undefined })}` : "";
      console.error(`${error_code}: ${message}${more}`);
    } else {
      const where = browser_host_id ? ` on ${browser_host_id}` : "";
      print(options, envelope, () => [
        `${actionId} succeeded${where} in ${duration_ms} ms.`,
        JSON.stringify(result, null, 2),
      ]);
    }
    if (!options.json) for (const warning of warningsOf(envelope)) console.error(`Warning: ${warning}`);
  });
