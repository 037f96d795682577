/**
 * `{{ name.path }}` templates, and for dates `{{ today + 14 | date: "MM/DD/YYYY" }}`. They insert values and run no
 * code; what they insert is never read as a template.
 */
import { type Data, dig, isData, mapValues } from "./data.ts";
import { formatDate, formatFault } from "./date-format.ts";
import { addDays, readDate, toIso } from "./dates.ts";
import { ActionError } from "./errors.ts";
import { zoneOf } from "./run-values.ts";

const NAME = /[A-Za-z_][\w-]*(?:\.[\w-]+)*/.source;
const DAYS = `(?:\\d{1,5}|${NAME})`;
const FORMAT = /(?:"[^"{}]*"|'[^'{}]*')/.source;
const SUM = `(?:today|now)(?:\\s*\\+|\\s+-|-(?=\\s))\\s*${DAYS}`;

/** One template. It captures nothing, so that it can be a part of other patterns. */
export const TEMPLATE = `\\{\\{\\s*(?:${SUM}|${NAME})\\s*(?:\\|\\s*date\\s*:\\s*${FORMAT}\\s*)?\\}\\}`;

const EVERY = new RegExp(TEMPLATE, "g");
const WHOLE = new RegExp(`^${TEMPLATE}$`);

export interface Expression {
  /** What it names, as a dotted path. */
  reference: string;
  /** Days to add or take away: digits, or a reference. */
  shift?: { sign: 1 | -1; days: string };
  format?: string;
}

/** Reads one template, or a bare `{name}`. `today-1` is a sum, unless `isDefined` says that it is someone's name. */
export function readExpression(template: string, isDefined: (name: string) => boolean = () => false): Expression {
  const [, body = "", quoted] = /^\{+\s*([^|}]*?)\s*(?:\|[^:]*:\s*(.*?)\s*)?\}+$/s.exec(template) ?? [];
  const format = quoted?.slice(1, -1);
  const [, reference, sign, days] = /^(today|now)\s*(\+|-(?=\s|\d+$)|(?<=\s)-)\s*(.+)$/s.exec(body) ?? [];
  if (!reference || !days || isDefined(body)) return { reference: body, format };
  return { reference, shift: { sign: sign === "-" ? -1 : 1, days }, format };
}

/** The templates in every text inside `value`, as they are written. */
export function templatesIn(value: unknown): string[] {
  if (typeof value === "object" && value !== null) return Object.values(value).flatMap(templatesIn);
  return typeof value === "string" ? (value.match(EVERY) ?? []) : [];
}

export function referencesIn({ reference, shift }: Expression): string[] {
  return shift && !/^\d/.test(shift.days) ? [reference, shift.days] : [reference];
}

export function references(template: string): string[] {
  return templatesIn(template).flatMap((each) => referencesIn(readExpression(each)));
}

export function rootOf(reference: string): string {
  return reference.split(".", 1)[0] ?? "";
}

export function isMalformed(template: string): boolean {
  return template.replace(EVERY, "").includes("{{");
}

/** A param that was left out is undefined; any other missing value is an error. */
export function lookUp(scope: Data, reference: string): unknown {
  const value = dig(scope, reference);
  if ((value === undefined || value === null) && !reference.startsWith("params.")) {
    const fix = "Check that the step or query before it returns one, and was not skipped.";
    throw new ActionError(`{{ ${reference} }} has no value. ${fix}`);
  }
  return value;
}

function daysIn({ shift }: Expression, scope: Data): number {
  if (!shift) return 0;
  const days = /^\d/.test(shift.days) ? shift.days : String(lookUp(scope, shift.days));
  if (/^-?\d{1,5}$/.test(days)) return shift.sign * Number(days);
  throw new ActionError(`${shift.days} is added to a date, so it must be a whole number of days.`);
}

/** The value of one template, or of a bare `{name}`. */
export function evaluate(template: string, scope: Data): unknown {
  const expression = readExpression(template, (name) => Object.hasOwn(scope, name));
  const { reference, shift, format } = expression;
  const value = lookUp(scope, reference);
  if ((!shift && format === undefined) || value === undefined) return value;
  const zone = zoneOf(scope);
  const read = typeof value === "string" ? readDate(value, zone) : undefined;
  if (!read) throw new ActionError(`${template} needs a date written as 2030-12-31, and ${reference} isn't one.`);
  const date = addDays(read, daysIn(expression, scope));
  if (format === undefined) return toIso(date, zone);
  const fault = formatFault(format, date.hasTime);
  if (fault) throw new ActionError(`${template}: ${fault}`);
  return formatDate(date.wall, format);
}

export function asText(value: unknown, reference: string): string {
  if (Array.isArray(value)) return value.map((item) => asText(item, reference)).join(", ");
  if (isData(value)) {
    throw new ActionError(
      `${reference} is a record, not text. Name one of its fields: ${Object.keys(value).join(", ")}.`,
    );
  }
  return String(value ?? "");
}

export function renderText(template: string, scope: Data): string {
  return template.replace(EVERY, (whole) => asText(evaluate(whole, scope), whole));
}

/** Renders every text inside `value`. Text that is a single template keeps the type of what it names. */
export function render(value: unknown, scope: Data): unknown {
  if (Array.isArray(value)) return value.map((item) => render(item, scope));
  if (isData(value)) return renderAll(value, scope);
  if (typeof value !== "string") return value;
  return WHOLE.test(value) ? evaluate(value, scope) : renderText(value, scope);
}

export function renderAll(values: Data | undefined, scope: Data): Data {
  return mapValues(values ?? {}, (value) => render(value, scope));
}

/** What is wrong with a template's format, as far as that can be told before a run. */
export function formatFaultIn({ reference, format }: Expression, isRunValue: boolean): string | undefined {
  if (format === undefined) return undefined;
  if (isRunValue && reference === "unique") return "unique is no date, so it takes no format.";
  return formatFault(format, !isRunValue || reference !== "today");
}

export const BAD_TEMPLATE =
  'Bad template. Name a value, as in {{ params.id }}, or a date, as in {{ today + 14 | date: "MM/DD/YYYY" }}.';
