/** Reads a Chrome DevTools Recorder export, in the format that @puppeteer/replay defines. */
import { statSync } from "node:fs";
import * as z from "zod";
import { readTextFile } from "../../config/text-file.ts";
import { isData } from "../../core/data.ts";
import { ConfigError, reasonOf } from "../../core/errors.ts";
import * as field from "../../core/fields.ts";
import { describeProblem, validate } from "../../core/validate.ts";

const EXPORT = "In Chrome's Recorder panel, choose Export, then JSON.";
const MOST_MEGABYTES = 5;
const MOST_STEPS = 5_000;
/** Far beyond what the Recorder writes. What is past them is passed over. */
const LONGEST_SELECTOR = 2_000;
const MOST_SELECTORS = 20;
const IN_PARTS = "Record the demo in shorter parts, and import each.";
const whole = field.number(z.number().int().min(0));
const timeout = field.number(z.number().min(0)).optional();

const common = {
  timeout,
  target: z.string().trim().toLowerCase().optional(),
  frame: z.array(whole).optional(),
  assertedEvents: z.array(z.object({ url: z.string().optional() })).optional(),
};

/** Alternatives, each a chain that leads from an ancestor or shadow host to the element. */
const selectors = z
  .array(field.oneOrMore(z.string()))
  .transform((chains) => chains.filter((chain) => chain.join(" ").length <= LONGEST_SELECTOR).slice(0, MOST_SELECTORS));

/** Device types are not read: a replay uses a mouse. */
const stepSchema = z.discriminatedUnion("type", [
  z.object({ ...common, type: z.literal("navigate"), url: z.string() }),
  z.object({
    ...common,
    type: z.literal(["click", "doubleClick"]),
    selectors,
    button: z.enum(["primary", "auxiliary", "secondary", "back", "forward"]).default("primary"),
    duration: field.number().optional(),
    offsetX: field.number().optional(),
    offsetY: field.number().optional(),
  }),
  z.object({ ...common, type: z.literal("hover"), selectors }),
  z.object({ ...common, type: z.literal("change"), selectors, value: field.text() }),
  z.object({ ...common, type: z.literal(["keyDown", "keyUp"]), key: field.text() }),
  z.object({ ...common, type: z.literal("scroll"), selectors: selectors.optional() }),
  z.object({
    ...common,
    type: z.literal("waitForElement"),
    selectors,
    // The library's types document "==" as the default, but its runner uses ">=".
    operator: z.enum([">=", "==", "<="]).default(">="),
    count: whole.default(1),
    visible: field.boolean().default(true),
    attributes: z.record(z.string(), field.text()).default({}),
    properties: z.record(z.string(), z.unknown()).default({}),
  }),
  z.object({
    ...common,
    type: z.literal(["setViewport", "emulateNetworkConditions", "close", "customStep", "waitForExpression", "unknown"]),
  }),
]);

const TYPES = new Set<unknown>(stepSchema.options.flatMap(({ shape }) => [...shape.type.values]));

const flowSchema = z.object({ title: field.text().optional(), timeout, steps: z.array(z.unknown()) });

export type RecordedStep = z.infer<typeof stepSchema>;
export type Chain = string[];

/** A recorded step. Once keys are folded, a `keyDown` stands for the whole press. */
export type Entry = RecordedStep & {
  /** Its place in the recording, from 1. */
  number: number;
  /** The modifier keys that were down. */
  held?: string[];
};

export interface Recording {
  title?: string;
  timeout?: number;
  entries: Entry[];
}

/** Says what became of a step that was left out or changed. The message never holds anything that was typed. */
export type Report = (entry: Entry, message: string) => void;

export function chainsOf(entry: Entry | undefined): Chain[] {
  return (entry && "selectors" in entry && entry.selectors) || [];
}

/** The parser's own message quotes the text around the fault, which may be a password. */
function parse(text: string, path: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    const position = / JSON at position (\d+)/.exec(reasonOf(error))?.[1];
    const line = position ? `:${text.slice(0, Number(position)).split("\n").length}` : "";
    throw new ConfigError(`${path}${line}: ${text.trim() ? "Not valid JSON" : "The file is empty"}. ${EXPORT}`);
  }
}

function withoutNulls(value: unknown): unknown {
  return isData(value) ? Object.fromEntries(Object.entries(value).filter(([, inner]) => inner !== null)) : value;
}

function sizeOf(path: string): number {
  try {
    return statSync(path).size;
  } catch {
    // Reading it says what is wrong.
    return 0;
  }
}

export function readRecording(path: string): Recording {
  if (sizeOf(path) > MOST_MEGABYTES * 2 ** 20) {
    throw new ConfigError(`${path} is over ${MOST_MEGABYTES} MB, the limit for a recording. ${IN_PARTS}`);
  }
  const text = readTextFile(path);
  if (text === undefined) throw new ConfigError(`There is no ${path}. Give the path of a recording. ${EXPORT}`);
  const flow = validate(flowSchema, withoutNulls(parse(text, path)));
  if (!flow.ok) {
    throw new ConfigError(`${path} is not a recording. ${flow.problems.map(describeProblem).join(" ")} ${EXPORT}`);
  }
  const { steps, ...rest } = flow.value;
  if (steps.length > MOST_STEPS) {
    throw new ConfigError(`${path} has ${steps.length} steps, and the limit is ${MOST_STEPS}. ${IN_PARTS}`);
  }
  const entries = steps.map((step, index): Entry => {
    const fail = (problem: string): ConfigError =>
      new ConfigError(`${path}: Step ${index + 1}: ${problem} Correct the step, or export the recording again.`);
    if (!isData(step) || typeof step.type !== "string") throw fail("It has no type.");
    const checked = validate(stepSchema, TYPES.has(step.type) ? withoutNulls(step) : { type: "unknown" });
    if (!checked.ok) throw fail(checked.problems.map(describeProblem).join(" "));
    return { ...checked.value, number: index + 1 };
  });
  return { ...rest, entries };
}
