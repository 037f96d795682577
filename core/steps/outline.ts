/** What can be told of steps without running them. All of it follows from their kinds' definitions. */
import { type Data, own } from "../data.ts";
import type { Path } from "../validate.ts";
import type { Naming } from "./define.ts";
import { FINDING_NAMES, type Finding } from "./keys.ts";
import { kindOf, type Step } from "./kinds.ts";

/** The step's lists of steps, by key. */
export function blocksOf(step: Step): [string, Step[]][] {
  return (kindOf(step).blocks ?? []).map((key) => [key, (own<unknown>(step, key) ?? []) as Step[]]);
}

/** Every step, those inside others included. */
export function flatten(steps: Step[]): Step[] {
  return steps.flatMap((step) => [step, ...blocksOf(step).flatMap(([, inner]) => flatten(inner))]);
}

export interface Entry {
  key: string;
  value: unknown;
  naming: Naming | undefined;
}

/** The step's keys, but for its blocks, each with what it names. */
export function entriesOf(step: Step): Entry[] {
  const { keys, names, element } = kindOf(step);
  const namings: Record<string, Naming | undefined> = {
    ...(element && { ...FINDING_NAMES, [element]: "selectors" }),
    ...names,
  };
  return Object.entries(step).flatMap(([key, value]) =>
    own(keys, key) && value !== undefined ? { key, value, naming: own(namings, key) } : [],
  );
}

/** The strings or actions that a step names, each with its key. */
export function namedBy(step: Step, naming: Naming): { key: string; name: string }[] {
  return entriesOf(step).flatMap(({ key, value, naming: its }) =>
    its === naming ? [value].flat().map((name) => ({ key, name: String(name) })) : [],
  );
}

/** The selector that a step acts on, if it has one. */
export function selectorOf(step: Step): string | undefined {
  return namedBy(step, "selectors").find(({ key }) => key === kindOf(step).element)?.name;
}

/** The action that a step runs, if any. */
export function calledId(step: Step): string | undefined {
  return namedBy(step, "action")[0]?.name;
}

/** The keys by which a step finds its element. */
export function findingOf(step: Step): Finding {
  return step as Data;
}

/** The name under which a step's result is saved, for later steps and in the run's result. */
export function savedName(step: Step): string | undefined {
  return kindOf(step).saves?.(step);
}

/** The names that later steps may use: the step's own, and those of any of its branches. */
export function savedNames(step: Step): string[] {
  const branches = kindOf(step).loop ? [] : blocksOf(step).flatMap(([, inner]) => inner.flatMap(savedNames));
  return [savedName(step) ?? [], branches].flat();
}

export interface Placed {
  step: Step;
  path: Path;
  /** The names that the file has defined by this step. */
  defined: string[];
}

/** Every step in order, with its place in its file. */
export function placeSteps(steps: Step[], at: Path = ["steps"], outer: string[] = []): Placed[] {
  return steps.flatMap((step, index) => {
    const path = [...at, index];
    const defined = [...outer, ...steps.slice(0, index).flatMap(savedNames)];
    const inside = defined.concat(kindOf(step).loop?.(step).name ?? []);
    const inner = blocksOf(step).flatMap(([key, block]) => placeSteps(block, [...path, key], inside));
    return [{ step, path, defined }, ...inner];
  });
}

/** How a run and `guide check` count: `2`, `2.1` inside it, and `2.else.1` in its other branch. */
export function stepNumber(path: Path): string {
  return path.flatMap((part) => (typeof part === "number" ? part + 1 : part === "steps" ? [] : part)).join(".");
}

/** A place in a step file, for people: `step 2.1, with`. */
export function describePlace(path: Path): string {
  const isStep = (at: number): boolean => ["steps", "else"].includes(`${path[at]}`) && typeof path[at + 1] === "number";
  let depth = 0;
  while (isStep(depth)) depth += 2;
  const parts = [depth > 0 ? `step ${stepNumber(path.slice(0, depth))}` : "", path.slice(depth).join(".")];
  return parts.filter(Boolean).join(", ");
}
