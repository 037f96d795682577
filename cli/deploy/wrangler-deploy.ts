/** Runs `wrangler deploy`, and reads from its report what it really did. */
import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import * as z from "zod";
import { readTextFile } from "../../config/text-file.ts";
import { parseJson } from "../../core/data.ts";
import { ConfigError } from "../../core/errors.ts";
import { ASSETS } from "../gateway/assets.ts";
import type { Deployment } from "../gateway/local-gateway.ts";
import { ENTRY, readWranglerSettings, writeWorker } from "../gateway/worker-files.ts";
import { wranglerScript } from "../gateway/wrangler.ts";
import { stopSignal } from "../stop-signal.ts";

export interface Upload extends Deployment {
  name: string;
  domain: string | undefined;
  deployId: string;
  dryRun: boolean;
}

/** Wrangler writes a JSON line for each thing that it does. With no version, nothing was uploaded. */
const uploadedSchema = z.object({
  type: z.literal("deploy"),
  version_id: z.string(),
  targets: z.array(z.string()).catch([]),
});

function settingsFor({ config, name, domain }: Upload): object {
  const { build: _build, assets, ...settings } = readWranglerSettings();
  return {
    ...settings,
    name,
    main: ENTRY,
    minify: true,
    assets: config.files && { ...assets, directory: ASSETS },
    routes: domain ? [{ pattern: domain, custom_domain: true }] : undefined,
  };
}

/** What wrangler says that the Worker can be reached at. Undefined if it ended well, but uploaded nothing. */
export async function wranglerDeploy(upload: Upload): Promise<string[] | undefined> {
  // Only this user can read the folder, which holds the secrets until wrangler has sent them.
  const folder = mkdtempSync(join(tmpdir(), "guide-deploy-"));
  const settingsFile = join(folder, "wrangler.json");
  const secretsFile = join(folder, "secrets.json");
  const reportFile = join(folder, "report.json");
  try {
    writeWorker(folder, upload.config, upload.filePaths, upload.deployId);
    writeFileSync(settingsFile, JSON.stringify(settingsFor(upload)));
    writeFileSync(secretsFile, JSON.stringify(upload.secrets), { mode: 0o600 });
    const flags = ["--config", settingsFile, "--secrets-file", secretsFile, ...(upload.dryRun ? ["--dry-run"] : [])];
    const env = { WRANGLER_SEND_METRICS: "false", ...process.env, WRANGLER_OUTPUT_FILE_PATH: reportFile };
    const options = { stdio: "inherit", env, signal: stopSignal() } as const;
    const [code] = await once(spawn(process.execPath, [wranglerScript(), "deploy", ...flags], options), "exit");
    if (code !== 0)
      throw new ConfigError("wrangler failed, as it says above. If it wants a sign-in, run `npx wrangler login`.");
    const lines = (readTextFile(reportFile) ?? "").split("\n");
    return lines.flatMap((line) => uploadedSchema.safeParse(parseJson(line)).data ?? []).at(-1)?.targets;
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
