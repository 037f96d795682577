/** The format of a step file. It lives here because the loader reads it and the tunnel carries it. */
import * as z from "zod";
import { type Data, isData } from "./data.ts";
import * as field from "./fields.ts";
import { unknownName } from "./validate.ts";

const stringName = field.text(z.string().regex(/^[\w-]+\.[\w-]+$/, "Give a name from your strings, as DOMAIN.NAME."));
const variable = field.text(z.string().regex(/^[A-Za-z_]\w*$/, "Use letters, digits and underscores."));
const values = z.record(z.string(), z.unknown()).optional();
const milliseconds = field.number(z.number().int().min(0).max(600_000));

/** How any step finds its element. */
const finding = {
  values,
  frame: field.oneOrMore(stringName).optional(),
  timeout_ms: milliseconds.optional(),
};

/** Each step's keys. The first names the step. */
const SHAPES = {
  graphql: { graphql: stringName, variables: values, save_as: variable.optional() },
  goto: { goto: stringName, values },
  fill: { fill: stringName, with: field.text(), ...finding },
  click: { click: stringName, button: field.choice("left", "middle", "right").optional(), ...finding },
  double_click: { double_click: stringName, ...finding },
  hover: { hover: stringName, ...finding },
  press: { press: field.text(z.string().min(1)), in: stringName.optional(), ...finding },
  select: { select: stringName, with: field.text(), ...finding },
  check: { check: stringName, checked: z.union([field.boolean(), z.string().includes("{{")]).optional(), ...finding },
  scroll: { scroll: stringName, ...finding },
  expect: {
    expect: stringName,
    text: field.text().optional(),
    visible: field.boolean().optional(),
    at_least: field.number(z.number().int().min(0)).optional(),
    at_most: field.number(z.number().int().min(0)).optional(),
    ...finding,
  },
  pause: { pause: milliseconds },
  run: { run: field.identifier, params: values, save_as: variable.optional() },
};

const LOOP = { for_each: z.union([z.string(), z.array(z.unknown())]), as: variable.default("item") };

type Shapes = typeof SHAPES;
type PlainStep = { [Kind in keyof Shapes]: { kind: Kind } & z.output<z.ZodObject<Shapes[Kind]>> }[keyof Shapes];
export interface LoopStep extends z.output<z.ZodObject<typeof LOOP>> {
  kind: "for_each";
  steps: Step[];
}
export type Step = PlainStep | LoopStep;

const KINDS = [...Object.keys(SHAPES), "for_each"];

/** Adds the `kind` that a file leaves implicit. */
function tag(value: unknown, context: z.RefinementCtx): unknown {
  const step = field.foldKeys(value);
  const keys = isData(step) ? Object.keys(step) : [];
  const kinds = keys.filter((key) => KINDS.includes(key));
  if (isData(step) && kinds.length === 1) return { ...step, kind: kinds[0] };
  const [first] = keys;
  const message =
    kinds.length > 1
      ? `One step does one thing, and this has ${kinds.join(" and ")}. Start each with its own dash.`
      : first
        ? unknownName("step", first, KINDS)
        : "A step looks like `- click: DOMAIN.NAME`.";
  context.addIssue({ code: "custom", message });
  return z.NEVER;
}

function shapesWith(step: z.ZodType): [string, z.ZodRawShape][] {
  return Object.entries({ ...SHAPES, for_each: { ...LOOP, steps: z.array(step).min(1) } });
}

const step: z.ZodType<Step> = z.lazy(() => {
  const [first, ...rest] = shapesWith(step).map(([kind, shape]) => z.strictObject({ ...shape, kind: z.literal(kind) }));
  // The options are made from SHAPES, as Step is; the compiler can't follow that through Object.entries.
  return z.preprocess(
    tag,
    z.discriminatedUnion("kind", [first ?? z.object(), ...rest]),
  ) as z.ZodType as z.ZodType<Step>;
});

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
  const written: z.ZodType = z.lazy(() => z.union(shapesWith(written).map(([, shape]) => z.strictObject(shape))));
  return field.jsonSchemaOf(fileWith(written));
}

/** Every step, those inside loops included. */
export function flatten(steps: Step[]): Step[] {
  return steps.flatMap((each) => (each.kind === "for_each" ? [each, ...flatten(each.steps)] : [each]));
}
