import { entriesOf, findingOf, namedBy, type Placed } from "../../core/steps/outline.ts";
import { type Expression, readExpression, referencesIn, rootOf, templatesIn } from "../../core/template.ts";
import type { StringTable } from "../../core/tunnel.ts";
import type { Path } from "../../core/validate.ts";
import { writtenPlaceholders } from "../../strings/placeholders.ts";
import { entryOf } from "../../strings/table.ts";

/** One template that a step will resolve. */
export interface Mention {
  expression: Expression;
  /** What it takes from the step's scope, as dotted paths. */
  references: string[];
  /** Where in the step it stands. */
  path: Path;
  /** The selector or path that holds it, if it isn't in the step itself. */
  via?: string;
}

/** Every text inside a value, with its place. */
export function textsIn(value: unknown, path: Path): [string, Path][] {
  if (typeof value === "string") return [[value, path]];
  if (typeof value !== "object" || value === null) return [];
  return Object.entries(value).flatMap(([key, inner]) => textsIn(inner, [...path, key]));
}

/** The step's own templates, and the placeholders of its selectors and paths. */
export function mentionsOf({ step, defined }: Pick<Placed, "step" | "defined">, strings: StringTable): Mention[] {
  const given = Object.keys(findingOf(step).values ?? {});
  const mention = (template: string, path: Path, via?: string): Mention => {
    const supplied = via ? given : [];
    const expression = readExpression(template, (name) => [...defined, ...supplied].includes(name));
    const references = referencesIn(expression).filter((each) => !supplied.includes(rootOf(each)));
    return { expression, references, path, via };
  };
  const texts = entriesOf(step).flatMap(({ key, value, naming }) =>
    naming === "pattern" ? [] : textsIn(value, [key]),
  );
  const placeholders = (["selectors", "paths"] as const).flatMap((kind) =>
    namedBy(step, kind).flatMap(({ key, name }) =>
      (entryOf(strings, kind, name) ?? []).flatMap(writtenPlaceholders).map((each) => mention(each, [key], name)),
    ),
  );
  return [...texts.flatMap(([text, path]) => templatesIn(text).map((each) => mention(each, path))), ...placeholders];
}
