/** Finds, before anything runs, what a step file's schema can't: unknown names, bad templates, cycles, wrong order. */

import { type Data, dig, own } from "../../core/data.ts";
import { jsonSchemaOf } from "../../core/fields.ts";
import { propertiesOf } from "../../core/json-schema.ts";
import { LIMITS } from "../../core/limits.ts";
import { flatten, type Step, type StepFile } from "../../core/steps.ts";
import { isMalformed, references } from "../../core/template.ts";
import type { StringTable } from "../../core/tunnel.ts";
import { type Path, type Problem, unknownName, validate } from "../../core/validate.ts";
import { readOperation } from "../../strings/documents.ts";
import { placeholdersIn } from "../../strings/placeholders.ts";
import { entryOf, namesIn, type StringKind } from "../../strings/table.ts";
import { createRegistry, type Registry } from "../registry.ts";
import { hasWorkIn, selectorOf } from "./halves.ts";
import { paramType } from "./params.ts";
import { savedName } from "./run.ts";

const RESERVED = ["params", "texts", "labels"];

/** Each problem's path starts with the id of the file that has it. */
export function checkStepFiles(files: Record<string, StepFile>, strings: StringTable): Problem[] {
  const registry = createRegistry(files);
  const calls = Object.keys(files).flatMap((id) => checkCalls(id, files, registry.ids));
  return [
    ...calls,
    // What an action takes and where it runs can be asked only once every call leads somewhere.
    ...Object.entries(files).flatMap(([id, file]) =>
      new FileCheck(file, strings, calls.length === 0 ? registry : undefined).run([id]),
    ),
  ];
}

function eachStep(steps: Step[], path: Path): [Step, Path][] {
  return steps.flatMap((step, index): [Step, Path][] => {
    const here = [...path, "steps", index];
    return [[step, here], ...(step.kind === "for_each" ? eachStep(step.steps, here) : [])];
  });
}

function checkCalls(id: string, files: Record<string, StepFile>, known: string[]): Problem[] {
  const wayBack = (from: string, seen: Set<string>): string[] | undefined => {
    if (from === id) return [id];
    if (seen.has(from)) return undefined;
    seen.add(from);
    for (const step of flatten(own(files, from)?.steps ?? [])) {
      const rest = step.kind === "run" ? wayBack(step.run, seen) : undefined;
      if (rest) return [from, ...rest];
    }
    return undefined;
  };
  return eachStep(own(files, id)?.steps ?? [], [id]).flatMap(([step, at]) => {
    if (step.kind !== "run") return [];
    const path = [...at, "run"];
    if (!known.includes(step.run)) return [{ path, message: unknownName("action", step.run, known) }];
    const cycle = wayBack(step.run, new Set());
    return cycle ? [{ path, message: `A cycle: ${[id, ...cycle].join(" runs ")}. Remove one of these steps.` }] : [];
  });
}

class FileCheck {
  readonly #problems: Problem[] = [];
  readonly #file: StepFile;
  readonly #strings: StringTable;
  readonly #registry: Registry | undefined;

  constructor(file: StepFile, strings: StringTable, registry: Registry | undefined) {
    this.#file = file;
    this.#strings = strings;
    this.#registry = registry;
  }

  run(path: Path): Problem[] {
    for (const [name, declaration] of Object.entries(this.#file.params)) {
      const at = [...path, "params", name];
      if (declaration.options && declaration.type !== "string" && declaration.type !== "list") {
        this.#report([...at, "options"], "Only a string or list param can have options.");
      }
      const checked = validate(paramType(declaration).optional(), declaration.default);
      if (!checked.ok) for (const { message } of checked.problems) this.#report([...at, "default"], message);
    }
    const paused = flatten(this.#file.steps).reduce((sum, step) => sum + (step.kind === "pause" ? step.pause : 0), 0);
    if (this.#file.timeout_ms === undefined && paused >= LIMITS.actionMs) {
      this.#report([...path, "steps"], `The pauses alone outlast the ${LIMITS.actionMs} ms allowed. Set timeout_ms.`);
    }
    this.#steps(this.#file.steps, path, RESERVED);
    if (this.#registry) this.#order(path, this.#registry);
    return this.#problems;
  }

  #report(path: Path, message: string): void {
    this.#problems.push({ path, message });
  }

  #order(path: Path, { find }: Registry): void {
    let browserBegun = false;
    for (const [index, step] of this.#file.steps.entries()) {
      const inBrowser = hasWorkIn("browser", step, find);
      if (hasWorkIn("api", step, find) && (browserBegun || (inBrowser && step.kind === "for_each"))) {
        const rule = "GraphQL work runs in the Worker, before the browser's. Move it above the first browser step";
        this.#report([...path, "steps", index], `${rule}, and out of any loop that has one.`);
      }
      browserBegun ||= inBrowser;
    }
  }

  #steps(steps: Step[], path: Path, outer: string[]): void {
    const inScope = [...outer];
    for (const [index, step] of steps.entries()) {
      const at = [...path, "steps", index];
      for (const [key, value] of Object.entries(step))
        if (key !== "steps") this.#templates(value, [...at, key], inScope);
      this.#names(step, at, inScope);
      const introduced = step.kind === "for_each" ? step.as : savedName(step);
      if (introduced && RESERVED.includes(introduced))
        this.#report(at, `"${introduced}" is taken. Choose another name.`);
      if (step.kind === "for_each") this.#steps(step.steps, at, [...inScope, step.as]);
      else if (introduced) inScope.push(introduced);
    }
  }

