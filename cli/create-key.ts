import { updateKeys } from "../config/keys.ts";
import type { Key } from "../config/schema.ts";
import { ConfigError } from "../core/errors.ts";
import { hashKey, newKey } from "../core/ids.ts";

/** Stores a new key's hash, and returns the key itself, which is kept nowhere. */
export async function createKey(folder: string, { name, ...scope }: Omit<Key, "hash">): Promise<string> {
  const key = newKey();
  const hash = await hashKey(key);
  await updateKeys(folder, (keys) => {
    if (keys.some((each) => each.name === name)) {
      throw new ConfigError(`There is already a key named "${name}". Revoke it first, or choose another name.`);
    }
    return [...keys, { name, hash, ...scope, created_at: new Date().toISOString() }];
  });
  return key;
}
