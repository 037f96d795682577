import * as fc from "fast-check";
import { expect, test } from "vitest";
import { ERROR_CODES } from "../../core/errors.ts";
import { newRunId, runIdPrefix } from "../../core/ids.ts";
import { readAgentMessage, readGatewayMessage } from "../../core/tunnel.ts";

const record = (shape) => fc.record(shape, { noNullPrototype: true });
const typed = (type, shape = {}) => record({ type: fc.constant(type), ...shape });
const id = fc.string();
const data = fc.dictionary(fc.stringMatching(/^[a-z]{1,5}$/), fc.json({ maxDepth: 2 }).map(JSON.parse), {
  noNullPrototype: true,
});
const outcome = fc.oneof(
  record({ ok: fc.constant(true), result: data }),
  record({
    ok: fc.constant(false),
    code: fc.constantFrom(...ERROR_CODES),
    message: fc.string(),
    details: fc.option(data),
  }),
);
const fromAgent = fc.oneof(
  typed("hello", { protocol: fc.nat(), version: id, instance: id, age_ms: fc.nat(), holding: fc.array(id) }),
  typed("sync"),
  typed("working", { id }),
  typed("want_code", { id }),
  typed("result", { id, outcome, duration_ms: fc.nat() }),
);
const fromGateway = fc.oneof(
  typed("clock", { now: fc.nat() }),
  typed("task", { id, start_by: fc.nat(), task: data }),
  typed("cancel"),
  typed("ack", { id }),
);

test.for([
  ["the agent's", fromAgent, readAgentMessage],
  ["the gateway's", fromGateway, readGatewayMessage],
])(
  "property: %s messages survive the trip and later fields, but not the loss of a field or of their end",
  async ([, messages, read]) => {
    const holds = (message, cut) => {
      const frame = JSON.stringify(message);
      expect(read(JSON.stringify({ ...message, added_later: 1 }))).toEqual(JSON.parse(frame));
      expect(read(frame.slice(0, cut % frame.length))).toBeUndefined();
      for (const key of Object.keys(message).filter((each) => each !== "task")) {
        expect(read(JSON.stringify({ ...message, [key]: undefined }))).toBeUndefined();
      }
      expect((read === readAgentMessage ? readGatewayMessage : readAgentMessage)(frame)).toBeUndefined();
    };
    fc.assert(fc.property(messages, fc.nat(), holds), { seed: 6 });
  },
);

test("property: other text is no message, and never throws", async () => {
  const isIgnored = (frame) => readAgentMessage(frame) === undefined && readGatewayMessage(frame) === undefined;
  await fc.assert(fc.property(fc.oneof(fc.string(), fc.json()), isIgnored), { seed: 7, numRuns: 300 });
});

test("an error code from a later release is still a failure", () => {
  const frame = {
    type: "result",
    id: "a",
    duration_ms: 1,
    outcome: { ok: false, code: "LATER", message: "Why", details: null },
  };
  expect(readAgentMessage(JSON.stringify(frame)).outcome).toMatchObject({
    code: "ACTION_EXECUTION_FAILED",
    message: "Why",
  });
});

test("a run's id keeps leading to its host", () => {
  expect(runIdPrefix("desktop")).toBe("dd8087b3");
  expect(newRunId("desktop")).toMatch(/^dd8087b3-[\da-f]{4}-4[\da-f]{3}-[\da-f]{4}-[\da-f]{12}$/);
});
