/** hosts.yaml and personas.yaml: a map or a list of records, with or without a wrapper, under a variable's records. */
import type * as z from "zod";
import { type Data, isData, parseJson } from "../core/data.ts";
import { type Environment, readSetting, variableFor } from "../core/env.ts";
import { ConfigError } from "../core/errors.ts";
import * as field from "../core/fields.ts";
import { type Path, unknownName } from "../core/validate.ts";
import type { Problems, Source } from "./source.ts";

/** A record, and where it was written. */
export interface Located<T> {
  record: T;
  source: Source;
  at: Path;
}

/** True of a wrapper, however its name is spelt, and of no single record. */
function holdsRecords(value: unknown): boolean {
  const inner = isData(value) ? Object.values(value) : [];
  return Array.isArray(value) || (inner.length > 0 && inner.every((each) => isData(each) && !("secret" in each)));
}

function unwrapped(source: Source, wrapper: string, problems: Problems): [unknown, Path] {
  if (!isData(source.value)) return [source.value, []];
  const entries = Object.entries(source.value).filter(([key, value]) => {
    const isVersion = field.foldKey(key) === "version" && !isData(value);
    if (isVersion) problems.parse(field.formatVersion, source, value, [key]);
    return !isVersion;
  });
  const wrapped = entries.find(([key]) => field.foldKey(key) === wrapper);
  const strays = entries.filter(([key, value]) => (wrapped ? key !== wrapped[0] : holdsRecords(value)));
  for (const [key] of strays) problems.add(source, { path: [key], message: unknownName("key", key, [wrapper]) });
  if (!wrapped && strays.length > 0) return [null, []];
  return wrapped ? [wrapped[1], [wrapped[0]]] : [Object.fromEntries(entries), []];
}

function recordsIn(source: Source, wrapper: string, problems: Problems): Map<string, Located<Data>> {
  const [value, path] = unwrapped(source, wrapper, problems);
  const records = new Map<string, Located<Data>>();
  if (value === null) return records;
  if (typeof value !== "object") problems.add(source, { path, message: `Give ${wrapper} by id, or as a list.` });
  for (const [key, written] of typeof value === "object" ? Object.entries(value) : []) {
    const at = [...path, key];
    const record = field.foldKeys(written ?? {});
    if (!isData(record)) {
      problems.add(source, { path: at, message: "Give this one's settings below it, indented." });
      continue;
    }
    const id = problems.parse(field.identifier, source, Array.isArray(value) ? (record.id ?? null) : key, [
      ...at,
      "id",
    ]);
    if (id === undefined) continue;
    if (records.has(id)) problems.add(source, { path: at, message: `"${id}" is given twice. Keep one.` });
    if (String(record.id ?? id).trim() !== id)
      problems.add(source, { path: [...at, "id"], message: `Must be "${id}".` });
    records.set(id, { record, source, at });
  }
  return records;
}

function variableSource(env: Environment, setting: string): Source | undefined {
  const text = readSetting(env, setting);
  if (text === undefined) return undefined;
  const value = parseJson(text);
  if (!Array.isArray(value))
    throw new ConfigError(`${variableFor(setting)} must be a JSON array of records with "id".`);
  return { value, locate: () => variableFor(setting) };
}

/** `port` and `cdp_port` are one setting, so an override of either replaces both. */
function overlay(base: Data, over: Data): Data {
  const { port: _port, cdp_port: _cdpPort, ...portless } = base;
  return { ...("port" in over || "cdp_port" in over ? portless : base), ...over };
}

export interface RecordFormat<T> {
  wrapper: string;
  setting: string;
  schema: z.ZodType<T>;
}

export function loadRecords<T>(
  { wrapper, setting, schema }: RecordFormat<T>,
  file: Source | undefined,
  env: Environment,
  problems: Problems,
): Record<string, Located<T>> {
  const merged = new Map<string, Located<Data>>();
  for (const source of [file, variableSource(env, setting)]) {
    for (const [id, found] of source ? recordsIn(source, wrapper, problems) : []) {
      merged.set(id, { ...found, record: overlay(merged.get(id)?.record ?? {}, found.record) });
    }
  }
  const loaded: Record<string, Located<T>> = {};
  for (const [id, { record, source, at }] of merged) {
    const parsed = problems.parse(schema, source, record, at);
    if (parsed) loaded[id] = { record: parsed, source, at };
  }
  return loaded;
}
