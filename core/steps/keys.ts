/** Keys that several kinds of step share. */
import * as z from "zod";
import * as field from "../fields.ts";

export const stringName = field.text(
  z.string().regex(/^[\w-]+\.[\w-]+$/, "Give a name from your strings, as DOMAIN.NAME."),
);
export const variable = field.text(z.string().regex(/^[A-Za-z_]\w*$/, "Use letters, digits and underscores."));
export const values = z.record(z.string(), z.unknown()).optional();
export const milliseconds = field.number(z.number().int().min(0).max(600_000));
export const dialog = field.choice("accept", "dismiss").optional();

/** How any step finds its element. */
export const FINDING = {
  values,
  frame: field.oneOrMore(stringName).optional(),
  scroll_in: stringName.optional(),
  timeout_ms: milliseconds.optional(),
  optional: field.boolean().optional(),
};

export const FINDING_NAMES = { frame: "selectors", scroll_in: "selectors" } as const;

export type Finding = z.output<z.ZodObject<typeof FINDING>>;
