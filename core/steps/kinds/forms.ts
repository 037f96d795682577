/** Steps that put something into a form. */
import * as z from "zod";
import * as field from "../../fields.ts";
import { parseInput } from "../../validate.ts";
import { defineKind } from "../define.ts";
import { FINDING, stringName } from "../keys.ts";

export const fill = defineKind({
  keys: { fill: stringName, with: field.text(), ...FINDING },
  element: "fill",
  browser: (step, on) => on.page.fill(on.target(), on.text(step.with)),
});

export const press = defineKind({
  keys: { press: field.text(z.string().min(1)), in: stringName.optional(), ...FINDING },
  element: "in",
  browser: (step, on) => on.page.press(on.text(step.press), step.in ? on.target() : undefined),
});

export const select = defineKind({
  keys: { select: stringName, with: field.text(), ...FINDING },
  element: "select",
  browser: (step, on) => on.page.select(on.target(), on.text(step.with)),
});

/** A param that was left out leaves the box unticked. */
const CHECKED = z.optional(field.boolean()).transform(Boolean);

export const check = defineKind({
  keys: { check: stringName, checked: z.union([field.boolean(), z.string().includes("{{")]).optional(), ...FINDING },
  element: "check",
  browser: ({ checked = true }, on) => on.page.check(on.target(), parseInput(CHECKED, on.value(checked), ["checked"])),
});
