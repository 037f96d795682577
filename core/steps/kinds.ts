import type { Kind, Written } from "./define.ts";
import { branch, for_each, pause, run } from "./kinds/flow.ts";
import { check, fill, press, select, upload } from "./kinds/forms.ts";
import { graphql } from "./kinds/graphql.ts";
import { click, double_click, drag, hover, scroll } from "./kinds/pointer.ts";
import { expect, goto, read, spotlight } from "./kinds/screen.ts";

/** The one list of the kinds of step. */
export const KINDS = {
  graphql,
  goto,
  fill,
  click,
  double_click,
  hover,
  press,
  select,
  check,
  upload,
  drag,
  scroll,
  expect,
  read,
  spotlight,
  pause,
  run,
  for_each,
  if: branch,
};

type Kinds = typeof KINDS;
type BlocksOf<Name extends keyof Kinds> = NonNullable<Kinds[Name]["blocks"]>[number];

/** A step as it is written, with the `kind` that a file leaves implicit. The tunnel carries this form. */
export type Step = {
  [Name in keyof Kinds]: { kind: Name } & Written<Kinds[Name]["keys"]> & { [Block in BlocksOf<Name>]?: Step[] };
}[keyof Kinds];

/** The definition that goes with a step. Give its functions that step alone. */
export function kindOf({ kind }: Pick<Step, "kind">): Kind {
  // The compiler can't follow a step to its own entry.
  return KINDS[kind] as object as Kind;
}
