import { createServer } from "node:http";
import { createRequire } from "node:module";
import { createSchema, createYoga } from "graphql-yoga";
import jsonGraphqlExpress from "json-graphql-server/node";
import { expect, test } from "vitest";
import { guide } from "../support/guide.ts";
import { rigFor } from "../support/rig.ts";
import { listen } from "../support/servers.ts";

const express = createRequire(import.meta.resolve("json-graphql-server/node"))("express");

async function rigOn(context, handler, INTAKE, options = {}) {
  const api = await listen(createServer(handler));
  context.onTestFinished(api.close);
  const files = { "strings/intake.yaml": { graphql: { INTAKE } } };
  return rigFor(context, { tenantUrl: api.url, files, ...options });
}

test("json-graphql-server, which we didn't write, serves the intake actions through overrides", async (context) => {
  const data = { requests: [{ id: 1, name: "Pumps", state: "draft" }] };
  const rig = await rigOn(context, express().use(jsonGraphqlExpress(data)), {
    GET_REQUEST: "query ($id: ID!) { intakeRequest: Request(id: $id) { id title: name status: state } }",
    CREATE_REQUEST: `mutation ($title: String!) {
      createIntakeRequest: createRequest(name: $title, state: "draft") { id title: name status: state } }`,
    UPDATE_STATUS: "mutation ($id: ID!, $status: String) { updateRequest(id: $id, state: $status) { id } }",
  });
  const run = (action, params) => rig.press(action, { params });
  expect((await run("get-intake-request", { id: 1 })).result).toEqual({ id: "1", title: "Pumps", status: "draft" });
  expect((await run("create-intake-request", { title: "Valves" })).result).toEqual({
    id: "2",
    title: "Valves",
    status: "draft",
  });
  expect(data.requests[1]).toMatchObject({ name: "Valves" });
  expect((await run("get-intake-request", { id: 9 })).message).toContain("was not found");
  expect((await run("update-request-status", { id: 1 })).message).toContain(
    "Use aliases in graphql.INTAKE.UPDATE_STATUS",
  );
  expect(await run("create-sourcing-event")).toMatchObject({
    http: 422,
    message: expect.stringContaining("createSourcingEvent"),
  });
});

test("the built-in intake operations run against a Hasura-shaped schema, and doctor checks them", async (context) => {
  const rows = new Map();
  const typeDefs = `scalar jsonb
    type requests { id: Int!, name: String!, details: String, state: String!, extra: jsonb }
    input requests_insert_input { name: String, details: String }
    input requests_set_input { state: String, extra: jsonb }
    input requests_pk_columns_input { id: Int! }
    type query_root { requests_by_pk(id: Int!): requests }
    type mutation_root {
      insert_requests_one(object: requests_insert_input!): requests
      update_requests_by_pk(pk_columns: requests_pk_columns_input!, _set: requests_set_input): requests
      delete_requests_by_pk(id: Int!): requests
    }
    schema { query: query_root, mutation: mutation_root }`;
  const resolvers = {
    query_root: { requests_by_pk: (_, { id }) => rows.get(id) },
    mutation_root: {
      insert_requests_one: (_, { object }) => rows.set(7, { id: 7, state: "draft", ...object }).get(7),
      update_requests_by_pk: (_, { pk_columns, _set }) => Object.assign(rows.get(pk_columns.id), _set),
      delete_requests_by_pk: (_, { id }) => rows.delete(id) && { id },
    },
  };
  const yoga = createYoga({ schema: createSchema({ typeDefs, resolvers }), graphqlEndpoint: "/gql", logging: false });
  const invalidToken = JSON.stringify({
    errors: [{ message: "Could not verify JWT", extensions: { code: "invalid-jwt", path: "$" } }],
  });
  const hasura = (request, response) =>
    request.headers.authorization === "Bearer sandbox-service-key"
      ? yoga(request, response)
      : response.end(invalidToken);
  const fields = "{ id title: name status: state }";
  const overrides = {
    GET_REQUEST: `query ($id: Int!) { intakeRequest: requests_by_pk(id: $id) ${fields} }`,
    CREATE_REQUEST: `mutation ($title: String!, $description: String!) {
      createIntakeRequest: insert_requests_one(object: { name: $title, details: $description }) ${fields} }`,
    UPDATE_STATUS: `mutation ($id: Int!, $status: String!) {
      updateRequestStatus: update_requests_by_pk(pk_columns: { id: $id }, _set: { state: $status }) ${fields} }`,
    UPDATE_METADATA: `mutation ($id: Int!, $metadata: jsonb!) {
      updateRequestMetadata: update_requests_by_pk(pk_columns: { id: $id }, _set: { extra: $metadata }) ${fields} }`,
    DELETE_DRAFT: "mutation ($id: Int!) { deleteDraft: delete_requests_by_pk(id: $id) { id } }",
  };
  const rig = await rigOn(context, hasura, overrides, { keys: { deleting: { actions: ["delete-draft"] } } });
  const run = (action, params, init) => rig.press(action, { params }, init);

  expect((await run("create-intake-request", { title: "Belts", description: "Many" })).result).toEqual({
    id: "7",
    title: "Belts",
    status: "draft",
  });
  await run("update-request-metadata", { ids: "7", metadata: { site: "North" } });
  await run("update-request-status", { id: "7", status: "open" });
  expect(rows.get(7)).toEqual({ id: 7, name: "Belts", details: "Many", state: "open", extra: { site: "North" } });
  expect((await run("get-intake-request", { id: "7" })).result.status).toBe("open");
  await run("update-request-status", { id: "7", status: "draft" });
  await run("delete-draft", { id: "7" }, { key: rig.keys.deleting });
  expect(rows.size).toBe(0);
  expect(await rig.press("get-intake-request", { persona_id: "buyer", params: { id: "7" } })).toMatchObject({
    http: 424,
    error_code: "AUTH_ERROR",
  });

  const { code, stdout } = await guide(["doctor"], {
    env: { RAINDROP_DEMO_URL: rig.url, RAINDROP_DEMO_KEY: rig.keys.all },
  });
  expect(code).toBe(1);
  expect(stdout).toMatch(/ok +INTAKE.GET_REQUEST/);
  expect(stdout).toMatch(/FAIL +SOURCING.CREATE_EVENT.*\n +Fix: Set graphql.SOURCING.CREATE_EVENT/);
  expect(stdout).toMatch(/persona buyer\n +FAIL +API secret.*JWT/);
});
