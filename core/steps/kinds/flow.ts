/** Steps that decide what runs, and when. */
import * as z from "zod";
import { ActionError } from "../../errors.ts";
import * as field from "../../fields.ts";
import { defineKind } from "../define.ts";
import { FINDING, milliseconds, stringName, values, variable } from "../keys.ts";

export const pause = defineKind({
  keys: { pause: milliseconds },
  opening: "passes",
  browser: (step, on) => on.page.pause(step.pause),
});

export const run = defineKind({
  keys: { run: field.identifier, params: values, save_as: variable.optional() },
  names: { run: "action" },
  saves: (step) => step.save_as ?? step.run,
  either: (step, on) => on.call(step.run, step.params),
});

/** A loop's items, from its rendered value. Undefined if that is no list. */
export function itemsIn(value: unknown): unknown[] | undefined {
  const items = typeof value === "string" ? field.splitList(value) : (value ?? []);
  return Array.isArray(items) ? items : undefined;
}

export const for_each = defineKind({
  keys: { for_each: z.union([z.string(), z.array(z.unknown())]), as: variable.default("item") },
  blocks: ["steps"],
  opening: "passes",
  loop: (step) => ({ name: step.as, items: step.for_each }),
  async either(step, on) {
    const items = itemsIn(on.value(step.for_each));
    if (!items) throw new ActionError(`for_each needs a list, and ${step.for_each} isn't one.`);
    for (const item of items) await on.block("steps", { [step.as]: item });
  },
});

const { optional: _optional, ...LOOKING } = FINDING;

export const branch = defineKind({
  keys: { if: stringName, ...LOOKING },
  blocks: ["steps", "else"],
  element: "if",
  opening: "anywhere",
  browser: async (_step, on) => on.block((await on.page.isShowing(on.target())) ? "steps" : "else"),
});
