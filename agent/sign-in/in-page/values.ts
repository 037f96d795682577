/** This folder's functions run inside a page. Each is sent as text, so it can use only its arguments. */

/** A value that IndexedDB can hold, as JSON: its kind, and then what it is made from. */
export type Packed = [kind: string, ...parts: unknown[]];

/** Rejects for what can't leave the browser, such as a key that is not extractable, or a value that holds itself. */
export function pack(root: unknown): Promise<Packed> {
  const bytes = (view: Uint8Array): string => btoa(Array.from(view, (byte) => String.fromCharCode(byte)).join(""));
  const one = async (value: unknown, above: unknown[]): Promise<Packed> => {
    if (above.includes(value)) throw new Error("circular");
    const all = (values: Iterable<unknown>): Promise<Packed[]> =>
      Promise.all(Array.from(values, (each) => one(each, [...above, value])));
    if (value === undefined) return ["undefined"];
    if (typeof value === "number" || typeof value === "bigint") return [typeof value, String(value)];
    if (typeof value !== "object" || value === null) return ["plain", value];
    if (Array.isArray(value)) return ["Array", ...(await all(value))];
    if (value instanceof Map) return ["Map", ...(await all(value))];
    if (value instanceof Set) return ["Set", ...(await all(value))];
    if (value instanceof Date) return ["Date", String(value.getTime())];
    if (value instanceof RegExp) return ["RegExp", value.source, value.flags];
    if (value instanceof ArrayBuffer) return ["ArrayBuffer", bytes(new Uint8Array(value))];
    if (ArrayBuffer.isView(value)) {
      return ["view", bytes(new Uint8Array(value.buffer, value.byteOffset, value.byteLength)), value.constructor.name];
    }
    if (value instanceof Blob) {
      const file = value instanceof File ? [value.name, value.lastModified] : [];
      return ["Blob", bytes(new Uint8Array(await value.arrayBuffer())), value.type, ...file];
    }
    if (Object.getPrototypeOf(value) === Object.prototype) return ["Object", ...(await all(Object.entries(value)))];
    if (!(value instanceof CryptoKey)) throw new Error("unknown kind");
    const jwk = await crypto.subtle.exportKey("jwk", value);
    return ["CryptoKey", ...(await all([jwk, value.algorithm, value.usages]))];
  };
  return one(root, []);
}

export function unpack(root: Packed): Promise<unknown> {
  const one = async ([kind, ...parts]: Packed): Promise<unknown> => {
    const [first = "", second = "", third] = parts.map((part) => (typeof part === "object" ? "" : String(part)));
    const buffer = (): ArrayBuffer => Uint8Array.from(atob(first), (each) => each.charCodeAt(0)).buffer;
    const all = <T>(): Promise<T> => Promise.all((parts as Packed[]).map(one)) as Promise<T>;
    const makers: Record<string, () => unknown> = {
      undefined: () => undefined,
      plain: () => parts[0],
      number: () => Number(first),
      bigint: () => BigInt(first),
      Array: all,
      Map: async () => new Map(await all<[unknown, unknown][]>()),
      Set: async () => new Set(await all<unknown[]>()),
      Object: async () => Object.fromEntries(await all<[string, unknown][]>()),
      Date: () => new Date(Number(first)),
      RegExp: () => new RegExp(first, second),
      ArrayBuffer: buffer,
      view: () => Reflect.construct(Reflect.get(globalThis, second), [buffer()]),
      Blob: () =>
        third === undefined
          ? new Blob([buffer()], { type: second })
          : new File([buffer()], third, { type: second, lastModified: Number(parts[3]) }),
      CryptoKey: async () => {
        const [jwk, algorithm, usages] = await all<[JsonWebKey, Algorithm, KeyUsage[]]>();
        return crypto.subtle.importKey("jwk", jwk, algorithm, true, usages);
      },
    };
    return makers[kind]?.();
  };
  return one(root);
}
