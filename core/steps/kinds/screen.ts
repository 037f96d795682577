/** Steps that open a screen, or look at it. */
import * as z from "zod";
import * as field from "../../fields.ts";
import { defineKind } from "../define.ts";
import { FINDING, stringName, values } from "../keys.ts";

const count = field.number(z.number().int().min(0)).optional();

export const goto = defineKind({
  keys: { goto: stringName, values },
  names: { goto: "paths" },
  opening: "navigates",
  browser: (step, on) => on.page.goto(on.path(step.goto)),
});

export const expect = defineKind({
  keys: {
    expect: stringName,
    text: field.text().optional(),
    visible: field.boolean().optional(),
    at_least: count,
    at_most: count,
    ...FINDING,
  },
  element: "expect",
  browser: (step, on) =>
    on.page.expect(on.target(), {
      text: step.text && on.text(step.text),
      atLeast: step.at_least,
      atMost: step.visible === false ? 0 : step.at_most,
    }),
});
