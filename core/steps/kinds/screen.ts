/** Steps that open a screen, or look at it. */
import * as z from "zod";
import { reasonOf } from "../../errors.ts";
import * as field from "../../fields.ts";
import { templatesIn } from "../../template.ts";
import { defineKind } from "../define.ts";
import { FINDING, stringName, values, variable } from "../keys.ts";

const count = field.number(z.number().int().min(0)).optional();

export const goto = defineKind({
  keys: { goto: stringName, values, in_app: field.boolean().optional() },
  names: { goto: "paths" },
  opening: "navigates",
  browser: (step, on) => on.page.goto(on.path(step.goto), { inApp: step.in_app }),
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

/** Without the `u` flag, `\p{L}` would quietly mean other letters; with it, a harmless `\#` would be refused. */
function patternOf(source: string): RegExp {
  return new RegExp(source, /\\[pPu]\{/.test(source) ? "u" : "");
}

function patternFault(source: string): string | undefined {
  if (templatesIn(source).length > 0) return "A pattern can't hold a template. Put the value in the selector.";
  try {
    patternOf(source);
    return undefined;
  } catch (error) {
    const reason = reasonOf(error).split(": ").at(-1);
    return `Not a valid pattern (${reason}). Give a regular expression, such as 'REQ-\\d+'.`;
  }
}

export const read = defineKind({
  keys: {
    read: stringName,
    save_as: variable,
    match: field.text(z.string().min(1)).optional(),
    attribute: field.text(z.string().trim().min(1)).optional(),
    ...FINDING,
  },
  element: "read",
  names: { match: "pattern" },
  saves: (step) => step.save_as,
  check({ match }) {
    const message = match && patternFault(match);
    return message ? [{ path: ["match"], message }] : [];
  },
  browser: ({ match, attribute }, on) =>
    on.page.capture(on.target(), {
      attribute: attribute && on.text(attribute),
      match: match === undefined ? undefined : patternOf(match),
    }),
});

export const spotlight = defineKind({
  keys: { spotlight: stringName, caption: field.text().optional(), ...FINDING },
  element: "spotlight",
  browser: ({ caption }, on) => on.page.spotlight(on.target(), caption && on.text(caption)),
});
