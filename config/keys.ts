import { existsSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { stringify } from "yaml";
import { ConfigError, reasonOf, systemCode } from "../core/errors.ts";
import { poll } from "../core/timing.ts";
import { type Key, keysSchema } from "./schema.ts";
import { Problems, readYaml } from "./source.ts";

const FILE = "keys.yaml";
const HEADING = "# Written by `guide key`. It holds hashes, not keys, so it can be kept in git.\n";
const LOCK_WAIT_MS = 5_000;

export function readKeys(folder: string): Key[] {
  if (!existsSync(folder))
    throw new ConfigError(`There is no folder ${folder}. Run \`guide init\`, or check --config.`);
  const source = readYaml(join(folder, FILE));
  if (!source) return [];
  const problems = new Problems();
  const file = problems.parse(keysSchema, source);
  problems.throwIfAny();
  return file?.keys ?? [];
}

/** A key as it may be shown. */
export function withoutHash({ hash: _hash, ...key }: Key): Omit<Key, "hash"> {
  return key;
}

/** The new text is written to a lock file that then replaces the old: two commands at once lose no key. */
export async function updateKeys(folder: string, change: (keys: Key[]) => Key[]): Promise<void> {
  const lock = join(folder, `${FILE}.lock`);
  const takeLock = (): boolean => {
    try {
      writeFileSync(lock, "", { flag: "wx" });
      return true;
    } catch (error) {
      if (systemCode(error) === "EEXIST") return false;
      throw new ConfigError(`Keys can't be saved in ${folder}: ${reasonOf(error)}. Check --config.`);
    }
  };
  if (!(await poll(LOCK_WAIT_MS, takeLock))) {
    throw new ConfigError(`Another \`guide key\` is running. If none is, delete ${lock}.`);
  }
  try {
    writeFileSync(lock, HEADING + stringify({ version: 1, keys: change(readKeys(folder)) }));
    renameSync(lock, join(folder, FILE));
  } catch (error) {
    rmSync(lock, { force: true });
    throw error;
  }
}
