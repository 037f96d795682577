/** Works out, before a run, which files its steps will attach: as far as its params and strings tell. */
import { type Data, dig, isData, mapValues, own } from "../../core/data.ts";
import { isGuideError } from "../../core/errors.ts";
import { fileNamesIn } from "../../core/files.ts";
import { itemsIn } from "../../core/steps/kinds/flow.ts";
import { kindOf, type Step } from "../../core/steps/kinds.ts";
import { blocksOf, calledId, entriesOf, flatten, savedNames } from "../../core/steps/outline.ts";
import type { StepFile } from "../../core/steps.ts";
import { references, render, templatesIn } from "../../core/template.ts";
import type { StringTable } from "../../core/tunnel.ts";
import type { Path } from "../../core/validate.ts";
import { paramsSchema } from "./params.ts";

/** Stands for a value that only the run will have. */
export const UNKNOWN = Symbol("unknown");

export interface Attachment {
  /** The step's key, or the step that runs the file that has it. */
  path: Path;
  /** Undefined where they depend on what the run finds. */
  names: string[] | undefined;
}

function holdsUnknown(value: unknown): boolean {
  return value === UNKNOWN || (typeof value === "object" && value !== null && Object.values(value).some(holdsUnknown));
}

function foresee(written: unknown, scope: Data): unknown {
  const isKnown = (reference: string): boolean => {
    const [root = "", name = ""] = reference.split(".");
    return Object.hasOwn(scope, root) && !holdsUnknown(root === "params" ? dig(scope.params, name) : scope[root]);
  };
  try {
    return templatesIn(written).flatMap(references).every(isKnown) ? render(written, scope) : UNKNOWN;
  } catch (error) {
    // The run will fail at this step, and say why.
    if (isGuideError(error)) return UNKNOWN;
    throw error;
  }
}

/** Each param as the file will have it, defaults included. */
function paramsOf({ params }: StepFile, given: Data): Data {
  return mapValues(params, (declaration, name) => {
    const value = own(given, name);
    const parsed = value === UNKNOWN ? undefined : paramsSchema({ [name]: declaration }).safeParse({ [name]: value });
    return parsed?.success ? parsed.data[name] : UNKNOWN;
  });
}

function attaches(file: StepFile | undefined, files: Record<string, StepFile>): file is StepFile {
  return flatten(file?.steps ?? []).some(
    (step) =>
      entriesOf(step).some(({ naming }) => naming === "files") || attaches(own(files, calledId(step) ?? ""), files),
  );
}

/** Both branches of an `if` count. The files must have no cycle. */
export function attachmentsOf(
  id: string,
  given: Data,
  files: Record<string, StepFile>,
  strings: StringTable,
): Attachment[] {
  const file = own(files, id);
  if (!attaches(file, files)) return [];

  const inStep = (step: Step, path: Path, scope: Data): Attachment[] => {
    const named = entriesOf(step).flatMap(({ key, value, naming }) => {
      const foreseen = naming === "files" ? foresee(value, scope) : undefined;
      const names = foreseen === UNKNOWN ? undefined : fileNamesIn(foreseen);
      return naming === "files" ? { path: [...path, key], names } : [];
    });
    const written = dig(step, "params");
    const params = mapValues(isData(written) ? written : {}, (value) => foresee(value, scope));
    const called = attachmentsOf(calledId(step) ?? "", params, files, strings).map(({ names }) => ({ path, names }));
    const loop = kindOf(step).loop?.(step);
    const rounds = loop
      ? (itemsIn(foresee(loop.items, scope)) ?? [UNKNOWN]).map((item) => ({ [loop.name]: item }))
      : [{}];
    const inner = rounds.flatMap((round) =>
      blocksOf(step).flatMap(([key, steps]) => inSteps(steps, [...path, key], { ...scope, ...round })),
    );
    return [...named, ...called, ...inner];
  };
  const inSteps = (steps: Step[], at: Path, scope: Data): Attachment[] =>
    steps.flatMap((step, index) => {
      const saved = steps.slice(0, index).flatMap(savedNames);
      return inStep(step, [...at, index], { ...scope, ...Object.fromEntries(saved.map((name) => [name, UNKNOWN])) });
    });
  return inSteps(file.steps, ["steps"], {
    params: paramsOf(file, given),
    texts: strings.texts,
    labels: strings.labels,
  });
}
