import * as z from "zod";
import { type Data, mapValues } from "../../core/data.ts";
import * as field from "../../core/fields.ts";
import type { ParamDeclaration } from "../../core/steps.ts";

export function paramType({ type, options }: ParamDeclaration): z.ZodType {
  const text = options ? field.text().pipe(z.enum(options)).meta({ enum: options }) : field.text();
  switch (type) {
    case "string":
      return text;
    case "number":
      return field.number();
    case "integer":
      return field.number(z.number().int());
    case "boolean":
      return field.boolean();
    case "list":
      return field.list(z.array(text).max(200));
  }
}

/** A param is required unless it has a default or says `required: false`. */
export function paramsSchema(declarations: Record<string, ParamDeclaration>): z.ZodType<Data> {
  const shape = mapValues(declarations, (declaration) => {
    const type = paramType(declaration);
    const fallback = declaration.default === undefined ? undefined : type.safeParse(declaration.default).data;
    const filled =
      fallback !== undefined ? type.default(fallback) : declaration.required === false ? type.optional() : type;
    return filled.meta({ description: declaration.description });
  });
  return z.strictObject(shape);
}
