import * as fc from "fast-check";
import { expect, test } from "vitest";
import { GuideError } from "../../core/errors.ts";
import { readRunRequest } from "../../functions/http/requests.ts";
import { RateLimiter } from "../../functions/rate-limiter.ts";

const read = (body, { query = "", type = undefined } = {}) =>
  readRunRequest(
    new Request(`http://127.0.0.1/?${query}`, { method: "POST", body, headers: type ? { "Content-Type": type } : {} }),
  );

test("property: the same params read the same from JSON, a form, multipart and the query", async () => {
  const value = fc.string({ unit: "grapheme" });
  const params = fc.dictionary(fc.stringMatching(/^[a-z][a-z_]{0,8}$/), value, { minKeys: 1, noNullPrototype: true });
  const type = fc.constantFrom(undefined, "text/plain", "application/json", "application/x-www-form-urlencoded");
  const same = async (given, anyType) => {
    const fields = Object.entries(given).map(([name, each]) => [`params.${name}`, each]);
    const form = new FormData();
    for (const [name, each] of fields) form.set(name, each);
    const encoded = String(new URLSearchParams(fields));
    const readings = [
      read(JSON.stringify({ params: given }), { type: anyType }),
      read(encoded, { type: anyType }),
      read(form),
      read(null, { query: encoded }),
    ];
    for (const reading of await Promise.all(readings)) expect(reading.params).toEqual(given);
  };
  await fc.assert(fc.asyncProperty(params, type, same), { seed: 3, numRuns: 60 });
});

test("property: any body is read or is INVALID_REQUEST", async () => {
  const body = fc.oneof(
    fc.uint8Array(),
    fc.json(),
    fc.string(),
    fc.json().map((json) => `{"params":${json}}`),
  );
  const type = fc.constantFrom(undefined, "multipart/form-data; boundary=x", "text/plain; charset=nonsense");
  const isHandled = (each, anyType, query) =>
    read(each, { type: anyType, query }).then(
      () => true,
      (error) => error instanceof GuideError && error.code === "INVALID_REQUEST",
    );
  await fc.assert(fc.asyncProperty(body, type, fc.webQueryParameters(), isHandled), { seed: 4, numRuns: 400 });
});

test("property: no unknown field is ever ignored", async () => {
  const name = fc
    .stringMatching(/^[a-zA-Z_]{1,12}$/)
    .filter((each) => !["browser_host_id", "persona_id", "pace", "params", "wait", "not_after"].includes(each));
  const isRefused = async (each, value) => {
    await expect(read(`{"${each}":${JSON.stringify(value)}}`)).rejects.toThrow(each);
  };
  await fc.assert(fc.asyncProperty(name, fc.constantFrom("lab", "", null, 0), isRefused), { seed: 5 });
});

test("a body with no length is cut off at the limit", async () => {
  const body = new Blob([" ".repeat(64 * 1024 + 1)]).stream();
  await expect(
    readRunRequest(new Request("http://127.0.0.1/", { method: "POST", body, duplex: "half" })),
  ).rejects.toMatchObject({ code: "REQUEST_TOO_LARGE" });
  expect(await read(" ".repeat(64 * 1024))).toMatchObject({ wait: true });
});

test("the rate limit slides", () => {
  const limiter = new RateLimiter();
  for (let run = 0; run < 600; run++) limiter.take("a", run * 10);
  expect(() => limiter.take("a", 59_999)).toThrow("try again in 1 s");
  limiter.take("a", 60_000);
  expect(() => limiter.take("a", 60_001)).toThrow("600 runs");
});
