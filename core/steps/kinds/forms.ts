/** Steps that put something into a form. */
import * as z from "zod";
import * as field from "../../fields.ts";
import { parseInput } from "../../validate.ts";
import { defineKind } from "../define.ts";
import { dialog, FINDING, stringName } from "../keys.ts";

export const fill = defineKind({
  keys: { fill: stringName, with: field.text(), ...FINDING },
  element: "fill",
  browser: (step, on) => on.page.fill(on.target(), on.text(step.with)),
});

export const press = defineKind({
  keys: { press: field.text(z.string().min(1)), in: stringName.optional(), dialog, ...FINDING },
  element: "in",
  check: (step) =>
    (["optional", "scroll_in"] as const)
      .filter((key) => step[key] && !step.in)
      .map((key) => ({ path: [key], message: "This is about an element. Name one with in:." })),
  browser: (step, on) => on.page.press(on.text(step.press), step.in ? on.target() : undefined, { dialog: step.dialog }),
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

export const upload = defineKind({
  keys: { upload: stringName, file: field.oneOrMore(field.text(z.string().trim().min(1))), ...FINDING },
  element: "upload",
  names: { file: "files" },
  browser: ({ file }, on) => on.page.upload(on.target(), on.files(file)),
});
