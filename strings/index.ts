import { type Data, dig } from "../core/data.ts";
import { ConfigError } from "../core/errors.ts";
import { splitList } from "../core/fields.ts";
import type { StringTable } from "../core/tunnel.ts";
import { unknownName } from "../core/validate.ts";
import type { BuiltInNames } from "./built-in.ts";
import { fillPath, fillSelector } from "./placeholders.ts";
import { entryOf, namesIn, type StringKind } from "./table.ts";

/** A selector ready to use. It keeps its name so that a failure can say which string to correct. */
export interface Selector {
  name: string;
  alternatives: string[];
}

/** A path or a GraphQL document, with its name. */
export interface Named {
  name: string;
  value: string;
}

/** Step files name their strings at run time. */
export type AnyNames = Record<StringKind, string>;

/** The one way that actions read strings, overrides applied. A misspelt built-in name doesn't compile. */
export interface Strings<Names extends AnyNames = BuiltInNames> {
  readonly table: StringTable;
  /** This run's `today`, `now` and `unique`, which any selector or path may name. */
  readonly runValues: Data;
  selector(name: Names["selectors"], values?: Data): Selector;
  path(name: Names["paths"], values?: Data): Named;
  text(name: Names["texts"]): string;
  list(name: Names["texts"]): string[];
  graphql(name: Names["graphql"]): Named;
}

export function createStrings(table: StringTable, runValues: Data = {}): Strings<AnyNames> {
  const entry = (kind: StringKind, name: string): string[] => {
    const found = entryOf(table, kind, name);
    if (!found) throw new ConfigError(unknownName(`name under ${kind}:`, name, namesIn(table, kind)));
    return found;
  };
  const scope = (values?: Data): Data => ({ ...runValues, ...values, labels: table.labels, texts: table.texts });
  return {
    table,
    runValues,
    selector: (name, values) => ({
      name,
      alternatives: entry("selectors", name).map((each) => fillSelector(each, scope(values))),
    }),
    path: (name, values) => ({ name, value: fillPath(entry("paths", name).join(""), scope(values)) }),
    text: (name) => entry("texts", name).join(", "),
    list: (name) => {
      const written = dig(table.texts, name);
      return typeof written === "string" ? [splitList(written)].flat().map(String) : entry("texts", name);
    },
    graphql: (name) => ({ name, value: entry("graphql", name).join("") }),
  };
}
