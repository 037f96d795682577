/** Checks one step, by what its kind's definition says of its keys. */
import { type Data, dig, isData, own } from "../../core/data.ts";
import { jsonSchemaOf } from "../../core/fields.ts";
import { isFileName, OUTSIDE_FILES } from "../../core/files.ts";
import { propertiesOf } from "../../core/json-schema.ts";
import { RUN_VALUES } from "../../core/run-values.ts";
import { PERSONA, SIGN_IN_FOLDER } from "../../core/sign-in.ts";
import { kindOf, type Step } from "../../core/steps/kinds.ts";
import { blocksOf, calledId, entriesOf, namedBy, type Placed, savedName } from "../../core/steps/outline.ts";
import { BAD_TEMPLATE, formatFaultIn, isMalformed, rootOf } from "../../core/template.ts";
import type { StringTable } from "../../core/tunnel.ts";
import { type Problem, unknownName } from "../../core/validate.ts";
import { readOperation } from "../../strings/documents.ts";
import { entryOf, namesIn, type StringKind } from "../../strings/table.ts";
import type { Registry } from "../registry.ts";
import { type Mention, mentionsOf, textsIn } from "./mentions.ts";

const RESERVED = ["params", "texts", "labels"];

export interface Surroundings {
  /** The file's params, by name. */
  params: Data;
  strings: StringTable;
  /** Undefined while some file runs an action that can't be found. */
  registry: Registry | undefined;
}

export function checkStep(placed: Placed, around: Surroundings): Problem[] {
  const { step, defined } = placed;
  const problems = [
    ...checkShape(step),
    ...checkTexts(step),
    ...mentionsOf(placed, around.strings).flatMap((mention) => checkMention(mention, defined, around)),
    ...checkNames(step, around.strings),
    ...checkCall(step, around.registry),
    ...(kindOf(step).check?.(step) ?? []),
  ];
  return problems.map(({ path, message }) => ({ path: [...placed.path, ...path], message }));
}

function checkShape(step: Step): Problem[] {
  const blocks = blocksOf(step);
  if (blocks.length > 0 && blocks.every(([, steps]) => steps.length === 0)) {
    return [{ path: [], message: `It has nothing to run. Add ${blocks.map(([key]) => `${key}:`).join(" or ")}.` }];
  }
  const introduced = kindOf(step).loop?.(step).name ?? savedName(step) ?? "";
  return RESERVED.includes(introduced) ? [{ path: [], message: `"${introduced}" is taken. Choose another name.` }] : [];
}

function checkTexts(step: Step): Problem[] {
  return entriesOf(step).flatMap(({ key, value, naming }) =>
    textsIn(value, [key]).flatMap(([text, path]) => {
      if (naming !== "pattern" && isMalformed(text)) return { path, message: BAD_TEMPLATE };
      // A name with no template in it is looked up among the files.
      const leaves = naming === "files" && text.includes("{{") && !isFileName(text.replace(/\{\{.*?\}\}/g, "x"));
      return leaves ? { path, message: OUTSIDE_FILES } : [];
    }),
  );
}

function unknownEntry(strings: StringTable, kind: StringKind, name: string): string | undefined {
  return entryOf(strings, kind, name) ? undefined : unknownName(`name under ${kind}:`, name, namesIn(strings, kind));
}

function checkMention(
  { expression, references, path, via }: Mention,
  defined: string[],
  around: Surroundings,
): Problem[] {
  const isRunValue = (root: string): boolean => RUN_VALUES.includes(root) && !defined.includes(root);
  const faultIn = (reference: string): string | undefined => {
    const [root = "", name = "", entry] = reference.split(".");
    if (root === "texts" || root === "labels") {
      return unknownEntry(around.strings, root, entry === undefined ? name : `${name}.${entry}`);
    }
    if (root === "params") {
      return own(around.params, name) ? undefined : unknownName("param", name, Object.keys(around.params));
    }
    if (isRunValue(root))
      return name ? `${root} has no parts. For a month, write {{ today | date: "MMMM" }}.` : undefined;
    if (defined.includes(root)) return undefined;
    if (root === PERSONA) return `{{ ${reference} }} can be used only in a sign-in file, under ${SIGN_IN_FOLDER}/.`;
    if (via) return `${via} needs a value for "${root}". Add it under values:.`;
    return unknownName("value", root, [...new Set([...RESERVED, ...defined, ...RUN_VALUES])]);
  };
  const { reference } = expression;
  const format = formatFaultIn(expression, references.includes(reference) && isRunValue(rootOf(reference)));
  return [...references.map(faultIn), format].flatMap((message) => (message ? { path, message } : []));
}

function checkNames(step: Step, strings: StringTable): Problem[] {
  const unknown = (["selectors", "paths", "graphql"] as const).flatMap((kind) =>
    namedBy(step, kind).flatMap(({ key, name }) => {
      const message = unknownEntry(strings, kind, name);
      return message ? { path: [key], message } : [];
    }),
  );
  const documents = namedBy(step, "graphql").flatMap(({ name }) => entryOf(strings, "graphql", name) ?? []);
  // Undeclared variables are no fault: an override may need fewer than the step offers.
  return [
    ...unknown,
    ...documents.flatMap((source) => checkRequired("variable", readOperation(source).variables, step)),
  ];
}

function checkCall(step: Step, registry: Registry | undefined): Problem[] {
  const action = registry?.find(calledId(step) ?? "");
  if (!action) return [];
  const params = propertiesOf(jsonSchemaOf(action.params));
  const known = params.map(({ name }) => name);
  const given = dig(step, "params");
  const unknown = Object.keys(isData(given) ? given : {}).filter((name) => !known.includes(name));
  return [
    ...unknown.map((name) => ({ path: ["params", name], message: unknownName("param", name, known) })),
    ...checkRequired("param", params, step),
  ];
}

function checkRequired(
  what: "param" | "variable",
  declared: { name: string; required: boolean }[],
  step: Step,
): Problem[] {
  return declared
    .filter(({ name, required }) => required && dig(step, `${what}s.${name}`) === undefined)
    .map(({ name }) => ({ path: [], message: `The ${what} "${name}" is required. Add it under ${what}s:.` }));
}
