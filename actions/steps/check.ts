/** Finds, before anything runs, what a step file's schema can't: unknown names, bad templates, cycles, wrong order. */
import { canonicalJson, own } from "../../core/data.ts";
import { fileFault } from "../../core/files.ts";
import { LIMITS } from "../../core/limits.ts";
import { isSignInId, PERSONA } from "../../core/sign-in.ts";
import { kindOf, type Step } from "../../core/steps/kinds.ts";
import { blocksOf, calledId, flatten, namedBy, placeSteps } from "../../core/steps/outline.ts";
import type { StepFile } from "../../core/steps.ts";
import type { StringTable } from "../../core/tunnel.ts";
import { type Problem, unknownName, validate } from "../../core/validate.ts";
import { createRegistry, type Registry } from "../registry.ts";
import { attachmentsOf, UNKNOWN } from "./attachments.ts";
import { checkSignIn } from "./check-sign-in.ts";
import { checkStep } from "./check-step.ts";
import { hasWorkIn } from "./halves.ts";
import { paramType } from "./params.ts";

type Files = Record<string, StepFile>;

/** Each problem's path starts with the id of the file that has it. `attachable` has the names in `files/`. */
export function checkStepFiles(files: Files, strings: StringTable, attachable: string[] = []): Problem[] {
  const inEach = (check: (file: StepFile, id: string) => Problem[]): Problem[] =>
    Object.entries(files).flatMap(([id, file]) =>
      check(file, id).map(({ path, message }) => ({ path: [id, ...path], message })),
    );
  const whole = createRegistry(files);
  const actionIds = whole.ids.filter((id) => !isSignInId(id));
  const calls = inEach((file, id) => checkCalls(file, id, files, actionIds));
  // What an action takes and where it runs can be asked only once every call leads somewhere.
  const registry = calls.length === 0 ? whole : undefined;
  const others = inEach((file, id) => [
    ...checkParams(file),
    ...(isSignInId(id) ? checkSignIn(file, strings, registry) : checkPauses(file)),
    ...placeSteps(file.steps, ["steps"], isSignInId(id) ? [PERSONA] : []).flatMap((placed) =>
      checkStep(placed, { params: file.params, strings, registry }),
    ),
    ...(registry ? [...checkOrder(file, registry), ...checkAttachments(id, files, strings, attachable)] : []),
  ]);
  return [...new Map([...calls, ...others].map((problem) => [canonicalJson(problem), problem])).values()];
}

function checkCalls(file: StepFile, id: string, files: Files, known: string[]): Problem[] {
  const wayBack = (from: string, seen: Set<string>): string[] | undefined => {
    if (from === id) return [id];
    if (seen.has(from)) return undefined;
    seen.add(from);
    for (const next of flatten(own(files, from)?.steps ?? []).flatMap((step) => calledId(step) ?? [])) {
      const rest = wayBack(next, seen);
      if (rest) return [from, ...rest];
    }
    return undefined;
  };
  return placeSteps(file.steps).flatMap(({ step, path: at }) =>
    namedBy(step, "action").flatMap(({ key, name }) => {
      const path = [...at, key];
      if (!known.includes(name)) return [{ path, message: unknownName("action", name, known) }];
      const cycle = wayBack(name, new Set());
      return cycle ? [{ path, message: `A cycle: ${[id, ...cycle].join(" runs ")}. Remove one of these steps.` }] : [];
    }),
  );
}

function checkParams({ params }: StepFile): Problem[] {
  return Object.entries(params).flatMap(([name, declaration]) => {
    const checked = validate(paramType(declaration).optional(), declaration.default);
    const problems = checked.ok ? [] : checked.problems.map(({ message }) => ({ key: "default", message }));
    if (declaration.options && declaration.type !== "string" && declaration.type !== "list") {
      problems.unshift({ key: "options", message: "Only a string or list param can have options." });
    }
    return problems.map(({ key, message }) => ({ path: ["params", name, key], message }));
  });
}

function checkPauses({ steps, timeout_ms }: StepFile): Problem[] {
  if (timeout_ms !== undefined || pausedIn(steps) < LIMITS.actionMs) return [];
  return [{ path: ["steps"], message: `The pauses alone outlast the ${LIMITS.actionMs} ms allowed. Set timeout_ms.` }];
}

/** Of a step's branches, only one runs. */
function pausedIn(steps: Step[]): number {
  const pauseOf = (step: Step): number =>
    step.kind === "pause" ? step.pause : Math.max(0, ...blocksOf(step).map(([, inner]) => pausedIn(inner)));
  return steps.reduce((sum, step) => sum + pauseOf(step), 0);
}

function checkOrder({ steps }: StepFile, { find }: Registry): Problem[] {
  const firstInBrowser = steps.findIndex((step) => hasWorkIn("browser", step, find));
  return steps.flatMap((step, index) => {
    const isLate = index > firstInBrowser || (index === firstInBrowser && kindOf(step).blocks);
    if (firstInBrowser < 0 || !isLate || !hasWorkIn("api", step, find)) return [];
    const rule = "GraphQL work runs in the Worker, before the browser's. Move it above the first browser step";
    return { path: ["steps", index], message: `${rule}, and out of any \`if\`, or loop that has one.` };
  });
}

/** Tries the params' defaults, and each of their options. */
function checkAttachments(id: string, files: Files, strings: StringTable, attachable: string[]): Problem[] {
  const choices = Object.entries(own(files, id)?.params ?? {}).flatMap(([name, { type, options = [] }]) =>
    options.map((option) => ({ [name]: type === "list" ? [option] : option })),
  );
  const unset = Object.entries(own(files, id)?.params ?? {}).filter(([, param]) => param.default === undefined);
  const open = Object.fromEntries(unset.map(([name]) => [name, UNKNOWN]));
  return [{}, ...choices].flatMap((params) =>
    attachmentsOf(id, { ...open, ...params }, files, strings).flatMap(({ path, names }) => {
      const message = names && fileFault(names, attachable);
      return message ? { path, message } : [];
    }),
  );
}
