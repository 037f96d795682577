/** What a sign-in file may not do, though an action's may. */
import { PERSONA, SECRETS } from "../../core/sign-in.ts";
import { kindOf } from "../../core/steps/kinds.ts";
import { calledId, entriesOf, type Placed, placeSteps, savedName } from "../../core/steps/outline.ts";
import type { StepFile } from "../../core/steps.ts";
import { rootOf } from "../../core/template.ts";
import type { StringTable } from "../../core/tunnel.ts";
import { type Problem, unknownName } from "../../core/validate.ts";
import type { Registry } from "../registry.ts";
import { mentionsOf } from "./mentions.ts";

const PARTS = ["email", ...SECRETS];

export function checkSignIn(file: StepFile, strings: StringTable, registry: Registry | undefined): Problem[] {
  const unfilled = Object.entries(file.params).filter(([, param]) => param.default === undefined);
  const limit = {
    path: ["timeout_ms"],
    message: "A sign-in's limit is sign_in_timeout_ms in settings.yaml. Set that.",
  };
  return [
    ...(file.timeout_ms === undefined ? [] : [limit]),
    ...unfilled.map(([name]) => ({
      path: ["params", name],
      message: "No press gives a sign-in params. Add a default.",
    })),
    ...placeSteps(file.steps, ["steps"], [PERSONA]).flatMap((placed) =>
      [...checkPersona(placed, strings), ...checkWork(placed, registry)].map(({ path, message }) => ({
        path: [...placed.path, ...path],
        message,
      })),
    ),
  ];
}

/** Anywhere but in a field, a secret could end up in a URL or an error. */
function checkPersona(placed: Placed, strings: StringTable): Problem[] {
  return mentionsOf(placed, strings).flatMap(({ references, expression, path }) =>
    references
      .filter((reference) => rootOf(reference) === PERSONA)
      .flatMap((reference) => {
        const part = reference.slice(PERSONA.length + 1);
        if (!PARTS.includes(part)) return { path, message: unknownName(`part of ${PERSONA}`, part, PARTS) };
        const isTyped = placed.step.kind === "fill" && path[0] === "with" && expression.reference === reference;
        if (part === "email" || (isTyped && expression.format === undefined)) return [];
        return { path, message: `{{ ${reference} }} is a secret. Use it only as it is, under with: of a fill step.` };
      }),
  );
}

function checkWork({ step }: Placed, registry: Registry | undefined): Problem[] {
  const called = registry?.find(calledId(step) ?? "");
  const faults = [
    (kindOf(step).api || called?.api) && "A sign-in runs in the browser alone. Take the GraphQL work out.",
    called?.destructive && "A sign-in can't run a destructive action. Take this step out.",
    entriesOf(step).some(({ naming }) => naming === "files") && "A sign-in can't attach files. Take this step out.",
    [savedName(step), kindOf(step).loop?.(step).name].includes(PERSONA) &&
      `"${PERSONA}" is taken. Choose another name.`,
  ];
  return faults.flatMap((message) => (message ? { path: [], message } : []));
}
