import { Shelf } from "../names.ts";

type Value = string | string[];

/** Names as a `Shelf` gives them, but found by look-up: an export may have thousands of steps on like-named things. */
export class Catalogue {
  readonly entries = new Map<string, Value>();
  readonly #domain: string;
  readonly #names = new Map<string, string>();
  /** The last number given to each name. */
  readonly #counts = new Map<string, number>();

  constructor(domain: string) {
    this.#domain = domain;
  }

  /** Gives `DOMAIN.NAME`. A repeat shares its name: under other labels too, if it `isOneThing`. */
  add(value: Value, labels: string[], suffix = "", isOneThing = false): string {
    const wanted = new Shelf<Value>("").add(value, labels, suffix).slice(1);
    const key = JSON.stringify([value, isOneThing || wanted]);
    const name = this.#names.get(key) ?? this.#freeName(wanted);
    this.#names.set(key, name);
    this.entries.set(name, value);
    return `${this.#domain}.${name}`;
  }

  #freeName(wanted: string): string {
    for (let count = this.#counts.get(wanted) ?? 1; ; count++) {
      const name = count === 1 ? wanted : `${wanted}_${count}`;
      this.#counts.set(wanted, count);
      if (!this.entries.has(name)) return name;
    }
  }
}
