import { defineKind } from "../define.ts";
import { stringName, values, variable } from "../keys.ts";

export const graphql = defineKind({
  keys: { graphql: stringName, variables: values, save_as: variable.optional() },
  names: { graphql: "graphql" },
  saves: (step) => step.save_as,
  api: (step, on) => on.request(step.graphql, step.variables),
});
