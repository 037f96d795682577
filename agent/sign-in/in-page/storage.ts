import type { Database, OriginStorage } from "../session-store.ts";
import type { pack, unpack } from "./values.ts";

export interface Helpers {
  pack: typeof pack;
  unpack: typeof unpack;
  resultOf: typeof resultOf;
}

export function resultOf<T>(request: IDBRequest<T>): Promise<T> {
  return new Promise((resolve, reject) => {
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(request.error);
  });
}

/** Whether the origin has more than Web Storage: databases, caches or a service worker. */
export async function hasBackground(): Promise<boolean> {
  // The last two exist on secure origins only.
  const lists = [indexedDB.databases(), window.caches?.keys(), navigator.serviceWorker?.getRegistrations()];
  return (await Promise.all(lists)).some((list) => list?.length);
}

/** How the app could know one of these names without asking. Any JSON in base64, such as a JWT, may hold one. */
export async function memoryOf(names: string[]): Promise<"token" | "name" | undefined> {
  const kept = JSON.stringify([localStorage, sessionStorage, document.cookie]);
  if (/eyJ[\w-]+\.eyJ/.test(kept)) return "token";
  const signs = [...names, ...names.map(encodeURIComponent), "eyJ"];
  const isKept = signs.some((sign) => kept.toLowerCase().includes(sign.toLowerCase()));
  return isKept || (await indexedDB.databases()).length > 0 ? "name" : undefined;
}

export async function forgetCached(urls: string[]): Promise<void> {
  for (const name of (await window.caches?.keys()) ?? []) {
    const cache = await caches.open(name);
    for (const url of urls) await cache.delete(url, { ignoreVary: true });
  }
}

/** `incomplete` names the databases of which something had to be left out. */
export async function readStorage(
  { origin, mostCharacters }: { origin: string; mostCharacters: number },
  { pack, resultOf }: Helpers,
): Promise<OriginStorage & { incomplete: string[] }> {
  if (location.origin !== origin) throw new Error("moved");
  const entriesOf = (store: Storage): [string, string][] =>
    Array.from({ length: store.length }, (_, index) => store.key(index) ?? "").map((key) => [
      key,
      store.getItem(key) ?? "",
    ]);
  const incomplete = new Set<string>();
  const readStore = async (store: IDBObjectStore): Promise<Database["stores"][number]> => {
    const indexes = Array.from(store.indexNames, (name) => {
      const { keyPath, unique, multiEntry } = store.index(name);
      return { name, keyPath, unique, multiEntry };
    });
    const [keys, values] = await Promise.all([resultOf(store.getAllKeys()), resultOf(store.getAll())]);
    const records: string[] = [];
    let room = mostCharacters;
    for (const [index, key] of keys.entries()) {
      const record = await pack([key, values[index]]).then(JSON.stringify, () => "");
      room -= record.length;
      if (record && room >= 0) records.push(record);
      else incomplete.add(store.transaction.db.name);
      if (room < 0) break;
    }
    // Half of a large store would mislead an app, where an empty one is filled again.
    const { name, keyPath, autoIncrement } = store;
    return { name, keyPath, autoIncrement, indexes, records: room < 0 ? [] : records };
  };
  const databases: Database[] = [];
  for (const { name = "" } of await indexedDB.databases()) {
    const database = await resultOf(indexedDB.open(name));
    const stores = Array.from(database.objectStoreNames, (each) => database.transaction(each).objectStore(each));
    databases.push({ name, version: database.version, stores: await Promise.all(stores.map(readStore)) });
    database.close();
  }
  return { local: entriesOf(localStorage), session: entriesOf(sessionStorage), databases, incomplete: [...incomplete] };
}

/** With `seal`, the app that is still on the page can't store anything of its own over it. */
export function writeWebStorage({
  origin,
  seal,
  ...stores
}: { origin: string; seal?: boolean } & Partial<Pick<OriginStorage, "local" | "session">>): void {
  if (location.origin !== origin) throw new Error("moved");
  for (const [store, entries] of [
    [localStorage, stores.local],
    [sessionStorage, stores.session],
  ] as const) {
    if (entries) store.clear();
    for (const [key, value] of entries ?? []) store.setItem(key, value);
  }
  if (!seal) return;
  window.guideIsSealed = true;
  const ignore = (): void => {};
  Object.assign(Storage.prototype, { setItem: ignore, removeItem: ignore, clear: ignore });
  for (const name of ["localStorage", "sessionStorage"]) {
    Object.defineProperty(window, name, { value: { getItem: () => null, setItem: ignore, removeItem: ignore } });
  }
  Reflect.defineProperty(document, "cookie", { set: ignore, get: () => "" });
}

/** Service workers and their caches are not put back: an app installs them again, for whoever is then signed in. */
export async function writeBackground(
  { origin, databases }: { origin: string; databases: Database[] },
  { unpack, resultOf }: Helpers,
): Promise<void> {
  if (location.origin !== origin) throw new Error("moved");
  for (const worker of (await navigator.serviceWorker?.getRegistrations()) ?? []) await worker.unregister();
  for (const name of (await window.caches?.keys()) ?? []) await caches.delete(name);
  for (const { name = "" } of await indexedDB.databases()) await resultOf(indexedDB.deleteDatabase(name));
  for (const { name, version, stores } of databases) {
    const unpacked = (record: string): Promise<unknown> => unpack(JSON.parse(record));
    const contents = await Promise.all(stores.map(({ records }) => Promise.all(records.map(unpacked))));
    const opening = indexedDB.open(name, version);
    opening.onupgradeneeded = () => {
      for (const [at, { name, keyPath, autoIncrement, indexes }] of stores.entries()) {
        const store = opening.result.createObjectStore(name, { keyPath, autoIncrement });
        for (const index of indexes) store.createIndex(index.name, index.keyPath, index);
        for (const [key, value] of contents[at] as [IDBValidKey, unknown][]) {
          store.put(value, keyPath === null ? key : undefined);
        }
      }
    };
    (await resultOf(opening)).close();
  }
}
