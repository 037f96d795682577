import { afterAll, beforeAll, beforeEach, describe, expect, it } from "vitest";
import { ACCOUNTS } from "../../sandbox/accounts.ts";
import { type Sandbox, startSandbox } from "../../sandbox/server.ts";
import { graphql as intake } from "../../strings/intake.ts";
import { graphql as sourcing } from "../../strings/sourcing.ts";

const { INTAKE } = intake;
const { SOURCING } = sourcing;
const MATCH = "mutation ($o: ID!, $r: ID!, $i: ID!) { runMatch(order: $o, receipt: $r, invoice: $i) { differences } }";

let sandbox: Sandbox;
beforeAll(async () => {
  sandbox = await startSandbox();
});
beforeEach(() => sandbox.reset());
afterAll(() => sandbox.close());

function post(headers: Record<string, string>, query: string, variables = {}): Promise<Response> {
  return fetch(sandbox.graphqlUrl, {
    method: "POST",
    headers: { "content-type": "application/json", ...headers },
    body: JSON.stringify({ query, variables }),
  });
}

/** Resolves with the data, or rejects with the first GraphQL error. */
async function run(account: keyof typeof ACCOUNTS, query: string, variables = {}): Promise<unknown> {
  const response = await post({ "x-api-key": ACCOUNTS[account].apiKey }, query, variables);
  const { data, errors } = await response.json();
  if (errors) throw new Error(errors[0].message);
  return data;
}

describe("keys", () => {
  it.each([
    ["authorization", "Bearer "],
    ["x-api-key", ""],
    ["cookie", "other=1; api_key="],
  ])("are read from the %s header", async (name, prefix) => {
    const accepted = await post({ [name]: prefix + ACCOUNTS.service.apiKey }, "{ viewer { email } }");
    expect(await accepted.json()).toEqual({ data: { viewer: { email: ACCOUNTS.service.email } } });
    expect((await post({ [name]: `${prefix}wrong` }, "{ viewer { email } }")).status).toBe(401);
  });

  it("are needed by a caller with no cookie", async () => {
    expect((await post({}, "{ viewer { email } }")).status).toBe(401);
  });
});

describe("a buyer", () => {
  it("runs the built-in intake documents, leaving one effect for each mutation", async () => {
    const id = "REQ-1007";
    await run("buyer", INTAKE.CREATE_REQUEST, { title: "Pumps", description: "Two pumps" });
    await run("buyer", INTAKE.UPDATE_METADATA, { id, metadata: { plant: 2 } });
    await run("approver", INTAKE.UPDATE_STATUS, { id, status: "approved" });
    await run("service", INTAKE.DELETE_DRAFT, { id: "REQ-1002" });

    expect(sandbox.state.requests.at(-1)).toMatchObject({ id, status: "approved", metadata: { plant: 2 } });
    expect(await run("buyer", INTAKE.GET_REQUEST, { id: "REQ-1002" })).toEqual({ intakeRequest: null });
    expect(sandbox.state.effects.map(({ operation, by }) => [operation, by])).toEqual([
      ["createIntakeRequest", ACCOUNTS.buyer.email],
      ["updateRequestMetadata", ACCOUNTS.buyer.email],
      ["updateRequestStatus", ACCOUNTS.approver.email],
      ["deleteDraft", ACCOUNTS.service.email],
    ]);
  });

  it("runs the built-in sourcing documents, and a repeat makes a second row", async () => {
    const eventId = "EVT-2003";
    await run("buyer", SOURCING.CREATE_EVENT, { name: "Pumps", type: "RFQ" });
    await run("buyer", SOURCING.ADD_SUPPLIER, { eventId, name: "Demo Supplier B" });
    await run("buyer", SOURCING.ADD_SUPPLIER, { eventId, name: "Demo Supplier B" });
    await run("buyer", SOURCING.CREATE_BID, { eventId, supplierId: "SUP-3005", amount: 9.5 });
    expect(sandbox.state.events.at(-1)).toMatchObject({
      suppliers: [{ id: "SUP-3004" }, { id: "SUP-3005" }],
      bids: [{ supplierId: "SUP-3005", amount: 9.5 }],
    });
  });

  it("matches documents", async () => {
    await run("buyer", MATCH, { o: "PO-1001", r: "GR-1001", i: "INV-1001" });
    const report = await run("buyer", MATCH, { o: "PO-1002", r: "GR-1002", i: "INV-1002" });
    expect(report).toEqual({ runMatch: { differences: ["quantity"] } });
    expect(sandbox.state.matches.map(({ outcome }) => outcome)).toEqual(["matched", "mismatch"]);
  });

  it.each([
    ["Only a draft", INTAKE.DELETE_DRAFT, { id: "REQ-1001" }],
    ["REQ-9 was not found", INTAKE.UPDATE_STATUS, { id: "REQ-9", status: "draft" }],
    ["draft, submitted, approved, rejected", INTAKE.UPDATE_STATUS, { id: "REQ-1001", status: "done" }],
    ["JSON object", INTAKE.UPDATE_METADATA, { id: "REQ-1001", metadata: [1] }],
    ["SUP-3001 was not found", SOURCING.CREATE_BID, { eventId: "EVT-2001", supplierId: "SUP-3001", amount: 1 }],
    ["receipt PO-1001 was not found", MATCH, { o: "PO-1001", r: "PO-1001", i: "INV-1001" }],
  ])("is told: %s", async (message, query, variables) => {
    const before = structuredClone(sandbox.state);
    await expect(run("buyer", query, variables)).rejects.toThrow(message);
    expect(sandbox.state).toEqual(before);
  });
});

describe("a supplier", () => {
  it("sees only its invitations and its own bids", async () => {
    const query = '{ sourcingEvents { id suppliers { id } bids { id } } search(text: "CONVEYOR") { id } }';
    expect(await run("supplier", query)).toEqual({
      sourcingEvents: [{ id: "EVT-2002", suppliers: [{ id: "SUP-3001" }], bids: [{ id: "BID-4001" }] }],
      search: [],
    });
    expect(await run("buyer", query)).toMatchObject({ search: [{ id: "REQ-1001" }, { id: "EVT-2001" }] });
  });

  it("bids for itself and does nothing else", async () => {
    const bid = { eventId: "EVT-2002", supplierId: "SUP-3001", amount: 100 };
    await run("supplier", SOURCING.CREATE_BID, bid);
    await expect(run("supplier", SOURCING.CREATE_BID, { ...bid, supplierId: "SUP-3002" })).rejects.toThrow(
      "not allowed",
    );
    await expect(run("supplier", INTAKE.DELETE_DRAFT, { id: "REQ-1002" })).rejects.toThrow("not allowed");
    await expect(run("supplier", INTAKE.GET_REQUEST, { id: "REQ-1002" })).rejects.toThrow("not allowed");
    expect(sandbox.state.effects.map(({ args }) => args)).toStrictEqual([bid]);
  });
});
