import { own } from "../../core/data.ts";
import { RUN_VALUES } from "../../core/run-values.ts";
import { calledId, flatten, placeSteps } from "../../core/steps/outline.ts";
import type { StepFile } from "../../core/steps.ts";
import { type Expression, readExpression, referencesIn, rootOf } from "../../core/template.ts";
import type { StringTable } from "../../core/tunnel.ts";
import { BUILT_IN } from "../../strings/built-in.ts";
import { writtenPlaceholders } from "../../strings/placeholders.ts";
import { entryOf, filterTable, namesIn } from "../../strings/table.ts";
import { BUILT_IN_ACTIONS } from "../registry.ts";
import { mentionsOf } from "./mentions.ts";

export interface Needs {
  stepFiles: Record<string, StepFile>;
  strings: StringTable;
  /** Which of `today`, `now` and `unique` it may use. */
  runValues: string[];
}

/** What a run of these actions or sign-ins must be given: the built-in strings, and whatever their step files name. */
export function needsOf(ids: string | string[], files: Record<string, StepFile>, strings: StringTable): Needs {
  const reached = new Map<string, StepFile>();
  let hasCodedMoves = false;
  const reach = (next: string): void => {
    const file = own(files, next);
    hasCodedMoves ||= !file && BUILT_IN_ACTIONS.some((action) => action.id === next && action.browser);
    if (!file || reached.has(next)) return;
    reached.set(next, file);
    for (const called of flatten(file.steps).flatMap((step) => calledId(step) ?? [])) reach(called);
  };
  for (const id of [ids].flat()) reach(id);
  const stepFiles = Object.fromEntries(reached);
  const mentionedIn = (text: string): StringTable =>
    filterTable(strings, (kind, name) => text.includes(name) || entryOf(BUILT_IN, kind, name) !== undefined);
  // Twice, since a selector or path can in turn name a label or text.
  const direct = mentionedIn(JSON.stringify(stepFiles));
  const named = [
    ...[...reached.values()].flatMap((file) => undefinedIn(file, strings)),
    ...(hasCodedMoves ? inBuiltInStrings(strings) : []),
  ];
  return {
    stepFiles,
    strings: mentionedIn(JSON.stringify([stepFiles, direct.selectors, direct.paths])),
    runValues: RUN_VALUES.filter((name) => named.includes(name)),
  };
}

/** A sum or a format is worked out in the run's time zone, as `now` is, whichever value it starts from. */
function namesFor({ shift, format }: Expression, references: string[], defined: string[] = []): string[] {
  const roots = references.map(rootOf).filter((root) => !defined.includes(root));
  return shift || format !== undefined ? [...roots, "now"] : roots;
}

/** The names that a file's templates use, and that it doesn't define itself. */
function undefinedIn({ steps }: StepFile, strings: StringTable): string[] {
  return placeSteps(steps).flatMap((placed) =>
    mentionsOf(placed, strings).flatMap(({ expression, references }) =>
      namesFor(expression, references, placed.defined),
    ),
  );
}

/** A coded action may use any built-in selector or path, as the user has overridden it. */
function inBuiltInStrings(strings: StringTable): string[] {
  return (["selectors", "paths"] as const)
    .flatMap((kind) => namesIn(BUILT_IN, kind).flatMap((name) => entryOf(strings, kind, name) ?? []))
    .flatMap(writtenPlaceholders)
    .map((placeholder) => readExpression(placeholder))
    .flatMap((expression) => namesFor(expression, referencesIn(expression)));
}
