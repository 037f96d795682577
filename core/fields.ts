/** Schemas for values as people supply them: in YAML, a query string, a form or a command line. */
import * as z from "zod";
import { isData, own, parseJson } from "./data.ts";

/** JSON as typed on a phone, where the keyboard curls the quotes. Those inside a value are kept if they can be. */
export function parseTypedJson(text: string): unknown {
  const readings = [
    (): string => text,
    (): string => text.replace(/(?<=[{[,:]\s*)[“”„«»]|[“”„«»](?=\s*[}\],:])/g, '"'),
    (): string => text.replace(/[“”„]/g, '"'),
  ];
  for (const reading of readings) {
    const value = parseJson(reading());
    if (value !== undefined) return value;
  }
  return undefined;
}

/** Text, for which a bare number or `true` is as good: an id, or any YAML value. */
export function text(schema: z.ZodString = z.string()): z.ZodType<string> {
  return z.preprocess(
    (value) => (typeof value === "number" || typeof value === "boolean" ? `${value}` : value),
    schema,
  );
}

export function number(schema: z.ZodNumber = z.number()): z.ZodType<number> {
  const decimal = /^\s*[+-]?(\d+\.?\d*|\.\d+)\s*$/;
  return z.preprocess((value) => (typeof value === "string" && decimal.test(value) ? Number(value) : value), schema);
}

const BOOLEANS = { true: true, yes: true, on: true, 1: true, false: false, no: false, off: false, 0: false };

export function boolean(): z.ZodType<boolean> {
  const read = (value: unknown): unknown =>
    typeof value === "string" || typeof value === "number"
      ? (own(BOOLEANS, `${value}`.trim().toLowerCase()) ?? value)
      : value;
  return z.preprocess(read, z.boolean());
}

/** Reads text as a list: JSON, else a line an item, else items between commas. */
export function splitList(value: string): unknown {
  if (value.trimStart().startsWith("[")) return parseTypedJson(value) ?? value;
  const items = value.split(value.trim().includes("\n") ? "\n" : ",").map((item) => item.trim());
  return items.filter((item) => item !== "");
}

export function list<T>(schema: z.ZodArray<z.ZodType<T>>): z.ZodType<T[]> {
  return z.preprocess((value) => (typeof value === "string" ? splitList(value) : value), schema);
}

/** One value, or a list of them. Text is never split. */
export function oneOrMore<T>(item: z.ZodType<T>): z.ZodType<T[]> {
  const wrap = (value: unknown): unknown => (Array.isArray(value) || value === undefined ? value : [value]);
  return z.preprocess(wrap, z.array(item)).meta({ single: true });
}

/** Names and values, which may arrive as JSON text. */
export function object(): z.ZodType<Record<string, unknown>> {
  const read = (value: unknown): unknown => (typeof value === "string" ? (parseTypedJson(value) ?? value) : value);
  return z.preprocess(read, z.record(z.string(), z.unknown()));
}

/** One of a few lower-case words, in any case. */
export function choice<const Word extends string>(...words: [Word, ...Word[]]): z.ZodType<Word> {
  return z.preprocess((value) => (typeof value === "string" ? value.trim().toLowerCase() : value), z.enum(words));
}

export function foldKey(key: string): string {
  return key.trim().toLowerCase().replaceAll("-", "_");
}

/** Lets `KIND` and `double-click` stand for `kind` and `double_click`. A key given twice is left to be refused. */
export function foldKeys(value: unknown): unknown {
  if (!isData(value)) return value;
  const folded = new Map<string, unknown>();
  for (const [key, inner] of Object.entries(value)) {
    const name = foldKey(key);
    folded.set(name !== key && (Object.hasOwn(value, name) || folded.has(name)) ? key : name, inner);
  }
  return Object.fromEntries(folded);
}

/** A block of a YAML file, with fixed keys. A key with nothing after it counts as left out. */
export function section<Shape extends z.ZodRawShape>(shape: Shape): z.ZodType<z.output<z.ZodObject<Shape>>> {
  const read = (value: unknown): unknown => {
    const folded = foldKeys(value ?? {});
    if (!isData(folded)) return folded;
    return Object.fromEntries(Object.entries(folded).filter(([key, inner]) => inner !== null || !(key in shape)));
  };
  return z.preprocess(read, z.strictObject(shape));
}

/** The optional `version:` of a stored file. */
export const formatVersion = number(
  z
    .number()
    .refine((version) => version === 1, "This release reads format version 1. Upgrade guide to read this file."),
).optional();

/** Names an action, host, persona or key. It is safe in a URL and as a file name. */
export const identifier = text(
  z
    .string()
    .trim()
    // Not `regex`, which would publish a pattern that some editors can't read.
    .refine(
      (name) => /^[\p{L}\p{N}][\p{L}\p{N}_.-]{0,63}$/u.test(name),
      "Use up to 64 letters, digits, dots, dashes and underscores.",
    ),
);

export const pace = choice("instant", "natural");
export type Pace = z.infer<typeof pace>;

/** What `z.toJSONSchema` gives for input, with `oneOrMore` lists widened to allow their single form. */
export function jsonSchemaOf(schema: z.ZodType): Record<string, unknown> {
  return z.toJSONSchema(schema, {
    io: "input",
    unrepresentable: "any",
    override: ({ zodSchema, jsonSchema }) => {
      // Zod drops the default of a schema that preprocesses, but each of ours is valid input too.
      if (zodSchema instanceof z.ZodDefault) jsonSchema.default = zodSchema.def.defaultValue;
      if (!jsonSchema.single || !isData(jsonSchema.items)) return;
      jsonSchema.anyOf = [jsonSchema.items, { type: "array", items: jsonSchema.items }];
      for (const key of ["single", "type", "items"]) delete jsonSchema[key];
    },
  });
}
