/** Form fields from an action's JSON Schema. The gateway reads yes or no, and JSON, from the text as typed. */
import { element, titleOf } from "./dom.ts";
import type { Action } from "./listings.ts";

interface Schema {
  type?: string;
  description?: string;
  default?: unknown;
  enum?: unknown[];
  items?: Schema;
  minimum?: number;
  maximum?: number;
  properties?: Record<string, Schema>;
  required?: string[];
}

type Control = HTMLInputElement | HTMLSelectElement | HTMLTextAreaElement;

export interface Field {
  name: string;
  row: HTMLElement;
  control: Control;
  /** Undefined when left empty, so that the action's own default applies. */
  value(): unknown;
}

export const AS_TYPED = { autocapitalize: "off", autocorrect: "off", autocomplete: "off", spellcheck: "false" };

function controlFor({ type, enum: options, minimum, maximum }: Schema): Control {
  if (options || type === "boolean") {
    const choices = options?.map((option) => new Option(String(option), String(option)));
    const yesOrNo = [new Option("Yes", "true"), new Option("No", "false")];
    return element("select", {}, new Option("Choose…", ""), ...(choices ?? yesOrNo));
  }
  if (type === "number" || type === "integer") {
    const step = type === "integer" ? "1" : "any";
    return element("input", { type: "number", step, min: minimum?.toString(), max: maximum?.toString() });
  }
  if (type === "array" || type === "object") return element("textarea", { ...AS_TYPED, rows: "3" });
  return element("input", { ...AS_TYPED, type: "text" });
}

function hintFor({ type, description, items, default: fallback }: Schema): string {
  const sentences = [
    description,
    type === "array" && `One on each line${items?.enum ? `, from: ${items.enum.join(", ")}` : ""}`,
    type === "object" && 'As JSON: {"name": "value"}',
    fallback !== undefined && `If left empty: ${fallback}`,
  ];
  return sentences.flatMap((sentence) => (sentence ? sentence.replace(/[.?!]?$/, (end) => end || ".") : [])).join(" ");
}

function fieldFor(name: string, schema: Schema, isRequired: boolean): Field {
  const id = `param-${name}`;
  const control = Object.assign(controlFor(schema), { id, required: isRequired });
  control.setAttribute("aria-describedby", `${id}-hint`);
  const label = element("label", { for: id }, titleOf(name), !isRequired && element("small", {}, " (optional)"));
  const row = element("div", {}, label, control, element("p", { id: `${id}-hint`, class: "hint" }, hintFor(schema)));
  const value = (): unknown => {
    if (control.value === "") return undefined;
    if (control.type === "number") return Number(control.value);
    // Sent as text, a single line would be split at its commas.
    if (schema.type === "array") return control.value.split("\n").flatMap((line) => line.trim() || []);
    return control.value;
  };
  return { name, row, control, value };
}

export function needsForm(action: Action): boolean {
  const { required = [] }: Schema = action.params;
  return required.length > 0;
}

/** The required ones come first. */
export function fieldsOf(action: Action): Field[] {
  const { properties = {}, required = [] }: Schema = action.params;
  const fields = Object.entries(properties).map(([name, schema]) => fieldFor(name, schema, required.includes(name)));
  return fields.sort((a, b) => Number(b.control.required) - Number(a.control.required));
}
