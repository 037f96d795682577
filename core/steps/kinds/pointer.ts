/** Steps that a hand on the mouse would do. */
import * as field from "../../fields.ts";
import { defineKind } from "../define.ts";
import { FINDING, stringName } from "../keys.ts";

export const click = defineKind({
  keys: { click: stringName, button: field.choice("left", "middle", "right").optional(), ...FINDING },
  element: "click",
  browser: ({ button }, on) => on.page.click(on.target(), { button }),
});

export const double_click = defineKind({
  keys: { double_click: stringName, ...FINDING },
  element: "double_click",
  browser: (_step, on) => on.page.click(on.target(), { count: 2 }),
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
