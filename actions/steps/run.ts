/** Runs a step file's steps: the Worker's share first, then the agent's. Each half passes over the other's steps. */
import type { Data } from "../../core/data.ts";
import { ConfigError, isGuideError } from "../../core/errors.ts";
import { kindOf, type Step } from "../../core/steps/kinds.ts";
import { blocksOf, findingOf, savedName, savedNames, stepNumber } from "../../core/steps/outline.ts";
import type { Path } from "../../core/validate.ts";
import type { ApiContext, BrowserContext } from "../define.ts";
import { type FindAction, type Half, hasWorkIn } from "./halves.ts";
import { apiStage, pageStage, type Setting } from "./stages.ts";

export { savedName };

/** Returns what the step has to save, if anything. */
type Perform = (setting: Setting) => Promise<unknown> | undefined;

function runSteps(
  half: Half,
  top: Step[],
  context: ApiContext | BrowserContext,
  find: FindAction,
  perform: Perform,
): Promise<Data> {
  const { params, strings } = context;
  const given = { params, texts: strings.table.texts, labels: strings.table.labels };
  const lent = "input" in context ? context.escort?.values : undefined;

  /** `outer` holds what the file has defined so far. Returns what these steps add to it. */
  const walk = async (steps: Step[], at: Path, outer: Data): Promise<Data> => {
    let saved: Data = {};
    for (const [index, step] of steps.entries()) {
      if (!hasWorkIn(half, step, find)) continue;
      const defined = { ...outer, ...saved };
      const block = async (key: string, round?: Data): Promise<void> => {
        const inner = await walk(new Map(blocksOf(step)).get(key) ?? [], [...at, index, key], { ...defined, ...round });
        if (!kindOf(step).loop) saved = { ...saved, ...inner };
      };
      // Every template of a step, and each placeholder of its selectors and paths, is resolved in this one scope.
      const scope = { ...strings.runValues, ...lent, ...defined, ...given };
      try {
        const result = await perform({ step, scope, find, block });
        const name = savedName(step);
        if (name && result !== undefined) saved = { ...saved, [name]: result };
      } catch (error) {
        throw isGuideError(error) ? error.with({ step_number: stepNumber([...at, index]) }) : error;
      }
      // A name that was skipped is the file's all the same: it has no value, rather than that of `today` or `now`.
      const skipped = savedNames(step).filter((name) => !Object.hasOwn(defined, name));
      saved = { ...Object.fromEntries(skipped.map((name) => [name, undefined])), ...saved };
    }
    return saved;
  };
  return walk(top, [], "input" in context ? context.input : {}).then((saved) =>
    Object.fromEntries(Object.entries(saved).filter(([, value]) => value !== undefined)),
  );
}

export function runApiSteps(steps: Step[], context: ApiContext, find: FindAction): Promise<Data> {
  return runSteps("api", steps, context, find, (setting) => {
    const { step } = setting;
    const { api, either } = kindOf(step);
    const run = api ?? either;
    if (!run) throw new ConfigError(`GraphQL work can't be inside \`${step.kind}\`. \`guide check\` shows where.`);
    return run(step, apiStage(setting, context));
  });
}

export function runBrowserSteps(steps: Step[], context: BrowserContext, find: FindAction): Promise<Data> {
  return runSteps("browser", steps, context, find, async (setting) => {
    const { step } = setting;
    const { browser, either } = kindOf(step);
    const { escort } = context;
    const usual = pageStage(setting, context);
    const stage = escort ? await escort.before(step, usual) : usual;
    if (!stage || (findingOf(step).optional && !(await stage.page.isShowing(stage.target())))) return undefined;
    const result = await (browser ?? either)?.(step, stage);
    return escort ? escort.after(step, stage, result) : result;
  });
}
