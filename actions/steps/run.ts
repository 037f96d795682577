/** Runs a step file's steps: the Worker's share first, then the agent's. Each half passes over the other's steps. */
import * as z from "zod";
import { type Data, isData, own } from "../../core/data.ts";
import { ActionError, isGuideError } from "../../core/errors.ts";
import * as field from "../../core/fields.ts";
import type { Step } from "../../core/steps.ts";
import { render, renderAll, renderText } from "../../core/template.ts";
import { parseInput } from "../../core/validate.ts";
import type { ApiContext, BrowserContext } from "../define.ts";
import type { Target } from "../page.ts";
import { calledAction, type FindAction, type Half, hasWorkIn, selectorOf } from "./halves.ts";

/** Returns what the step has to save, if anything. */
type Perform = (step: Step, scope: Data) => Promise<Data | undefined>;

/** The name under which a step's result is saved, for later steps and in the run's result. */
export function savedName(step: Step): string | undefined {
  if (step.kind === "run") return step.save_as ?? step.run;
  return step.kind === "graphql" ? step.save_as : undefined;
}

function walker(half: Half, find: FindAction, perform: Perform): (steps: Step[], scope: Data) => Promise<Data> {
  const walk = async (steps: Step[], outer: Data, prefix = ""): Promise<Data> => {
    let saved: Data = {};
    for (const [index, step] of steps.entries()) {
      if (!hasWorkIn(half, step, find)) continue;
      const scope = { ...outer, ...saved };
      const number = `${prefix}${index + 1}`;
      try {
        if (step.kind === "for_each") {
          for (const item of listOf(step.for_each, scope))
            await walk(step.steps, { ...scope, [step.as]: item }, `${number}.`);
          continue;
        }
        const result = await perform(step, scope);
        const name = savedName(step);
        if (name && result) saved = { ...saved, [name]: result };
      } catch (error) {
        throw isGuideError(error) ? error.with({ step_number: number }) : error;
      }
    }
    return saved;
  };
  return walk;
}

function listOf(source: string | unknown[], scope: Data): unknown[] {
  const value = render(source, scope) ?? [];
  const items = typeof value === "string" ? field.splitList(value) : value;
  if (!Array.isArray(items)) throw new ActionError(`for_each needs a list, and ${source} isn't one.`);
  return items;
}

function startingScope({ params, strings }: ApiContext | BrowserContext): Data {
  return { params, texts: strings.table.texts, labels: strings.table.labels };
}

function paramsFor(step: Step & { kind: "run" }, scope: Data, find: FindAction): Data {
  return parseInput(calledAction(step.run, find).params, renderAll(step.params, scope), [step.run, "params"]);
}

export function runApiSteps(steps: Step[], context: ApiContext, find: FindAction): Promise<Data> {
  const perform: Perform = async (step, scope) => {
    if (step.kind === "run")
      return calledAction(step.run, find).api?.({ ...context, params: paramsFor(step, scope, find) });
    if (step.kind !== "graphql") return undefined;
    return context.raindrop.request(context.strings.graphql(step.graphql), renderAll(step.variables, scope));
  };
  return walker("api", find, perform)(steps, startingScope(context));
}

export function runBrowserSteps(steps: Step[], context: BrowserContext, find: FindAction): Promise<Data> {
  const perform: Perform = async (step, scope) => {
    if (step.kind !== "run") return void (await onPage(step, scope, context));
    const action = calledAction(step.run, find);
    const fromApi = action.api && own(context.input, savedName(step) ?? "");
    const input = isData(fromApi) ? fromApi : {};
    return { ...input, ...(await action.browser?.({ ...context, input, params: paramsFor(step, scope, find) })) };
  };
  return walker("browser", find, perform)(steps, { ...context.input, ...startingScope(context) });
}

function onPage(step: Step, scope: Data, { page, strings }: BrowserContext): Promise<void> | undefined {
  const values = { ...scope, ...("values" in step ? renderAll(step.values, scope) : {}) };
  const target = (): Target => ({
    ...strings.selector(selectorOf(step) ?? "", values),
    frames: "frame" in step ? step.frame?.map((name) => strings.selector(name, values)) : undefined,
    timeoutMs: "timeout_ms" in step ? step.timeout_ms : undefined,
  });
  switch (step.kind) {
    case "goto":
      return page.goto(strings.path(step.goto, values));
    case "fill":
      return page.fill(target(), renderText(step.with, scope));
    case "click":
      return page.click(target(), { button: step.button });
    case "double_click":
      return page.click(target(), { count: 2 });
    case "hover":
      return page.hover(target());
    case "press":
      return page.press(renderText(step.press, scope), step.in ? target() : undefined);
    case "select":
      return page.select(target(), renderText(step.with, scope));
    case "check":
      return page.check(target(), parseInput(CHECKED, render(step.checked ?? true, scope), ["checked"]));
    case "scroll":
      return page.scroll(target());
    case "expect":
      return page.expect(target(), {
        text: step.text && renderText(step.text, scope),
        atLeast: step.at_least,
        atMost: step.visible === false ? 0 : step.at_most,
      });
    case "pause":
      return page.pause(step.pause);
    default:
      return undefined;
  }
}

/** A param that was left out leaves the box unticked. */
const CHECKED = z.optional(field.boolean()).transform(Boolean);