  #templates(value: unknown, path: Path, inScope: string[]): void {
    if (typeof value === "object" && value !== null) {
      for (const [key, inner] of Object.entries(value)) this.#templates(inner, [...path, key], inScope);
    }
    if (typeof value !== "string") return;
    if (isMalformed(value)) this.#report(path, "Bad template. It can only name a value, as in {{ params.id }}.");
    for (const reference of references(value)) this.#reference(reference, path, inScope);
  }

  #reference(reference: string, path: Path, inScope: string[]): void {
    const [root = "", ...rest] = reference.split(".");
    if (!inScope.includes(root)) this.#report(path, unknownName("value", root, inScope));
    else if (root === "texts" || root === "labels") this.#entry(root, rest.slice(0, 2).join("."), path);
    else if (root === "params" && !own(this.#file.params, rest[0] ?? "")) {
      this.#report(path, unknownName("param", rest[0] ?? "", Object.keys(this.#file.params)));
    }
  }

  #entry(kind: StringKind, name: string, path: Path): string[] {
    const entry = entryOf(this.#strings, kind, name);
    if (!entry) this.#report(path, unknownName(`name under ${kind}:`, name, namesIn(this.#strings, kind)));
    return entry ?? [];
  }

  #names(step: Step, at: Path, inScope: string[]): void {
    const given = "values" in step ? Object.keys(step.values ?? {}) : [];
    const use = (kind: StringKind, name: string, key: string): void => {
      for (const placeholder of new Set(this.#entry(kind, name, [...at, key]).flatMap(placeholdersIn))) {
        const [root = ""] = placeholder.split(".");
        if (given.includes(root)) continue;
        if (inScope.includes(root)) this.#reference(placeholder, [...at, key], inScope);
        else this.#report([...at, key], `${name} needs a value for "${root}". Add it under values:.`);
      }
    };
    const selector = selectorOf(step);
    if (selector) use("selectors", selector, step.kind === "press" ? "in" : step.kind);
    if ("frame" in step) for (const frame of step.frame ?? []) use("selectors", frame, "frame");
    if (step.kind === "goto") use("paths", step.goto, "goto");
    if (step.kind === "graphql") {
      for (const source of this.#entry("graphql", step.graphql, [...at, "graphql"])) {
        // Undeclared variables are no fault: an override may need fewer than the step offers.
        this.#required("variable", readOperation(source).variables, step.variables, at);
      }
    }
    const action = step.kind === "run" ? this.#registry?.find(step.run) : undefined;
    if (step.kind === "run" && action) this.#call(jsonSchemaOf(action.params), step.params, at);
  }

  #call(schema: Data, given: Data | undefined, at: Path): void {
    const params = propertiesOf(schema);
    const known = params.map(({ name }) => name);
    for (const name of Object.keys(given ?? {})) {
      if (!known.includes(name)) this.#report([...at, "params", name], unknownName("param", name, known));
    }
    this.#required("param", params, given, at);
  }

  #required(what: string, declared: { name: string; required: boolean }[], given: Data | undefined, at: Path): void {
    for (const { name, required } of declared) {
      if (required && dig(given, name) === undefined)
        this.#report(at, `The ${what} "${name}" is required. Add it under ${what}s:.`);
    }
  }
}
