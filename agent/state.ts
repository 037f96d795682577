/** What the agent keeps on the laptop, in files that only its user can read. */
import { chmodSync, mkdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { homedir } from "node:os";
import { dirname, join, resolve } from "node:path";
import * as z from "zod";
import { parseJson } from "../core/data.ts";
import { type Environment, readSetting } from "../core/env.ts";
import { ConfigError } from "../core/errors.ts";

export function stateFolder(given: string | undefined, env: Environment): string {
  return resolve(given ?? readSetting(env, "state_dir") ?? join(homedir(), ".raindrop-demo"));
}

/** Replaces the file in one move, so that a crash never leaves half of one. */
export function writePrivate(path: string, content: string | Uint8Array): void {
  mkdirSync(dirname(path), { recursive: true, mode: 0o700 });
  const draft = `${path}.${process.pid}.tmp`;
  writeFileSync(draft, content, { mode: 0o600 });
  chmodSync(draft, 0o600);
  renameSync(draft, path);
}

/** Undefined if the file is missing; null if it isn't what the schema describes. */
export function readStored<T>(path: string, schema: z.ZodType<T>): T | null | undefined {
  try {
    return schema.safeParse(parseJson(readFileSync(path, "utf8"))).data ?? null;
  } catch {
    return undefined;
  }
}

const pairingSchema = z.object({
  version: z.literal(1),
  gateway: z.string(),
  key: z.string(),
  allow_http: z.boolean(),
});
export type SavedPairing = Omit<z.infer<typeof pairingSchema>, "version">;

export function pairingPath(state: string): string {
  return join(state, "agent.json");
}

export function savePairing(state: string, pairing: SavedPairing): void {
  writePrivate(pairingPath(state), JSON.stringify({ version: 1, ...pairing }, null, 2));
}

export function readPairing(state: string): SavedPairing | undefined {
  const pairing = readStored(pairingPath(state), pairingSchema);
  if (pairing !== null) return pairing;
  throw new ConfigError(`${pairingPath(state)} is damaged, or from a newer release. Run \`guide pair URL\` again.`);
}
