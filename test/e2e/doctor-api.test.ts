/** What doctor says of a token and of the documents, on GraphQL Yoga; and what hiding an action changes. */
import { createServer } from "node:http";
import { createGraphQLError, createSchema, createYoga } from "graphql-yoga";
import { expect, test } from "vitest";
import { BUILT_IN_ACTIONS } from "../../actions/registry.ts";
import { load } from "../../cli/load.ts";
import { createRaindrop } from "../../functions/raindrop/index.ts";
import { BUILT_IN } from "../../strings/built-in.ts";
import { createStrings } from "../../strings/index.ts";
import { writeFiles } from "../support/files.ts";
import { rigFor } from "../support/rig.ts";
import { listen } from "../support/servers.ts";

const WITH_API = BUILT_IN_ACTIONS.filter(({ api }) => api);
const refusal = (code) => createGraphQLError(`Refused with ${code}`, { extensions: { code } });

/** `early` refuses a request before it is read, as Hasura does, and `late` when data is asked for. */
async function tenant(context, options, refuse = {}, other = undefined) {
  const things = () => {
    if (refuse.late) throw refusal(refuse.late);
    return 1;
  };
  const onParams = ({ setResult }) => refuse.early && setResult({ errors: [refusal(refuse.early)] });
  const schema =
    other ?? createSchema({ typeDefs: "type Query { things(id: ID!): Int }", resolvers: { Query: { things } } });
  const server = await listen(
    createServer(createYoga({ schema, graphqlEndpoint: "/gql", logging: false, plugins: [{ onParams }] })),
  );
  context.onTestFinished(server.close);
  const rig = await rigFor(context, { tenantUrl: server.url, hosts: { desktop: {} }, ...options });
  const checks = async (subject) =>
    (await rig.request("/preflight")).body.checks.filter((check) => check.subject === subject);
  return { rig, checks };
}

const OWN = {
  "strings.yaml": { graphql: { MINE: { COUNT: "query ($id: ID!) { things(id: $id) }" } } },
  "actions/count.yaml": { steps: [{ graphql: "MINE.COUNT", variables: { id: 1 } }] },
};
const settings = { hidden_actions: WITH_API.map(({ id }) => id) };

test("a token fails doctor whenever its queries are refused, whatever the server calls that", async (context) => {
  const refuse = {};
  const { rig, checks } = await tenant(context, { files: OWN }, refuse);
  const both = async (how) => {
    Object.assign(refuse, { early: undefined, late: undefined }, how);
    return [(await checks("persona service"))[0].status, (await rig.press("count")).error_code];
  };
  expect(await both({})).toEqual(["pass", null]);
  expect(await both({ early: "jwt-missing-role-claims" })).toEqual(["fail", "AUTH_ERROR"]);
  expect(await both({ early: "unheard-of" })).toEqual(["fail", "GRAPHQL_OPERATION_ERROR"]);
  expect(await both({ late: "UNAUTHENTICATED" })).toEqual(["fail", "AUTH_ERROR"]);
  expect(await both({ late: "FORBIDDEN" })).toEqual(["fail", "GRAPHQL_OPERATION_ERROR"]);
  expect(await checks("persona supplier")).toMatchObject([{ status: "info" }]);
  expect((await both({ late: "NOT_FOUND" }))[0]).toBe("info");
});

test("so does one whose role may read nothing", async (context) => {
  const schema = createSchema({
    typeDefs: "type Query { no_queries_available: String }",
    resolvers: { Query: { no_queries_available: () => "There are no queries available to the current role." } },
  });
  const { checks } = await tenant(context, {}, {}, schema);
  expect(await checks("persona buyer")).toMatchObject([
    { status: "fail", message: expect.stringContaining("read nothing") },
  ]);
});

test("hidden actions leave the triggers and doctor, but for those that a step file or a cue runs", async (context) => {
  const { rig, checks } = await tenant(context, { files: OWN });
  const failing = async () => (await checks("graphql")).filter(({ status }) => status === "fail");
  expect((await failing()).find(({ name }) => name === "INTAKE.GET_REQUEST").fix).toContain(
    "add get-intake-request, delete-draft to hidden_actions",
  );

  await rig.redeploy({ "settings.yaml": { raindrop_base_url: rig.tenantUrl, ...settings } });
  expect(await checks("graphql")).toMatchObject([{ name: "MINE.COUNT", status: "pass" }]);
  const headers = { "Content-Type": "application/json", Accept: "application/json, text/event-stream" };
  const tools = await rig.request("/mcp", { json: { jsonrpc: "2.0", id: 1, method: "tools/list" }, headers });
  for (const listed of [(await rig.request("/actions")).body, tools.body].map((body) => JSON.stringify(body))) {
    expect([listed.includes("global-search"), listed.includes("create-intake-request")]).toEqual([true, false]);
  }
  const message = expect.stringContaining("hidden_actions");
  expect(await rig.press("create-intake-request")).toMatchObject({ error_code: "ACTION_NOT_FOUND", message });

  await rig.redeploy({
    "actions/ask.yaml": { steps: [{ run: "create-intake-request" }] },
    "playbooks/demo.yaml": { title: "Demo", cues: [{ run: "create-sourcing-event" }] },
  });
  expect((await failing()).map(({ name }) => name)).toEqual(["INTAKE.CREATE_REQUEST", "SOURCING.CREATE_EVENT"]);
  await rig.request("/playbooks/demo/start", { json: {} });
  expect((await rig.request("/playbook/next", { json: {} })).body.message).toContain("SOURCING.CREATE_EVENT failed");

  writeFiles(rig.config, { "settings.yaml": `raindrop_base_url: ${rig.tenantUrl}\nhidden_actions: [delete-drat]` });
  expect(() => load(rig.config, {})).toThrow(/settings.yaml:2.*"delete-draft"/);
});

test.for(WITH_API)("$id sends the documents that it declares, and no others", async (action) => {
  const sent = new Set();
  const record = { id: "1", title: "A", name: "A", status: "draft", amount: 1 };
  const strings = createStrings(BUILT_IN);
  const fieldsOf = (document) => Object.fromEntries(document.match(/\w+/g).map((word) => [word, record]));
  const request = async ({ name, value }) => sent.add(name) && fieldsOf(value);
  const given = { id: "1", ids: ["1"], event_id: "1", metadata: { a: 1 } };
  const params = action.params.loose().parse(given);
  await action.api({ params, strings, raindrop: createRaindrop({ request }, strings) });
  expect([...sent].sort()).toEqual([...action.documents].sort());
});
