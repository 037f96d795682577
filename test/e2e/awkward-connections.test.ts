import { once } from "node:events";
import { createServer, request } from "node:http";
import { json } from "node:stream/consumers";
import { expect, test } from "vitest";
import { guide } from "../support/guide.ts";
import { rigFor } from "../support/rig.ts";
import { listen } from "../support/servers.ts";

const PATH = "/actions/create-intake-request";
const post = (rig, url, headers) =>
  request(new URL(PATH, url), { method: "POST", headers: { "X-API-Key": rig.keys.all, ...headers } });

test("a press whose body is held up runs nothing, at the local front or at the Worker itself", async (context) => {
  const rig = await rigFor(context);
  const urls = [await rig.gateway.runtime.unsafeGetDirectURL(), rig.url];
  const [direct, fronted] = urls.map((url) => post(rig, url, { "Content-Length": 2 }).on("error", () => {}));
  direct.write("{");
  await rig.request("/healthz");
  fronted.write("{");
  expect((await once(fronted, "response"))[0].statusCode).toBe(408);
  const [response] = await once(direct.end("}"), "response");
  expect(await json(response)).toMatchObject({ error_code: "ACTION_TIMEOUT" });
  expect(rig.sandbox.state.effects).toEqual([]);
});

test("a POST that offers HTTP/2 is answered in HTTP/1.1", async (context) => {
  const rig = await rigFor(context);
  const offering = post(rig, rig.url, { Connection: "Upgrade, HTTP2-Settings", Upgrade: "h2c", "HTTP2-Settings": "" });
  const [response] = await once(offering.end('{"params":{"title":"Offered"}}'), "response");
  expect(await json(response)).toMatchObject({ result: { title: "Offered" } });
});

test("a result too large for the run log still reaches its caller, and ends its run", async (context) => {
  const api = await listen(
    createServer((_request, response) => response.end(JSON.stringify({ data: { all: "x".repeat(9e6) } }))),
  );
  context.onTestFinished(api.close);
  const files = {
    "actions/big.yaml": { steps: [{ graphql: "A.ALL", save_as: "big" }] },
    "strings.yaml": { graphql: { A: { ALL: "{ all }" } } },
  };
  const rig = await rigFor(context, { tenantUrl: api.url, files });
  const { result, correlation_id } = await rig.press("big");
  expect(result.big.all).toHaveLength(9e6);
  expect(await rig.outcome(correlation_id)).toMatchObject({
    status: "success",
    result: { omitted: expect.any(String) },
  });
});

test("guide run tells a lost answer from a gateway that was never reached", async () => {
  const gateway = await listen(
    createServer((incoming) => incoming.resume().on("end", () => incoming.socket.destroy())),
  );
  const run = async () =>
    JSON.parse(
      (await guide(["run", "a", "--json"], { env: { RAINDROP_DEMO_URL: gateway.url, RAINDROP_DEMO_KEY: "k" } })).stdout,
    );
  expect((await run()).error_code).toBe("OUTCOME_UNKNOWN");
  await gateway.close();
  expect((await run()).error_code).toBe("CONFIG_ERROR");
});
