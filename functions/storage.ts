/**
 * Brings an object's SQLite storage up to date. Each entry of `migrations` is one format version: add to the end, and
 * never change one that has been released.
 */
export function migrate(storage: DurableObjectStorage, migrations: readonly string[]): SqlStorage {
  const version = storage.kv.get<number>("format_version") ?? 0;
  if (version < migrations.length) {
    storage.transactionSync(() => {
      for (const migration of migrations.slice(version)) storage.sql.exec(migration);
      storage.kv.put("format_version", migrations.length);
    });
  }
  return storage.sql;
}
