import { expect, test } from "vitest";
import { BUILT_IN_ACTIONS, createRegistry } from "../../actions/registry.ts";
import { needsOf } from "../../actions/steps/needs.ts";
import { mapValues } from "../../core/data.ts";
import { stepFileSchema } from "../../core/steps.ts";
import { BUILT_IN } from "../../strings/built-in.ts";
import { mergeTables } from "../../strings/table.ts";

const filesOf = (steps) => mapValues(steps, (each) => stepFileSchema.parse({ steps: each }));

test("every built-in action has an id of its own, and a half to run", () => {
  expect(createRegistry({}).ids).toHaveLength(BUILT_IN_ACTIONS.length);
  expect(BUILT_IN_ACTIONS.filter(({ api, browser }) => !api && !browser)).toEqual([]);
});

test("a step file is destructive if it replaces, runs or sends something that is", () => {
  const files = filesOf({
    "delete-draft": [{ graphql: "MINE.REMOVE" }],
    runs: [{ run: "sends" }],
    sends: [{ for_each: [1], steps: [{ graphql: "INTAKE.DELETE_DRAFT" }] }],
    reads: [{ graphql: "INTAKE.GET_REQUEST" }],
  });
  const destructive = createRegistry(files)
    .all()
    .filter((action) => action.destructive);
  expect(destructive.map(({ id }) => id)).toEqual(["delete-draft", "runs", "sends"]);
});

test("a run is given the step files and strings that it reaches, and no others of the user's", () => {
  const files = filesOf({ outer: [{ run: "inner" }], inner: [{ click: "MINE.GO" }], apart: [{ click: "MINE.STOP" }] });
  const mine = {
    selectors: { MINE: { GO: ["text={{ labels.MINE.WORD }}"], STOP: ["#stop"] } },
    labels: { MINE: { WORD: "Go" } },
  };
  const { stepFiles, strings } = needsOf("outer", files, mergeTables(BUILT_IN, { ...BUILT_IN, ...mine }));
  expect(Object.keys(stepFiles)).toEqual(["outer", "inner"]);
  expect([Object.keys(strings.selectors.MINE), strings.labels.MINE]).toEqual([["GO"], { WORD: "Go" }]);
});
