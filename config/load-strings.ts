import { reasonOf } from "../core/errors.ts";
import { isPosition } from "../core/positions.ts";
import { BAD_TEMPLATE, formatFaultIn, readExpression, TEMPLATE, templatesIn } from "../core/template.ts";
import type { StringTable } from "../core/tunnel.ts";
import { originOf } from "../core/urls.ts";
import { unknownName } from "../core/validate.ts";
import { BUILT_IN } from "../strings/built-in.ts";
import { readOperation } from "../strings/documents.ts";
import { placeholdersIn } from "../strings/placeholders.ts";
import { entryOf, mergeTables, namesIn, STRING_KINDS, type StringKind } from "../strings/table.ts";
import { stringsSchema } from "./schema.ts";
import type { Problems, Source } from "./source.ts";

export const BUILT_IN_NAMES = STRING_KINDS.flatMap((kind) => namesIn(BUILT_IN, kind).map((name) => `${kind}.${name}`));

export interface LoadedStrings {
  table: StringTable;
  /** The user's own entries, as `kind.DOMAIN.NAME`, with the `file:line` of each. */
  places: Map<string, string>;
}

/** The user's strings over the built-in ones. A name set in two files is refused: neither is the obvious winner. */
export function loadStrings(sources: Source[], tenantUrl: string | undefined, problems: Problems): LoadedStrings {
  const files = sources.flatMap((source) => {
    const strings = problems.parse(stringsSchema, source);
    return strings ? [{ source, strings }] : [];
  });
  const table = files.map(({ strings }) => strings).reduce(mergeTables, BUILT_IN);
  const places = new Map<string, string>();
  for (const { source, strings } of files) {
    for (const kind of STRING_KINDS) {
      for (const name of namesIn(strings, kind)) {
        const path = [kind, ...name.split(".")];
        const earlier = places.get(`${kind}.${name}`);
        const faults = (entryOf(strings, kind, name) ?? []).flatMap((text) => faultsIn(kind, text, table, tenantUrl));
        if (kind === "graphql" && faults.length === 0) faults.push(...unsuppliedVariables(name, strings));
        if (earlier) faults.push(`Already set at ${earlier}. Keep one.`);
        for (const message of faults) problems.add(source, { path, message });
        places.set(`${kind}.${name}`, source.locate(path));
      }
    }
  }
  return { table, places };
}

/** A built-in action offers an override the variables of the built-in document, and no others. */
function unsuppliedVariables(name: string, strings: StringTable): string[] {
  const [builtIn, override] = [BUILT_IN, strings].map((table) => entryOf(table, "graphql", name)?.[0]);
  if (!builtIn || !override) return [];
  const offered = readOperation(builtIn).variables.map((variable) => variable.name);
  return readOperation(override)
    .variables.filter((variable) => variable.required && !offered.includes(variable.name))
    .map((variable) => `Nothing supplies $${variable.name}. This document is offered $${offered.join(", $")}.`);
}

/** The user's strings that are neither built in nor mentioned anywhere, with their places. */
export function unusedStrings({ table, places }: LoadedStrings, stepFiles: unknown): [string, string][] {
  const mentions = JSON.stringify([stepFiles, table.selectors, table.paths]);
  // Most are found at once among the whole names, which spares a search of all the text for each.
  const named = new Set(mentions.split(/[^\w.-]+/).map((word) => word.split(".").slice(-2).join(".")));
  const isMentioned = (name: string): boolean => named.has(name) || mentions.includes(name);
  return [...places].filter(([name]) => !BUILT_IN_NAMES.includes(name) && !isMentioned(name.replace(/^\w+\./, "")));
}

/** A note on each of the user's lists that takes whatever is in a place once its own element has gone. */
export function fallbackNotes({ table, places }: LoadedStrings): string[] {
  return namesIn(table, "selectors").flatMap((name) => {
    const place = places.get(`selectors.${name}`);
    const byPosition = (entryOf(table, "selectors", name) ?? []).map(isPosition);
    const at = byPosition.includes(false) ? byPosition.indexOf(true, byPosition.indexOf(false)) : -1;
    if (!place || at < 0) return [];
    const fix = `Remove its alternative ${at + 1}, or run \`guide pick ${name}\`.`;
    return `${place}: ${name} falls back to a position, which may be another element by then. ${fix}`;
  });
}

function faultsIn(kind: StringKind, text: string, table: StringTable, tenantUrl: string | undefined): string[] {
  if (kind === "graphql") {
    try {
      readOperation(text);
      return [];
    } catch (error) {
      return [reasonOf(error)];
    }
  }
  if (kind !== "selectors" && kind !== "paths") return [];
  if (kind === "paths" && tenantUrl && !text.startsWith("/") && originOf(text) !== originOf(tenantUrl)) {
    return ["A path must stay on the tenant. Give one that starts with a slash."];
  }
  if (/\{\{\s*(today|now|unique)\b/.test(text.replace(new RegExp(TEMPLATE, "g"), ""))) return [BAD_TEMPLATE];
  const formats = templatesIn(text).flatMap((template) => formatFaultIn(readExpression(template), false) ?? []);
  if (formats.length > 0) return formats;
  return placeholdersIn(text).flatMap((placeholder) => {
    const [root, ...rest] = placeholder.split(".");
    if ((root !== "labels" && root !== "texts") || entryOf(table, root, rest.join("."))) return [];
    return [unknownName(`name under ${root}:`, rest.join("."), namesIn(table, root))];
  });
}
