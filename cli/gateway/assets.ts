/** The configuration's files as the Worker's static assets, each named by the hash of its content. */
import { mkdirSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { join } from "node:path";
import { hashOf } from "../../config/files.ts";
import { ConfigError } from "../../core/errors.ts";
import { SHA256 } from "../../core/files.ts";

export const ASSETS = "assets";

/** Leaves the folder with these files, by hash, and none that an earlier call wrote. */
export function writeAssets(folder: string, paths: Record<string, string>): void {
  mkdirSync(folder, { recursive: true });
  const present = readdirSync(folder).filter((name) => SHA256.test(name));
  for (const [sha256, path] of Object.entries(paths)) {
    if (present.includes(sha256)) continue;
    const content = readFileSync(path);
    if (hashOf(content) !== sha256) throw new ConfigError(`${path} changed while it was being read. Try again.`);
    writeFileSync(join(folder, ".draft"), content);
    renameSync(join(folder, ".draft"), join(folder, sha256));
  }
  for (const name of present) if (!paths[name]) rmSync(join(folder, name), { force: true });
}

/** What the assets binding would answer for this URL; undefined if there is no such file. */
export async function readAsset(folder: string, url: string): Promise<Buffer | undefined> {
  const sha256 = new URL(url).pathname.slice(1);
  return SHA256.test(sha256) ? readFile(join(folder, sha256)).catch(() => undefined) : undefined;
}
