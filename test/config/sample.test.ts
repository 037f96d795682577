import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { parse } from "yaml";
import * as z from "zod";
import { load } from "../../cli/load.ts";
import { packageFile } from "../../cli/package-files.ts";
import { jsonSchemas } from "../../config/json-schemas.ts";

const read = (name) => readFileSync(packageFile("config", name), "utf8");
const fits = (schema, value) => z.fromJSONSchema(jsonSchemas()[schema]).safeParse(value).success;

test("the sample points at loopback only", () => {
  const { settings } = load(packageFile("config"), {}).config;
  expect([settings.raindrop_base_url, settings.raindrop_graphql_url].map((url) => new URL(url).hostname)).toEqual([
    "127.0.0.1",
    "127.0.0.1",
  ]);
});

test("the published JSON Schemas are current; `guide init --schemas` rewrites them", () => {
  for (const [name, schema] of Object.entries(jsonSchemas()))
    expect(JSON.parse(read(`schemas/${name}`))).toEqual(schema);
});

test("the JSON Schemas take the samples, and refuse a misspelt key", () => {
  for (const name of ["settings", "hosts", "personas", "strings"])
    expect(fits(`${name}.json`, parse(read(`${name}.yaml`))), name).toBe(true);
  expect(fits("action.json", parse(read("actions/new-intake-request.yaml")))).toBe(true);
  expect(fits("strings.json", { selectors: { A: { ONE: "#a", TWO: ["#a", "#b"] } } })).toBe(true);
  expect(fits("action.json", { steps: [{ for_each: [1], steps: [{ click: "A.B", frame: "A.C" }] }] })).toBe(true);
  expect(fits("action.json", { steps: [{ clik: "A.B" }] })).toBe(false);
  expect(fits("action.json", { steps: [{ fill: "A.B" }] })).toBe(false);
});
