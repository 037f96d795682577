import { distance } from "fastest-levenshtein";
import * as z from "zod";
import { RequestError } from "./errors.ts";

export type Path = (string | number)[];

export interface Problem {
  path: Path;
  message: string;
}

/** Whether one name could be a slip for another: a few letters off, in another order, or a part of it. */
function isNear(typed: string, name: string): boolean {
  const letters = (text: string): string => [...text].sort().join("");
  const lastPart = (text: string): string => text.slice(text.lastIndexOf(".") + 1);
  const slips = Math.min(3, Math.max(1, Math.floor(lastPart(name).length / 3)));
  const isPart = (part: string, whole: string): boolean => part.length >= 3 && whole.includes(part);
  return (
    distance(typed, name) <= slips || letters(typed) === letters(name) || isPart(typed, name) || isPart(name, typed)
  );
}

/** Undefined if none is near. */
export function nearest(word: string, known: readonly string[]): string | undefined {
  const typed = word.slice(0, 100).toLowerCase();
  const cost = (name: string): number => distance(typed, name.toLowerCase()) / (name.includes(typed) ? 4 : 1);
  return known.filter((name) => isNear(typed, name.toLowerCase())).sort((a, b) => cost(a) - cost(b))[0];
}

/** `Unknown host "labb". Did you mean "lab"?` With nothing near, it lists the choices if they are few. */
export function unknownName(what: string, name: string, known: readonly string[]): string {
  const best = nearest(name, known);
  const unknown = `Unknown ${what} ${JSON.stringify(name.slice(0, 100))}.`;
  if (best) return `${unknown} Did you mean "${best}"?`;
  if (known.length === 0) return `${unknown} There are none.`;
  return known.length <= 24 ? `${unknown} The choices are ${known.join(", ")}.` : `${unknown} No name is close to it.`;
}

const TYPE_NAMES: Record<string, string> = {
  string: "text",
  number: "a number",
  int: "a whole number",
  boolean: "true or false",
  array: "a list",
  object: "a set of names and values",
  record: "a set of names and values",
};

/** Messages never quote a value: it may be a secret typed in the wrong place. */
function explain(issue: z.core.$ZodRawIssue): string | undefined {
  if (issue.code === "unrecognized_keys" && issue.inst instanceof z.ZodObject) {
    const known = Object.keys(issue.inst.shape);
    return issue.keys.map((key) => unknownName("key", key, known)).join("\n");
  }
  if (issue.code === "invalid_type") {
    const expected = TYPE_NAMES[issue.expected] ?? issue.expected;
    if (issue.input === undefined) return `Required: give ${expected}.`;
    return issue.input === null ? `Empty: give ${expected}.` : `Must be ${expected}.`;
  }
  if (issue.code === "invalid_value") return `Must be one of: ${issue.values.join(", ")}.`;
  if (issue.code === "too_small" && issue.minimum === 1 && issue.origin !== "number") return "Must not be empty.";
  return undefined;
}

function problemsOf(issue: z.core.$ZodIssue): Problem[] {
  const path = issue.path.map((key) => (typeof key === "number" ? key : String(key)));
  if (issue.code === "invalid_key") return issue.issues.map(({ message }) => ({ path, message }));
  if (issue.code !== "unrecognized_keys") return [{ path, message: issue.message }];
  const messages = issue.message.split("\n");
  return issue.keys.map((key, index) => ({ path: [...path, key], message: messages[index] ?? issue.message }));
}

export type Validated<T> = { ok: true; value: T } | { ok: false; problems: Problem[] };

export function validate<T>(schema: z.ZodType<T>, input: unknown): Validated<T> {
  const parsed = schema.safeParse(input, { error: explain });
  return parsed.success
    ? { ok: true, value: parsed.data }
    : { ok: false, problems: parsed.error.issues.flatMap(problemsOf) };
}

export function describeProblem({ path, message }: Problem): string {
  return path.length > 0 ? `${path.join(".")}: ${message}` : message;
}

/** Validates what a caller sent, found at `at` in the request; the error names each field at fault. */
export function parseInput<T>(schema: z.ZodType<T>, input: unknown, at: Path = []): T {
  const checked = validate(schema, input);
  if (checked.ok) return checked.value;
  const problems = checked.problems.slice(0, 10).map(({ path, message }) => ({ path: [...at, ...path], message }));
  throw new RequestError(problems.map(describeProblem).join(" "), {
    fields: problems.map(({ path }) => path.join(".")),
  });
}
