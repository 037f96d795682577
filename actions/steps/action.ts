import { LIMITS } from "../../core/limits.ts";
import { flatten, type StepFile } from "../../core/steps.ts";
import { DESTRUCTIVE_DOCUMENTS } from "../../strings/intake.ts";
import { type Action, defineAction } from "../define.ts";
import { calledAction, type FindAction, type Half, hasWorkIn, selectorOf } from "./halves.ts";
import { paramsSchema } from "./params.ts";
import { runApiSteps, runBrowserSteps } from "./run.ts";

/** Makes a step file an action like any other. It inherits what matters from the actions that it runs or replaces. */
export function stepFileAction(id: string, file: StepFile, find: FindAction, replaced?: Action): Action {
  const steps = flatten(file.steps);
  const called = steps.flatMap((step) => (step.kind === "run" ? [calledAction(step.run, find)] : []));
  const deletes = steps.some((step) => step.kind === "graphql" && DESTRUCTIVE_DOCUMENTS.includes(step.graphql));
  const has = (half: Half): boolean => file.steps.some((step) => hasWorkIn(half, step, find));
  const first = steps.find((step) => !["for_each", "pause"].includes(step.kind) && hasWorkIn("browser", step, find));
  const firstCalled = first?.kind === "run" ? calledAction(first.run, find) : undefined;
  const firstSelector = first && ("frame" in first && first.frame ? first.frame[0] : selectorOf(first));
  return {
    ...defineAction({ id, description: file.description ?? id, category: file.category, params: {} }),
    params: paramsSchema(file.params),
    destructive: file.destructive || deletes || [replaced, ...called].some((action) => action?.destructive),
    needsPersona: called.some((action) => action.needsPersona),
    navigates: first?.kind === "goto" || firstCalled?.navigates === true,
    firstElement: firstCalled ? firstCalled.firstElement : firstSelector,
    timeoutMs: file.timeout_ms ?? Math.max(LIMITS.actionMs, ...called.map((action) => action.timeoutMs)),
    api: has("api") ? (context) => runApiSteps(file.steps, context, find) : undefined,
    browser: has("browser") ? (context) => runBrowserSteps(file.steps, context, find) : undefined,
  };
}
