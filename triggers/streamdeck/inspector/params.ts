/** Inputs for an action's params, built from its JSON Schema. */

import { type Data, own } from "../../../core/data.ts";
import { propertiesOf } from "../../../core/json-schema.ts";
import type { ParamValue } from "../settings.ts";
import { type Control, field, fill, plain } from "./dom.ts";

type Params = Record<string, ParamValue>;

interface Input {
  control: Control;
  hint?: string;
  /** Given text that isn't blank. What it can't convert stays text, for the gateway to read or refuse. */
  read(text: string): ParamValue;
}

function choices(options: string[], saved: string): HTMLSelectElement {
  const select = document.createElement("select");
  fill(select, [{ value: "", text: "Not set" }, ...plain(options)], saved);
  return select;
}

function box(tag: "input" | "textarea", saved: string): Control {
  return Object.assign(document.createElement(tag), { value: saved });
}

function lines(text: string): string[] {
  return text.split("\n").flatMap((line) => line.trim() || []);
}

function inputFor(schema: Data, saved: string): Input {
  const asText = (text: string): string => text;
  if (Array.isArray(schema.enum)) return { control: choices(schema.enum.map(String), saved), read: asText };
  switch (schema.type) {
    case "boolean":
      return { control: choices(["true", "false"], saved), read: (text) => text === "true" };
    case "number":
    case "integer":
      return {
        control: box("input", saved),
        hint: "A number",
        read: (text) => (Number.isFinite(+text) ? +text : text),
      };
    case "array":
      return { control: box("textarea", saved), hint: "One a line", read: lines };
    case "object":
      return { control: box("textarea", saved), hint: 'JSON, as {"name": "value"}', read: asText };
    default:
      return { control: box("input", saved), read: asText };
  }
}

/** One row for each param. `onChange` gets all the values, with the blank ones left out. */
export function paramRows(schema: Data, saved: Params, onChange: (params: Params) => void): HTMLElement[] {
  const params = propertiesOf(schema).map(({ name, schema: property, required }, index) => {
    const input = inputFor(property, [own(saved, name) ?? ""].flat().join("\n"));
    const hasDefault = property.default !== undefined;
    input.control.required = required && !hasDefault;
    const hints = [
      input.control.required && "Required",
      typeof property.description === "string" && property.description.replace(/\.$/, ""),
      input.hint,
      hasDefault && `Default: ${JSON.stringify(property.default)}`,
    ];
    return { name, ...input, row: field(`param-${index}`, name, input.control, hints.filter(Boolean).join(". ")).row };
  });
  const report = (): void => {
    const filled = params.filter(({ control }) => control.value.trim() !== "");
    onChange(Object.fromEntries(filled.map(({ name, control, read }) => [name, read(control.value)])));
  };
  for (const { control } of params) control.addEventListener("input", report);
  return params.map(({ row }) => row);
}
