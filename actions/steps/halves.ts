import { ConfigError } from "../../core/errors.ts";
import type { Step } from "../../core/steps.ts";
import type { Action } from "../define.ts";

export type FindAction = (id: string) => Action | undefined;
export type Half = "api" | "browser";

export function calledAction(id: string, find: FindAction): Action {
  const action = find(id);
  if (!action) throw new ConfigError(`A step runs "${id}", which is no action. \`guide check\` shows where.`);
  return action;
}

/** Whether a step has work to do in the Worker (`api`), or in the agent (`browser`). */
export function hasWorkIn(half: Half, step: Step, find: FindAction): boolean {
  if (step.kind === "for_each") return step.steps.some((inner) => hasWorkIn(half, inner, find));
  if (step.kind === "run") return calledAction(step.run, find)[half] !== undefined;
  return half === (step.kind === "graphql" ? "api" : "browser");
}

/** The selector that a step acts on, if it has one. */
export function selectorOf(step: Step): string | undefined {
  switch (step.kind) {
    case "fill":
      return step.fill;
    case "click":
      return step.click;
    case "double_click":
      return step.double_click;
    case "hover":
      return step.hover;
    case "press":
      return step.in;
    case "select":
      return step.select;
    case "check":
      return step.check;
    case "scroll":
      return step.scroll;
    case "expect":
      return step.expect;
    default:
      return undefined;
  }
}
