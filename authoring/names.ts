/** Names for the strings of a recorded action. */
import { isDeepStrictEqual } from "node:util";
import type { StringTable } from "../core/tunnel.ts";
import { STRING_KINDS } from "../strings/table.ts";

const MOST_WORDS = 4;
const LONGEST_WORD = 20;

/** `Größe ändern` gives GROSSE_ANDERN. Empty for text with no Latin letter, since names are ASCII. */
function constantCase(text: string, mostWords = MOST_WORDS): string {
  const plain = text.normalize("NFKD").replace(/[\p{M}'’]/gu, "");
  const spaced = plain.replace(/(?<=[a-z])(?=[A-Z])/g, " ").toUpperCase();
  const words = (spaced.match(/[A-Z\d]+/g) ?? []).slice(0, mostWords).map((word) => word.slice(0, LONGEST_WORD));
  return words.some((word) => /[A-Z]/.test(word)) ? words.join("_") : "";
}

function numbered(name: string, isFree: (name: string) => boolean): string {
  let candidate = name;
  for (let count = 2; !isFree(candidate); count++) candidate = `${name}_${count}`;
  return candidate;
}

/** A domain that no string has yet, so that an import never overrides one. */
export function domainFor(id: string, existing: StringTable): string {
  const taken = STRING_KINDS.flatMap((kind) => Object.keys(existing[kind]));
  return numbered(constantCase(id, id.length) || "RECORDING", (name) => !taken.includes(name));
}

/** One kind of string within the domain. */
export class Shelf<Value> {
  readonly entries = new Map<string, Value>();
  readonly #domain: string;

  constructor(domain: string) {
    this.#domain = domain;
  }

  nameOf(value: Value): string | undefined {
    const [name] = [...this.entries].find(([, each]) => isDeepStrictEqual(each, value)) ?? [];
    return name && `${this.#domain}.${name}`;
  }

  /** Stores the value under the first label that makes a name, and gives `DOMAIN.NAME`. A repeat shares its name. */
  add(value: Value, labels: string[], suffix = ""): string {
    const stem = labels.map((label) => constantCase(label)).find(Boolean) ?? "";
    const wanted = [stem, stem.endsWith(suffix) ? "" : suffix].filter(Boolean).join("_");
    const name = numbered(wanted, (each) => isDeepStrictEqual(this.entries.get(each) ?? value, value));
    this.entries.set(name, value);
    return `${this.#domain}.${name}`;
  }
}
