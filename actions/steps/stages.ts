/** Gives one step what its definition works with: its templates resolved, and the means of its half. */
import { type Data, isData, own } from "../../core/data.ts";
import { ActionError } from "../../core/errors.ts";
import { fileFault, fileNamesIn } from "../../core/files.ts";
import type { Step } from "../../core/steps/kinds.ts";
import { findingOf, savedName, selectorOf } from "../../core/steps/outline.ts";
import type { ApiStage, PageStage, Stage } from "../../core/steps/stage.ts";
import { render, renderAll, renderText } from "../../core/template.ts";
import { parseInput } from "../../core/validate.ts";
import type { Selector } from "../../strings/index.ts";
import type { ApiContext, BrowserContext } from "../define.ts";
import type { Target } from "../page.ts";
import { calledAction, type FindAction } from "./halves.ts";

/** A step at its turn. */
export interface Setting {
  step: Step;
  /** All that its templates may name. */
  scope: Data;
  find: FindAction;
  block: Stage["block"];
}

function common({ scope, block }: Setting): Omit<Stage, "call"> {
  return { text: (template) => renderText(template, scope), value: (written) => render(written, scope), block };
}

function paramsFor(id: string, written: Data | undefined, { scope, find }: Setting): Data {
  return parseInput(calledAction(id, find).params, renderAll(written, scope), [id, "params"]);
}

export function apiStage(setting: Setting, context: ApiContext): ApiStage {
  const { scope, find } = setting;
  return {
    ...common(setting),
    call: async (id, params) => calledAction(id, find).api?.({ ...context, params: paramsFor(id, params, setting) }),
    request: (name, variables) => context.raindrop.request(context.strings.graphql(name), renderAll(variables, scope)),
  };
}

export function pageStage(setting: Setting, context: BrowserContext): PageStage {
  const { step, scope, find } = setting;
  const { page, strings, files = {} } = context;
  const finding = findingOf(step);
  const values = { ...scope, ...renderAll(finding.values, scope) };
  const selector = (name: string): Selector => strings.selector(name, values);
  return {
    ...common(setting),
    page,
    path: (name) => strings.path(name, values),
    target: (other): Target => ({
      ...selector(other ?? selectorOf(step) ?? ""),
      frames: finding.frame?.map(selector),
      scrollIn: finding.scroll_in && !other ? selector(finding.scroll_in) : undefined,
      timeoutMs: finding.timeout_ms,
    }),
    files(written) {
      const names = fileNamesIn(render(written, scope));
      const fault = fileFault(names, Object.keys(files));
      if (fault) throw new ActionError(fault);
      return names.flatMap((name) => own(files, name) ?? []);
    },
    async call(id, params) {
      const action = calledAction(id, find);
      const fromApi = action.api && own(context.input, savedName(step) ?? "");
      const input = isData(fromApi) ? fromApi : {};
      const escort = context.escort && { ...context.escort, values: {} };
      const inner = { ...context, input, escort, params: paramsFor(id, params, setting) };
      return { ...input, ...(await action.browser?.(inner)) };
    },
  };
}
