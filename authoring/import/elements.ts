/** Whether recorded steps were made on the same element. */
import { chainsOf, type Entry } from "./recording.ts";

const NAMELESS = "";

/** Text selectors don't count where there are others: a field's text is its value, which changes as it is typed in. */
function marksOf(entry: Entry): { marks: string[]; name: string } {
  const all = chainsOf(entry).map((chain) => chain.join("\n"));
  const lasting = all.filter((chain) => !chain.startsWith("text/"));
  return {
    marks: (lasting.length > 0 ? lasting : all).map((chain) => `${entry.frame ?? ""}\n${chain}`),
    name: lasting.find((chain) => chain.startsWith("aria/")) ?? NAMELESS,
  };
}

/** The elements of some steps. Asking takes the same time however many there are. */
export class Elements {
  readonly #namesByMark = new Map<string, Set<string>>();

  constructor(entries: Entry[]) {
    for (const { marks, name } of entries.map(marksOf)) {
      for (const mark of marks)
        this.#namesByMark.set(mark, (this.#namesByMark.get(mark) ?? new Set<string>()).add(name));
    }
  }

  /** Two fields can share a position on successive screens, but then their names differ. */
  has(entry: Entry): boolean {
    const { marks, name } = marksOf(entry);
    return marks.some((mark) => {
      const names = this.#namesByMark.get(mark);
      return names !== undefined && (name === NAMELESS || names.has(NAMELESS) || names.has(name));
    });
  }
}

export function isSameElement(a: Entry | undefined, b: Entry | undefined): boolean {
  return a !== undefined && b !== undefined && new Elements([a]).has(b);
}
