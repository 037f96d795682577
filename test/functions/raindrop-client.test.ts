import { createServer } from "node:http";
import { json } from "node:stream/consumers";
import { expect, onTestFinished, test } from "vitest";
import { createClient } from "../../functions/raindrop/client.ts";
import { retryDelay } from "../../functions/raindrop/reply.ts";
import { listen } from "../support/servers.ts";

const QUERY = { name: "A.GET", value: "query ($id: Int!, $note: String) { thing(id: $id, note: $note) }" };
const MUTATION = { name: "A.SET", value: "# query\nmutation ($id: ID) { set(id: $id) }" };
const SECRET = "s3cret-value";

const answer =
  (status, body, headers = {}) =>
  (response) =>
    response
      .writeHead(status, { "Content-Type": "application/json", ...headers })
      .end(typeof body === "string" ? body : JSON.stringify(body));
const good = answer(200, { data: { thing: 1 } });
const errors = (message, code) => ({ errors: [{ message, extensions: { code } }] });
const reset = (response) => response.destroy();
const cutOff = (response) =>
  response.writeHead(200, { "Content-Length": 99 }).write('{"data":', () => response.destroy());

/** A server that gives these replies in turn, and then the last again. */
async function serving(replies, { auth = {}, ...options } = {}) {
  const seen = [];
  const server = await listen(
    createServer(async (request, response) => {
      seen.push({ headers: request.headers, body: await json(request) });
      replies[Math.min(seen.length, replies.length) - 1](response);
    }),
  );
  onTestFinished(server.close);
  const access = { url: server.url, personaId: "buyer", auth: { secret: "KEY", ...auth } };
  return { seen, request: createClient(access, { KEY: `${SECRET}\n` }, options).request };
}

test.for([
  [{}, { authorization: `Bearer ${SECRET}` }],
  [{ header: "X-Token" }, { "x-token": SECRET }],
  [{ cookie: "sid" }, { cookie: `sid=${SECRET}` }],
])("with %j it sends the secret once, and only the declared variables", async ([auth, headers]) => {
  const { seen, request } = await serving([good], { auth });
  await request(QUERY, { id: "7", note: 12, extra: "no" });
  expect(seen[0].body.variables).toEqual({ id: 7, note: "12" });
  expect(seen[0].headers).toMatchObject(headers);
  expect(JSON.stringify(seen).split(SECRET)).toHaveLength(2);
});

test.for([null, []])('"errors": %j is no error', async (empty) => {
  expect(await (await serving([answer(200, { data: { thing: 1 }, errors: empty })])).request(QUERY, {})).toEqual({
    thing: 1,
  });
});

test.for([
  [
    "errors with 200",
    answer(200, { data: { thing: null }, ...errors("No such thing") }),
    "GRAPHQL_OPERATION_ERROR",
    "No such thing",
  ],
  ["errors with 400", answer(400, errors("Bad field")), "GRAPHQL_OPERATION_ERROR", "Bad field"],
  ["errors with 500", answer(500, errors("Broke")), "GRAPHQL_OPERATION_ERROR", "Broke"],
  ["401", answer(401, ""), "AUTH_ERROR", "KEY"],
  ["403 that repeats the secret", answer(403, errors(`Bad token ${SECRET}`)), "AUTH_ERROR", "Bad token [secret]"],
  ["Hasura's invalid token", answer(200, errors("JWTExpired", "invalid-jwt")), "AUTH_ERROR", "JWTExpired"],
  [
    "HTML",
    answer(200, `<html>${SECRET}`, { "Content-Type": "text/html" }),
    "GRAPHQL_TRANSPORT_ERROR",
    "no GraphQL reply",
  ],
  ["nothing", answer(200, ""), "GRAPHQL_TRANSPORT_ERROR", "no GraphQL reply"],
  ["204", answer(204, ""), "GRAPHQL_TRANSPORT_ERROR", "HTTP 204"],
  ["{}", answer(200, {}), "GRAPHQL_TRANSPORT_ERROR", "no GraphQL reply"],
  ["half of some JSON", answer(200, '{"data":{'), "GRAPHQL_TRANSPORT_ERROR", "no GraphQL reply"],
  ["a cut-off reply", cutOff, "GRAPHQL_TRANSPORT_ERROR", "cut off"],
  ["a reset", reset, "GRAPHQL_TRANSPORT_ERROR", "may have been made"],
  ["429", answer(429, "", { "Retry-After": "0" }), "GRAPHQL_TRANSPORT_ERROR", "HTTP 429"],
  ["503", answer(503, ""), "GRAPHQL_TRANSPORT_ERROR", "HTTP 503"],
  ["a redirect", answer(307, "", { Location: "/elsewhere" }), "GRAPHQL_TRANSPORT_ERROR", "redirect"],
])("a mutation answered with %s is sent once", async ([, reply, code, message]) => {
  const { seen, request } = await serving([reply, good]);
  const error = await request(MUTATION, { id: "private-id" }).catch((thrown) => thrown);
  expect(error).toMatchObject({ code, message: expect.stringContaining(message) });
  expect(JSON.stringify([error.message, error.details])).not.toMatch(/s3cret|private-id/);
  expect(seen).toHaveLength(1);
});

test.for([
  [reset, answer(502, "")],
  [answer(429, ""), cutOff],
])("a query is tried again after passing faults", async (faults) => {
  const { seen, request } = await serving([...faults, good]);
  expect([await request(QUERY, {}), seen.length]).toEqual([{ thing: 1 }, 3]);
});

test.for([
  ["a lasting 500", answer(500, ""), 3],
  ["a 400", answer(400, errors("No")), 1],
  ["a Retry-After beyond its time", answer(429, "", { "Retry-After": "60" }), 1],
])("a query gives up on %s", async ([, reply, attempts]) => {
  const { seen, request } = await serving([reply]);
  await expect(request(QUERY, {})).rejects.toThrow("A.GET");
  expect(seen).toHaveLength(attempts);
});

test("Retry-After is read as seconds or a date", () => {
  const delay = (after) => retryDelay({ status: 429, headers: new Headers({ "Retry-After": after }) });
  expect([delay("2"), delay("soon"), delay("Thu, 01 Jan 1970 00:00:00 GMT")]).toEqual([2_000, 0, 0]);
  expect(delay(new Date(Date.now() + 3_600_000).toUTCString())).toBeGreaterThan(3_000_000);
});

test("a server that never answers times out", async () => {
  const { request } = await serving([() => {}], { timeoutMs: 200 });
  await expect(request(QUERY, {})).rejects.toThrow("did not answer in 0.2 s");
});

test("after a cancel nothing more is sent, but a mutation already sent is seen through", async () => {
  const controller = new AbortController();
  const mutated = [];
  const cancelThenAnswer = (response) => {
    controller.abort(new Error("Cancelled"));
    good(response);
  };
  const { seen, request } = await serving([cancelThenAnswer], {
    signal: controller.signal,
    onMutated: (name) => mutated.push(name),
  });
  await request(MUTATION, {});
  await expect(request(MUTATION, {})).rejects.toThrow("Cancelled");
  expect([mutated, seen.length]).toEqual([["A.SET"], 1]);
});
