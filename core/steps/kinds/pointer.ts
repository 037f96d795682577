/** Steps that a hand on the mouse would do. */
import * as field from "../../fields.ts";
import { defineKind } from "../define.ts";
import { dialog, FINDING, stringName } from "../keys.ts";

export const click = defineKind({
  keys: { click: stringName, button: field.choice("left", "middle", "right").optional(), dialog, ...FINDING },
  element: "click",
  browser: (step, on) => on.page.click(on.target(), { button: step.button, dialog: step.dialog }),
});

export const double_click = defineKind({
  keys: { double_click: stringName, dialog, ...FINDING },
  element: "double_click",
  browser: (step, on) => on.page.click(on.target(), { count: 2, dialog: step.dialog }),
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
