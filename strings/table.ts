import { dig, mapValues } from "../core/data.ts";
import type { StringTable } from "../core/tunnel.ts";

export type StringKind = keyof StringTable;
export const STRING_KINDS: StringKind[] = ["selectors", "labels", "paths", "texts", "graphql"];

type Domains<T> = Record<string, Record<string, T>>;

export function namesIn(table: StringTable, kind: StringKind): string[] {
  const domains: Domains<unknown> = table[kind];
  return Object.entries(domains).flatMap(([domain, entries]) => Object.keys(entries).map((key) => `${domain}.${key}`));
}

/** The entry's texts: one, or a list's. Undefined if there is no such entry. */
export function entryOf(table: StringTable, kind: StringKind, name: string): string[] | undefined {
  const entry = dig(table[kind], name);
  return typeof entry === "string" ? [entry] : Array.isArray(entry) ? entry : undefined;
}

export function mergeTables(base: StringTable, over: StringTable): StringTable {
  const merge = <T>(a: Domains<T>, b: Domains<T>): Domains<T> =>
    mapValues({ ...a, ...b }, (entries, domain) => ({ ...a[domain], ...entries }));
  return {
    selectors: merge(base.selectors, over.selectors),
    labels: merge(base.labels, over.labels),
    paths: merge(base.paths, over.paths),
    texts: merge(base.texts, over.texts),
    graphql: merge(base.graphql, over.graphql),
  };
}

export function filterTable(table: StringTable, keep: (kind: StringKind, name: string) => boolean): StringTable {
  const filter = <T>(kind: StringKind, domains: Domains<T>): Domains<T> => {
    const kept = mapValues(domains, (entries, domain) =>
      Object.fromEntries(Object.entries(entries).filter(([key]) => keep(kind, `${domain}.${key}`))),
    );
    return Object.fromEntries(Object.entries(kept).filter(([, entries]) => Object.keys(entries).length > 0));
  };
  return {
    selectors: filter("selectors", table.selectors),
    labels: filter("labels", table.labels),
    paths: filter("paths", table.paths),
    texts: filter("texts", table.texts),
    graphql: filter("graphql", table.graphql),
  };
}
