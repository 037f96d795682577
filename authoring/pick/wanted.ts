/** Which selectors a name stands for, and how each is used. */
import type { Action } from "../../actions/define.ts";
import type { Page } from "../../actions/page.ts";
import { createRegistry } from "../../actions/registry.ts";
import type { Config } from "../../config/schema.ts";
import { type Data, own } from "../../core/data.ts";
import { ConfigError } from "../../core/errors.ts";
import { calledId, flatten, namedBy, selectorOf } from "../../core/steps/outline.ts";
import type { Step } from "../../core/steps.ts";
import { unknownName } from "../../core/validate.ts";
import { BUILT_IN } from "../../strings/built-in.ts";
import { createStrings } from "../../strings/index.ts";
import { entryOf, namesIn } from "../../strings/table.ts";
import type { Use } from "../live/messages.ts";

const FULL_NAME = /^[A-Za-z_][\w-]*\.[\w-]+$/;

/** The selectors that a coded action asks for, when it is run against a page on which nothing happens. */
async function askedFor(action: Action, config: Config): Promise<string[]> {
  const names: string[] = [];
  const strings = createStrings(config.strings);
  const anything: Data = new Proxy({}, { get: () => Object.assign(["1"], { id: "1" }) });
  // Each of a page's calls is answered with nothing, which the compiler can't follow.
  const page = new Proxy({}, { get: () => async () => undefined }) as Page;
  const selector: typeof strings.selector = (name) => {
    names.push(name);
    return { name, alternatives: [name] };
  };
  const context = { params: anything, input: anything, page, strings: { ...strings, selector } };
  await action.browser?.(context).catch(() => undefined);
  return names;
}

async function ofAction(id: string, config: Config, callers: string[] = []): Promise<string[]> {
  const file = own(config.step_files, id);
  if (!file) {
    const action = createRegistry({}).find(id);
    return action ? askedFor(action, config) : [];
  }
  const names: string[] = [];
  for (const step of callers.includes(id) ? [] : flatten(file.steps)) {
    const called = calledId(step);
    const direct = namedBy(step, "selectors").map(({ name }) => name);
    names.push(...(called ? await ofAction(called, config, [...callers, id]) : direct));
  }
  return names;
}

/** `given` is a selector's name, which may be a new one, an action's id or a domain. */
export async function wantedBy(given: string, config: Config): Promise<string[]> {
  const known = namesIn(config.strings, "selectors");
  const { ids } = createRegistry(config.step_files);
  if (ids.includes(given)) {
    const names = [...new Set(await ofAction(given, config))];
    if (names.length > 0) return names;
    throw new ConfigError(`${given} names no element to pick. For signing in, use \`guide pick AUTH\`.`);
  }
  if (FULL_NAME.test(given)) return [given];
  const inDomain = known.filter((name) => name.startsWith(`${given}.`));
  if (inDomain.length > 0) return inDomain;
  const choices = [...ids, ...Object.keys(config.strings.selectors)];
  throw new ConfigError(`${unknownName("action or domain", given, choices)} A selector is named as DOMAIN.NAME.`);
}

function stepsOn(name: string, config: Config): Step[] {
  const steps = Object.values(config.step_files).flatMap((file) => flatten(file.steps));
  return steps.filter((step) => selectorOf(step) === name);
}

/** One that is read, or counted, must not be told by the text that it happens to show today. */
export function useOf(name: string, config: Config): Use {
  if (entryOf(BUILT_IN, "selectors", name)) {
    if (name.endsWith("_ROW")) return "kind";
    if (/(RESULT|CURRENT_USER|ERROR)$/.test(name)) return "value";
  }
  const uses = stepsOn(name, config);
  if (uses.some((step) => step.kind === "expect" && (step.at_least ?? step.at_most) !== undefined)) return "kind";
  return uses.some((step) => step.kind === "read" || (step.kind === "expect" && step.text)) ? "value" : "one";
}

/** The frames in which steps look for it. */
export function framesFor(name: string, config: Config): string[] {
  const [step] = stepsOn(name, config);
  return step ? namedBy(step, "selectors").flatMap((each) => (each.key === "frame" ? each.name : [])) : [];
}

/** Where steps use it as a frame, how many frames lie round it. A click inside it then means the frame. */
export function depthAsFrame(name: string, config: Config): number | undefined {
  const depths = namesIn(config.strings, "selectors").map((each) => framesFor(each, config).indexOf(name));
  return depths.find((depth) => depth >= 0);
}
