/** The format of a step file. It lives here because the loader reads it and the tunnel carries it. */
import * as z from "zod";
import { type Data, isData, mapValues, own } from "./data.ts";
import * as field from "./fields.ts";
import { milliseconds, variable } from "./steps/keys.ts";
import { KINDS, type Step } from "./steps/kinds.ts";
import { type Problem, unknownName, type Validated, validate } from "./validate.ts";

export type { Step } from "./steps/kinds.ts";
export { flatten } from "./steps/outline.ts";
export type LoopStep = Extract<Step, { kind: "for_each" }>;

/** Each kind's schema, where `inner` reads the steps inside a step. */
function schemasWith(inner: z.ZodType): Record<string, z.ZodType<Data>> {
  const block = z.array(inner).min(1);
  return mapValues(KINDS, ({ keys, blocks = [] }) => {
    const lists = blocks.map((key) => [key, blocks.length > 1 ? block.optional() : block]);
    return z.strictObject({ ...keys, ...Object.fromEntries(lists) });
  });
}

function whyNoStep(keys: string[], kinds: string[]): string {
  if (kinds.length > 1)
    return `One step does one thing, and this has ${kinds.join(" and ")}. Start each with its own dash.`;
  const stray = keys.find((key) => !Object.values(KINDS).some((kind) => key in kind.keys)) ?? keys[0];
  return stray ? unknownName("step", stray, Object.keys(KINDS)) : "A step looks like `- click: DOMAIN.NAME`.";
}

/** Takes a step as a file has it or as the tunnel does, and gives it its `kind`. */
function readStep(value: unknown): Validated<Step> {
  const folded = field.foldKeys(value);
  const { kind: _carried, ...written } = isData(folded) ? folded : {};
  const kinds = Object.keys(written).filter((key) => own(SCHEMAS, key));
  const [kind = ""] = kinds;
  const schema = kinds.length === 1 ? own(SCHEMAS, kind) : undefined;
  if (!schema) return { ok: false, problems: [{ path: [], message: whyNoStep(Object.keys(written), kinds) }] };
  const checked = validate(schema, written);
  // The schemas are made from KINDS, as Step is; the compiler can't follow that.
  return checked.ok ? { ok: true, value: { ...checked.value, kind } as Step } : checked;
}

const step: z.ZodType<Step> = z.unknown().transform((value, context) => {
  const read = readStep(value);
  const problems: Problem[] = read.ok ? [] : read.problems;
  for (const problem of problems) context.addIssue({ code: "custom", ...problem });
  return read.ok ? read.value : z.NEVER;
});

const SCHEMAS = schemasWith(step);

const param = field.section({
  type: field.choice("string", "number", "integer", "boolean", "list").default("string"),
  description: field.text().optional(),
  default: z.unknown().optional(),
  required: field.boolean().optional(),
  options: z.array(field.text()).min(1).optional(),
});
export type ParamDeclaration = z.infer<typeof param>;

function fileWith<T>(stepSchema: z.ZodType<T>): z.ZodType<StepFile<T>> {
  return field.section({
    version: field.formatVersion,
    description: field.text().optional(),
    category: field.text().default("custom"),
    destructive: field.boolean().default(false),
    timeout_ms: milliseconds.optional(),
    params: z.record(variable, param).default({}),
    steps: z.array(stepSchema).min(1),
  });
}

export interface StepFile<T = Step> {
  description?: string;
  category: string;
  destructive: boolean;
  timeout_ms?: number;
  params: Record<string, ParamDeclaration>;
  steps: T[];
}

export const stepFileSchema = fileWith(step);

/** For editors: steps as they are written, without `kind`. */
export function stepFileJsonSchema(): Data {
  const written: z.ZodType = z.lazy(() => z.union(Object.values(schemasWith(written))));
  return field.jsonSchemaOf(fileWith(written));
}
