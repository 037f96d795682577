/** What a mutation's reply means, on servers that we didn't write. Each is judged by the server's own rows. */
import { createServer } from "node:http";
import { createRequire } from "node:module";
import { createSchema, createYoga } from "graphql-yoga";
import jsonGraphqlExpress from "json-graphql-server/node";
import { afterAll, beforeAll, expect, test } from "vitest";
import { startRig } from "../support/rig.ts";
import { listen } from "../support/servers.ts";

const express = createRequire(import.meta.resolve("json-graphql-server/node"))("express");

/** Row security hides row 2: a mutation of it raises no error, and changes nothing. */
const rows = [1, 2].map((id) => ({ id, title: "Pumps", status: "draft" }));
const change = (_, { id, status }) =>
  rows.filter((row) => row.id === id && id !== 2).map((row) => Object.assign(row, { status }));
const typeDefs = `type Request { id: Int!, title: String, status: String, note: String }
  type Payload { request: Request, viewer: Request, ok: Boolean, clientMutationId: String, errors: [String!] }
  type Rows { affected_rows: Int!, returning: [Request!]! }
  type Query { lookUp(id: Int!): Payload }
  type Mutation { approve(id: Int!, status: String!): Payload, update_requests(id: Int!, status: String!): Rows }`;
const payload = ([request]) => ({
  request,
  viewer: { id: 99 },
  ok: Boolean(request),
  errors: [],
  clientMutationId: "a",
});
const resolvers = {
  Query: { lookUp: () => payload([]) },
  Mutation: {
    approve: (...args) => payload(change(...args)),
    update_requests: (...args) => ({ affected_rows: change(...args).length, returning: change(...args) }),
  },
};
const mutation = (field, selection) =>
  `mutation ($id: Int!, $status: String!) { ${field}(id: $id, status: $status) { ${selection} } }`;
const MINE = {
  BARE: mutation("approve", "request { id note }"),
  NOISY: mutation("approve", "__typename ok errors clientMutationId request { id }"),
  ROWS: mutation("update_requests", "affected_rows"),
  QUERY: "query ($id: Int!) { lookUp(id: $id) { request { id } } }",
  RELATED: 'mutation ($id: ID!) { updateNote(id: 1, text: "Seen", request_id: $id) { Request { id } } }',
};
const sending = (name) => ({
  params: { id: { type: "integer" } },
  steps: [{ graphql: `MINE.${name}`, variables: { id: "{{ params.id }}", status: name } }],
});
const files = {
  ...Object.fromEntries(Object.keys(MINE).map((name) => [`actions/${name}.yaml`, sending(name)])),
  "strings.yaml": {
    graphql: {
      MINE,
      INTAKE: {
        UPDATE_STATUS: mutation("updateRequestStatus: update_requests", "affected_rows returning { id title status }"),
        UPDATE_METADATA: `mutation ($id: Int!) { updateRequestMetadata: approve(id: $id, status: "noted") {
          request { id title status } viewer { id title status } } }`,
        GET_REQUEST: `query ($id: ID!) { intakeRequest: Note(id: $id) { Request { id title status } } }`,
      },
    },
  },
};
const tables = { requests: [{ id: 5, title: "Valves", status: "open" }], notes: [{ id: 1, text: "", request_id: 5 }] };

let rig = null;
beforeAll(async () => {
  const yoga = createYoga({ schema: createSchema({ typeDefs, resolvers }), graphqlEndpoint: "/gql", logging: false });
  const generated = express().use(jsonGraphqlExpress(tables));
  // The buyer's requests go to json-graphql-server, and the others' to Yoga.
  const api = await listen(
    createServer((request, response) =>
      (/buyer/.test(request.headers.authorization) ? generated : yoga)(request, response),
    ),
  );
  rig = await startRig({ tenantUrl: api.url, files });
  rig.onClose(api.close);
});
afterAll(() => rig?.close());

const press = (action, id, more = {}) => rig.press(action, { params: { id }, ...more });

test.for(["BARE", "NOISY"])("a mutation that answers with nested nulls fails: %s", async (name) => {
  expect(await press(name, 1)).toMatchObject({ status: "success", details: null });
  expect(await press(name, 2)).toMatchObject({
    error_code: "GRAPHQL_OPERATION_ERROR",
    message: expect.stringContaining("only nulls under approve"),
    details: { created: [], step_number: "1" },
  });
  expect(rows.map(({ status }) => status)).toEqual([name, "draft"]);
});

test("a query may find nothing below its root, and a change that met no row warns", async () => {
  expect((await press("QUERY", 2)).status).toBe("success");
  expect((await press("ROWS", 1)).details).toBeNull();
  expect((await press("ROWS", 2)).details.warnings).toEqual([expect.stringContaining("changed nothing")]);
});

test("a built-in action takes a record that is wrapped, and no other in its place", async () => {
  expect((await press("update-request-status", 1)).result).toEqual({ id: "1", title: "Pumps", status: "approved" });
  expect((await press("update-request-status", 2)).message).toContain("was not found");
  const note = (id) => rig.press("update-request-metadata", { params: { ids: [id], metadata: {} } });
  expect((await note("1")).result.requests).toMatchObject([{ id: "1" }]);
  expect((await note("2")).status).toBe("error");
  expect(rows.map(({ status }) => status)).toEqual(["noted", "draft"]);
});

test("json-graphql-server's relations count as wrappers, and as nested nulls", async () => {
  const buyer = { persona_id: "buyer" };
  expect((await press("get-intake-request", 1, buyer)).result).toEqual({ id: "5", title: "Valves", status: "open" });
  expect((await press("RELATED", 5, buyer)).status).toBe("success");
  expect((await press("RELATED", 6, buyer)).message).toContain("only nulls under updateNote");
});
