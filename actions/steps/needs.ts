import { own } from "../../core/data.ts";
import { flatten, type StepFile } from "../../core/steps.ts";
import type { StringTable } from "../../core/tunnel.ts";
import { BUILT_IN } from "../../strings/built-in.ts";
import { entryOf, filterTable } from "../../strings/table.ts";

export interface Needs {
  stepFiles: Record<string, StepFile>;
  strings: StringTable;
}

/** What a run of this action must be given: the built-in strings, and whatever its step files name. */
export function needsOf(id: string, files: Record<string, StepFile>, strings: StringTable): Needs {
  const reached = new Map<string, StepFile>();
  const reach = (next: string): void => {
    const file = own(files, next);
    if (!file || reached.has(next)) return;
    reached.set(next, file);
    for (const step of flatten(file.steps)) if (step.kind === "run") reach(step.run);
  };
  reach(id);
  const stepFiles = Object.fromEntries(reached);
  const mentionedIn = (text: string): StringTable =>
    filterTable(strings, (kind, name) => text.includes(name) || entryOf(BUILT_IN, kind, name) !== undefined);
  // Twice, since a selector or path can in turn name a label or text.
  const direct = mentionedIn(JSON.stringify(stepFiles));
  return { stepFiles, strings: mentionedIn(JSON.stringify([stepFiles, direct.selectors, direct.paths])) };
}
