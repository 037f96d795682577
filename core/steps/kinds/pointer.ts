/** Steps that a hand on the mouse would do. */
import * as z from "zod";
import * as field from "../../fields.ts";
import { defineKind } from "../define.ts";
import { dialog, FINDING, stringName } from "../keys.ts";

/** Pixels from the element's top left corner, for where its middle is the wrong place. */
const at = field.section({ x: field.number(z.number().min(0)), y: field.number(z.number().min(0)) }).optional();

export const click = defineKind({
  keys: { click: stringName, button: field.choice("left", "middle", "right").optional(), at, dialog, ...FINDING },
  element: "click",
  browser: (step, on) => on.page.click(on.target(), { button: step.button, at: step.at, dialog: step.dialog }),
});

export const double_click = defineKind({
  keys: { double_click: stringName, at, dialog, ...FINDING },
  element: "double_click",
  browser: (step, on) => on.page.click(on.target(), { count: 2, at: step.at, dialog: step.dialog }),
});

export const hover = defineKind({
  keys: { hover: stringName, ...FINDING },
  element: "hover",
  browser: (_step, on) => on.page.hover(on.target()),
});

export const scroll = defineKind({
  keys: { scroll: stringName, ...FINDING },
  element: "scroll",
  browser: (_step, on) => on.page.scroll(on.target()),
});

export const drag = defineKind({
  keys: { drag: stringName, to: stringName, ...FINDING },
  element: "drag",
  names: { to: "selectors" },
  browser: ({ to }, on) => on.page.drag(on.target(), on.target(to)),
});
