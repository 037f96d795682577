import { ConfigError } from "../../core/errors.ts";
import { kindOf, type Step } from "../../core/steps/kinds.ts";
import { blocksOf, calledId } from "../../core/steps/outline.ts";
import type { Half } from "../../core/steps/stage.ts";
import type { Action } from "../define.ts";

export { selectorOf } from "../../core/steps/outline.ts";
export type { Half };
export type FindAction = (id: string) => Action | undefined;

export function calledAction(id: string, find: FindAction): Action {
  const action = find(id);
  if (!action) throw new ConfigError(`A step runs "${id}", which is no action. \`guide check\` shows where.`);
  return action;
}

/** Whether a step has work to do in the Worker (`api`), or in the agent (`browser`). */
export function hasWorkIn(half: Half, step: Step, find: FindAction): boolean {
  const called = calledId(step);
  if (called !== undefined) return calledAction(called, find)[half] !== undefined;
  const inner = blocksOf(step).flatMap(([, steps]) => steps);
  return kindOf(step)[half] !== undefined || inner.some((each) => hasWorkIn(half, each, find));
}
