import { LIMITS } from "../../core/limits.ts";
import { kindOf, type Step } from "../../core/steps/kinds.ts";
import { calledId, findingOf, flatten, namedBy, selectorOf } from "../../core/steps/outline.ts";
import type { StepFile } from "../../core/steps.ts";
import { DESTRUCTIVE_DOCUMENTS } from "../../strings/intake.ts";
import { type Action, defineAction } from "../define.ts";
import { calledAction, type FindAction, type Half, hasWorkIn } from "./halves.ts";
import { paramsSchema } from "./params.ts";
import { runApiSteps, runBrowserSteps } from "./run.ts";

/** What the first browser step asks of the tab. */
function openingOf(steps: Step[], find: FindAction): Pick<Action, "navigates" | "firstElement"> {
  const [first, ...rest] = steps.filter(
    (step) => kindOf(step).opening !== "passes" && hasWorkIn("browser", step, find),
  );
  if (!first) return { navigates: false };
  // It needs a screen to look at, but not its own element.
  if (findingOf(first).optional) return { ...openingOf(rest, find), navigates: false };
  const called = calledId(first);
  if (called !== undefined) {
    const { navigates, firstElement } = calledAction(called, find);
    return { navigates, firstElement };
  }
  const { opening } = kindOf(first);
  if (opening) return { navigates: opening === "navigates" };
  const { frame, scroll_in } = findingOf(first);
  return { navigates: false, firstElement: frame?.[0] ?? scroll_in ?? selectorOf(first) };
}

/** Makes a step file an action like any other. It inherits what matters from the actions that it runs or replaces. */
export function stepFileAction(id: string, file: StepFile, find: FindAction, replaced?: Action): Action {
  const steps = flatten(file.steps);
  const called = steps.flatMap((step) => calledId(step) ?? []).map((each) => calledAction(each, find));
  const documents = steps.flatMap((step) => namedBy(step, "graphql"));
  const deletes = documents.some(({ name }) => DESTRUCTIVE_DOCUMENTS.includes(name));
  const has = (half: Half): boolean => file.steps.some((step) => hasWorkIn(half, step, find));
  return {
    ...defineAction({ id, description: file.description ?? id, category: file.category, params: {} }),
    ...openingOf(steps, find),
    params: paramsSchema(file.params),
    destructive: file.destructive || deletes || [replaced, ...called].some((action) => action?.destructive),
    documents: [...documents.map(({ name }) => name), ...called.flatMap((action) => action.documents)],
    needsPersona: called.some((action) => action.needsPersona),
    timeoutMs: file.timeout_ms ?? Math.max(LIMITS.actionMs, ...called.map((action) => action.timeoutMs)),
    api: has("api") ? (context) => runApiSteps(file.steps, context, find) : undefined,
    browser: has("browser") ? (context) => runBrowserSteps(file.steps, context, find) : undefined,
  };
}
