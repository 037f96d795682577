import { mapValues } from "../core/data.ts";
import type { StringTable } from "../core/tunnel.ts";
import * as auth from "./auth.ts";
import * as intake from "./intake.ts";
import * as navigation from "./navigation.ts";
import * as payables from "./payables.ts";
import * as sourcing from "./sourcing.ts";
import * as widgets from "./widgets.ts";

const selectors = {
  ...auth.selectors,
  ...intake.selectors,
  ...navigation.selectors,
  ...payables.selectors,
  ...sourcing.selectors,
  ...widgets.selectors,
};
const labels = { ...intake.labels, ...sourcing.labels };
const paths = { ...auth.paths, ...intake.paths, ...navigation.paths, ...payables.paths, ...sourcing.paths };
const texts = { ...intake.texts, ...navigation.texts, ...payables.texts, ...sourcing.texts };
const graphql = { ...intake.graphql, ...sourcing.graphql };

/** `"DOMAIN.NAME"` for each entry. */
type NamesIn<Domains> = { [D in keyof Domains & string]: `${D}.${keyof Domains[D] & string}` }[keyof Domains & string];

export interface BuiltInNames {
  selectors: NamesIn<typeof selectors>;
  labels: NamesIn<typeof labels>;
  paths: NamesIn<typeof paths>;
  texts: NamesIn<typeof texts>;
  graphql: NamesIn<typeof graphql>;
}

export const BUILT_IN: StringTable = {
  selectors: mapValues<Record<string, string | string[]>, Record<string, string[]>>(selectors, (domain) =>
    mapValues(domain, (value) => [value].flat()),
  ),
  labels,
  paths,
  texts,
  graphql,
};
