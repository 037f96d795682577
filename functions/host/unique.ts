const KEY = "last_unique";

/**
 * Counts up, so a gateway never gives a number twice. It starts at a random five digits, so that a gateway with new
 * storage is unlikely to repeat the names that an earlier one left in the tenant.
 */
export function nextUnique({ kv }: DurableObjectStorage): string {
  const next = (kv.get<number>(KEY) ?? 10_000 + Math.floor(Math.random() * 70_000)) + 1;
  kv.put(KEY, next);
  return String(next);
}
