import { updateKeys } from "../config/keys.ts";
import type { Key } from "../config/schema.ts";
import { ConfigError } from "../core/errors.ts";
import { hashKey, newKey } from "../core/ids.ts";

/** A new key, and the record of it that a gateway needs. */
export async function mintKey({ name, ...scope }: Omit<Key, "hash">): Promise<{ key: string; record: Key }> {
  const key = newKey();
  return { key, record: { name, hash: await hashKey(key), ...scope, created_at: new Date().toISOString() } };
}

export function withKeys(keys: Key[], added: Key[]): Key[] {
  const taken = added.find(({ name }) => keys.some((each) => each.name === name));
  if (!taken) return [...keys, ...added];
  throw new ConfigError(`There is already a key named "${taken.name}". Revoke it first, or choose another name.`);
}

/** Stores a new key's hash, and returns the key itself, which is kept nowhere. */
export async function createKey(folder: string, scope: Omit<Key, "hash">): Promise<string> {
  const { key, record } = await mintKey(scope);
  await updateKeys(folder, (keys) => withKeys(keys, [record]));
  return key;
}
