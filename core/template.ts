/** `{{ name.path }}` templates. They insert values and run no code; what they insert is never read as a template. */
import { type Data, dig, isData, mapValues } from "./data.ts";
import { ActionError } from "./errors.ts";

const REFERENCE = /\{\{\s*([A-Za-z_][\w-]*(?:\.[\w-]+)*)\s*\}\}/g;
const WHOLE = new RegExp(`^${REFERENCE.source}$`);

export function references(template: string): string[] {
  return Array.from(template.matchAll(REFERENCE), (match) => match[1] ?? "");
}

export function isMalformed(template: string): boolean {
  return template.replace(REFERENCE, "").includes("{{");
}

/** A param that was left out is undefined; any other missing value is an error. */
export function lookUp(scope: Data, reference: string): unknown {
  const value = dig(scope, reference);
  if ((value === undefined || value === null) && !reference.startsWith("params.")) {
    throw new ActionError(`{{ ${reference} }} has no value. Check that the step or query before it returns one.`);
  }
  return value;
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
  return template.replace(REFERENCE, (whole, reference: string) => asText(lookUp(scope, reference), whole));
}

/** Renders every text inside `value`. Text that is a single reference keeps the type of what it names. */
export function render(value: unknown, scope: Data): unknown {
  if (Array.isArray(value)) return value.map((item) => render(item, scope));
  if (isData(value)) return renderAll(value, scope);
  if (typeof value !== "string") return value;
  const reference = WHOLE.exec(value)?.[1];
  return reference ? lookUp(scope, reference) : renderText(value, scope);
}

export function renderAll(values: Data | undefined, scope: Data): Data {
  return mapValues(values ?? {}, (value) => render(value, scope));
}
