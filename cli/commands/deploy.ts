import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Command } from "commander";
import type { Config } from "../../config/schema.ts";
import { readTextFile } from "../../config/text-file.ts";
import { dig, parseJson } from "../../core/data.ts";
import { ConfigError } from "../../core/errors.ts";
import { isLoopback } from "../../core/urls.ts";
import { ASSETS } from "../gateway/assets.ts";
import { ENTRY, readWranglerSettings, writeWorker } from "../gateway/worker-files.ts";
import { withWranglersNode, wranglerScript } from "../gateway/wrangler.ts";
import { load, secretsOf } from "../load.ts";
import { type ConfigOption, configFolder, configOption } from "../options.ts";
import { stopSignal } from "../stop-signal.ts";

interface DeployOptions extends ConfigOption {
  dryRun?: boolean;
  name?: string;
}

function refusals({ settings }: Config, missing: string[]): string[] {
  const urls = (["raindrop_base_url", "raindrop_graphql_url"] as const).filter((name) =>
    isLoopback(new URL(settings[name]).hostname),
  );
  return [
    ...urls.map(
      (name) =>
        `${name} is a loopback address, which Cloudflare can't reach. Set your tenant's, or use \`guide serve\`.`,
    ),
    ...missing.map(
      (name) => `The secret ${name} is not set. Put it in the environment, or in .env in the config folder.`,
    ),
  ];
}

/** Wrangler writes a JSON line for each thing it does; the deploy's has the URLs. */
function publicUrlIn(report: string): string | undefined {
  const targets = report.split("\n").flatMap((line) => dig(parseJson(line), "targets") ?? []);
  return targets.map(String).find((target) => target.startsWith("https://"));
}

function nextSteps(url: string, { keys }: Config): string[] {
  const makeKeys = "Nobody can get in yet. Make keys with `guide key create`, and deploy again.";
  return [
    `The gateway is at ${url}`,
    ...(keys.length === 0 ? [makeKeys] : []),
    "Next:",
    `  On each demo machine:  guide pair ${url}   and then   guide agent --launch`,
    `  To check it all:       set RAINDROP_DEMO_URL=${url} and RAINDROP_DEMO_KEY, then   guide doctor`,
    "  For emailed codes:     route the personas' addresses to this Worker in Cloudflare Email Routing",
  ];
}

async function deploy(options: DeployOptions): Promise<void> {
  const loaded = load(configFolder(options));
  const { secrets, missing } = secretsOf(loaded);
  const refused = refusals(loaded.config, missing);
  if (refused.length > 0) throw new ConfigError(`${refused.join("\n")}\nNothing was deployed.`);

  const signal = stopSignal();
  // Only this user can read the folder, which holds the secrets until wrangler has sent them.
  const folder = mkdtempSync(join(tmpdir(), "guide-deploy-"));
  const settingsFile = join(folder, "wrangler.json");
  const secretsFile = join(folder, "secrets.json");
  const reportFile = join(folder, "report.json");
  try {
    const { build: _build, assets: asWritten, ...settings } = readWranglerSettings();
    const assets = loaded.config.files && { ...asWritten, directory: ASSETS };
    writeWorker(folder, loaded.config, loaded.filePaths);
    writeFileSync(
      settingsFile,
      JSON.stringify({ ...settings, name: options.name ?? settings.name, main: ENTRY, assets, minify: true }),
    );
    writeFileSync(secretsFile, JSON.stringify(secrets), { mode: 0o600 });
    const flags = ["--config", settingsFile, "--secrets-file", secretsFile, ...(options.dryRun ? ["--dry-run"] : [])];
    const env = { WRANGLER_SEND_METRICS: "false", ...process.env, WRANGLER_OUTPUT_FILE_PATH: reportFile };
    const wrangler = spawn(process.execPath, [wranglerScript(), "deploy", ...flags], { stdio: "inherit", env, signal });
    const [code] = await once(wrangler, "exit");
    if (code !== 0) throw new ConfigError("wrangler failed, as it says above. To sign in, run `npx wrangler login`.");
    const url = publicUrlIn(readTextFile(reportFile) ?? "") ?? "(the URL that wrangler printed)";
    const names = Object.keys(secrets).join(", ") || "none";
    const files = Object.keys(loaded.config.files ?? {}).join(", ") || "none";
    console.log(
      options.dryRun
        ? `Dry run: nothing was uploaded. Secrets to upload: ${names}. Files: ${files}.`
        : nextSteps(url, loaded.config).join("\n"),
    );
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

export const command = new Command("deploy")
  .description("upload the gateway and its secrets to Cloudflare")
  .addOption(configOption())
  .option("--dry-run", "check and build, but upload nothing")
  .option("--name <name>", "the Worker's name, to keep several in one account")
  .action((options: DeployOptions) => withWranglersNode(() => deploy(options)));
