import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { parse } from "smol-toml";
import * as z from "zod";
import type { Config } from "../../config/schema.ts";
import { packageFile } from "../package-files.ts";
import { ASSETS, writeAssets } from "./assets.ts";

export const ENTRY = "index.js";
const WORKER = "worker.js";

const wranglerSettings = z.looseObject({
  name: z.string(),
  compatibility_date: z.string(),
  compatibility_flags: z.array(z.string()),
  assets: z.looseObject({ binding: z.string() }),
  durable_objects: z.object({ bindings: z.array(z.object({ name: z.string(), class_name: z.string() })) }),
});

/** wrangler.toml is the one place that describes the Worker, for `serve` and `deploy` too. */
export function readWranglerSettings(): z.infer<typeof wranglerSettings> {
  return wranglerSettings.parse(parse(readFileSync(packageFile("wrangler.toml"), "utf8")));
}

/** The Worker's modules by file name, entry first, with this configuration compiled in. */
export function workerModules(config: Config, deployId?: string): Record<string, string> {
  const classes = readWranglerSettings().durable_objects.bindings.map(({ class_name }) => class_name);
  const entry = [
    `import { createWorker } from "./${WORKER}";`,
    `export { ${classes.join(", ")} } from "./${WORKER}";`,
    `export default createWorker(JSON.parse(${JSON.stringify(JSON.stringify(config))}), ${JSON.stringify(deployId)});`,
  ];
  return { [ENTRY]: `${entry.join("\n")}\n`, [WORKER]: readFileSync(packageFile("dist", WORKER), "utf8") };
}

export function writeWorker(
  folder: string,
  config: Config,
  filePaths: Record<string, string> = {},
  deployId?: string,
): void {
  writeAssets(join(folder, ASSETS), filePaths);
  for (const [name, content] of Object.entries(workerModules(config, deployId)))
    writeFileSync(join(folder, name), content);
}
