import { Command } from "commander";
import { toGuideError } from "../../core/envelope.ts";
import { type Preflight, preflightSchema } from "../../core/listings.ts";
import { callerFor, devOption } from "../caller.ts";
import { call, queryOf } from "../client.ts";
import { type ConfigOption, type JsonOption, jsonOption } from "../options.ts";
import { print } from "../output.ts";

interface Options extends ConfigOption, JsonOption {
  host?: string;
}

const MARKS = { pass: "ok  ", info: "note", fail: "FAIL" };

async function examine(options: Options): Promise<Preflight> {
  try {
    return await call(
      await callerFor(options),
      `/preflight${queryOf({ browser_host_id: options.host })}`,
      preflightSchema,
    );
  } catch (error) {
    const { message } = toGuideError(error);
    const fix =
      "Check RAINDROP_DEMO_URL and RAINDROP_DEMO_KEY, and that the gateway's configuration allows what it says.";
    return { ok: false, checks: [{ subject: "gateway", name: "access", status: "fail", message, fix }] };
  }
}

function describe({ ok, checks }: Preflight): string[] {
  const lines = checks.flatMap(({ subject, name, status, message, fix }, index) => [
    ...(subject === checks[index - 1]?.subject ? [] : [subject]),
    `  ${MARKS[status]}  ${name}: ${message}`,
    ...(fix ? [`        Fix: ${fix}`] : []),
  ]);
  const failed = checks.filter(({ status }) => status === "fail").length;
  return [...lines, "", ok ? "Ready." : `Not ready: ${failed} to fix.`];
}

export const command = new Command("doctor")
  .description("check, changing nothing, that a demo will work")
  .option("--host <id>", "only this machine")
  .addOption(devOption())
  .addOption(jsonOption())
  .action(async (options: Options) => {
    const report = await examine(options);
    print(options, report, () => describe(report));
    if (!report.ok) process.exitCode = 1;
  });
