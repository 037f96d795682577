/**
 * Finds, before a demo, what a playbook's schema can't: unknown names, bad params, and values used before they exist.
 */
import { dig, own } from "../../core/data.ts";
import { jsonSchemaOf } from "../../core/fields.ts";
import { propertiesOf } from "../../core/json-schema.ts";
import type { Cue, Playbook } from "../../core/playbooks.ts";
import { RUN_VALUES } from "../../core/run-values.ts";
import { SERVICE_PERSONA } from "../../core/sign-in.ts";
import {
  BAD_TEMPLATE,
  formatFaultIn,
  isMalformed,
  readExpression,
  referencesIn,
  templatesIn,
} from "../../core/template.ts";
import type { StringTable } from "../../core/tunnel.ts";
import { type Path, type Problem, unknownName, validate } from "../../core/validate.ts";
import { entryOf, namesIn } from "../../strings/table.ts";
import type { Action } from "../define.ts";
import type { Registry } from "../registry.ts";
import { textsIn } from "../steps/mentions.ts";

const RESERVED = ["values", "params", "texts", "labels"];

export interface Cast {
  registry: Registry;
  strings: StringTable;
  personas: Record<string, { login_method: string; api_auth?: unknown }>;
}

export function checkPlaybook(playbook: Playbook, cast: Cast): Problem[] {
  const all = (["cues", "reset"] as const).flatMap((list) =>
    playbook[list].map((cue, index) => ({ cue, path: [list, index] })),
  );
  const inValues = checkTemplates(playbook.values, ["values"], { ...playbook, values: {} }, [], cast);
  const inCues = all.flatMap(({ cue, path }, place) => {
    const saved = all.slice(0, place).flatMap((earlier) => earlier.cue.save_as ?? []);
    return [...checkCue(cue, cast), ...checkTemplates(cue.params, ["params"], playbook, saved, cast)].map(
      (problem) => ({
        ...problem,
        path: [...path, ...problem.path],
      }),
    );
  });
  return [...inValues, ...inCues];
}

function checkCue(cue: Cue, { registry, personas }: Cast): Problem[] {
  if (cue.run === undefined) {
    const idle = (["persona", "params", "pace", "save_as"] as const).filter((key) => cue[key] !== undefined);
    if (cue.title === undefined) return [{ path: [], message: "Give the cue a title:, an action to run:, or both." }];
    return idle.map((key) => ({ path: [key], message: "This cue runs nothing, so it has no use for this. Add run:." }));
  }
  const action = registry.find(cue.run);
  if (!action) return [{ path: ["run"], message: unknownName("action", cue.run, registry.ids) }];
  const message = personaFault(cue, action, personas);
  const isTaken = cue.save_as !== undefined && RESERVED.includes(cue.save_as);
  return [
    ...(message ? [{ path: cue.persona ? ["persona"] : [], message }] : []),
    ...(isTaken ? [{ path: ["save_as"], message: `"${cue.save_as}" is taken. Choose another name.` }] : []),
    ...checkParams(cue, action),
  ];
}

function personaFault({ persona: id }: Cue, action: Action, personas: Cast["personas"]): string | undefined {
  const persona = own(personas, id ?? SERVICE_PERSONA);
  if (id !== undefined && !persona) return unknownName("persona", id, Object.keys(personas));
  if (action.needsPersona && (id === undefined || persona?.login_method === "none")) {
    return `${action.id} needs a persona that can sign in. Name one under persona:.`;
  }
  if (!action.api || persona?.api_auth) return undefined;
  return `${action.id} uses the API as "${id ?? SERVICE_PERSONA}". Give that persona an api_auth, or name another.`;
}

/** A param with a template in it can be judged only when it runs. */
function checkParams({ params = {} }: Cue, action: Action): Problem[] {
  const known = propertiesOf(jsonSchemaOf(action.params)).map(({ name }) => name);
  const checked = validate(action.params, params);
  const isOpen = ([name]: Path): boolean =>
    known.includes(String(name)) && templatesIn(dig(params, String(name))).length > 0;
  const problems = checked.ok ? [] : checked.problems.filter(({ path }) => !isOpen(path));
  return problems.map(({ path, message }) => ({
    path: ["params", ...path],
    message: message.replace("Unknown key", "Unknown param"),
  }));
}

function checkTemplates(value: unknown, at: Path, playbook: Playbook, saved: string[], { strings }: Cast): Problem[] {
  const faultIn = (reference: string): string | undefined => {
    const [root = "", name = "", entry = ""] = reference.split(".");
    if (saved.includes(root)) return undefined;
    if (root === "values") {
      return own(playbook.values, name) === undefined
        ? unknownName("name under values:", name, Object.keys(playbook.values))
        : undefined;
    }
    if (root === "texts" || root === "labels") {
      const whole = `${name}.${entry}`;
      return entryOf(strings, root, whole)
        ? undefined
        : unknownName(`name under ${root}:`, whole, namesIn(strings, root));
    }
    const maker = playbook.cues.findIndex(({ save_as }) => save_as === root);
    if (maker >= 0) return `"${root}" is used before cue ${maker + 1} saves it. Move this below that cue.`;
    return RUN_VALUES.includes(reference) ? undefined : unknownName("value", root, ["values", ...saved, ...RUN_VALUES]);
  };
  return textsIn(value, at).flatMap(([text, path]) => {
    const faults = templatesIn(text)
      .map((template) => readExpression(template))
      .flatMap((each) => [
        ...referencesIn(each).map(faultIn),
        formatFaultIn(each, RUN_VALUES.includes(each.reference)),
      ]);
    return [isMalformed(text) ? BAD_TEMPLATE : undefined, ...faults].flatMap((message) =>
      message ? { path, message } : [],
    );
  });
}
