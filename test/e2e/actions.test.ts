import { afterAll, beforeAll, beforeEach, describe, expect, test } from "vitest";
import { startRig } from "../support/rig.ts";

const TRIO = ["Demo Supplier A", "Demo Supplier B", "Demo Supplier C"];

let rig = null;
const request = (id) => rig.sandbox.state.requests.find((each) => each.id === id);
const event = (id) => rig.sandbox.state.events.find((each) => each.id === id);
const names = (id) => event(id).suppliers.map(({ name }) => name);
const run = (action, params = {}, rest = {}) => rig.press(action, { params, ...rest });

beforeAll(async () => {
  const personas = {
    stranger: { login_method: "none", api_auth: { secret: "WRONG" } },
    unset: { login_method: "none", api_auth: { secret: "UNSET" } },
  };
  rig = await startRig({
    personas,
    secrets: { WRONG: "not-a-real-key" },
    keys: { deleting: { actions: ["delete-draft"] } },
  });
});
afterAll(() => rig.close());
beforeEach(() => rig.sandbox.reset());

describe("with every agent offline", () => {
  test("create-intake-request and get-intake-request", async () => {
    const title = 'Belts "quoted" } { ünï';
    const made = await run("create-intake-request", { title, description: "$id" });
    expect(made).toMatchObject({ http: 200, browser_host_id: null, result: { title, status: "draft" } });
    expect(request(made.result.id)).toMatchObject({ title, description: "$id", createdBy: "service@demo.example" });
    expect((await run("get-intake-request", { id: made.result.id })).result).toEqual(made.result);
  });

  test("a null record says that it wasn't found", async () => {
    const answer = await run("get-intake-request", { id: "REQ-0" });
    expect(answer).toMatchObject({ http: 422, error_code: "GRAPHQL_OPERATION_ERROR" });
    expect(answer.message).toContain('"REQ-0" was not found');
  });

  test("each persona's secret goes as a bearer token, a header or a cookie", async () => {
    await run("create-intake-request", {}, { persona_id: "buyer" });
    await run("create-intake-request", {}, { persona_id: "approver" });
    expect(rig.sandbox.state.effects.map(({ by }) => by)).toEqual(["buyer@demo.example", "approver@demo.example"]);
    const supplier = await run("create-intake-request", {}, { persona_id: "supplier" });
    expect(supplier).toMatchObject({ http: 422, message: expect.stringMatching(/not allowed/i) });
  });

  test("a refused or missing secret is named, and its value is not", async () => {
    const refused = await run("create-intake-request", {}, { persona_id: "stranger" });
    expect(refused).toMatchObject({ http: 424, error_code: "AUTH_ERROR", message: expect.stringContaining("WRONG") });
    expect(JSON.stringify([refused, rig.logs])).not.toContain("not-a-real-key");
    const unset = await run("create-intake-request", {}, { persona_id: "unset" });
    expect(unset).toMatchObject({ http: 400, error_code: "PERSONA_ERROR", message: expect.stringContaining("UNSET") });
  });

  test("update-request-status", async () => {
    expect((await run("update-request-status", { id: "REQ-1001" })).result.status).toBe("approved");
    await run("update-request-status", { id: "REQ-1002", status: "rejected" });
    expect([request("REQ-1001").status, request("REQ-1002").status]).toEqual(["approved", "rejected"]);
  });

  test("update-request-metadata reports each id, and a bad one doesn't stop the rest", async () => {
    const one = await run("update-request-metadata", { ids: "REQ-1001", metadata: { a: 1 } });
    expect(one.result).toEqual({ requests: [{ id: "REQ-1001", updated: true }] });
    const many = await run("update-request-metadata", { ids: ["REQ-0", "REQ-1002"], metadata: { b: 2 } });
    expect(many).toMatchObject({
      http: 422,
      details: {
        requests: [
          { id: "REQ-0", updated: false },
          { id: "REQ-1002", updated: true },
        ],
      },
    });
    expect([request("REQ-1001").metadata, request("REQ-1002").metadata]).toMatchObject([{ a: 1 }, { b: 2 }]);
  });

  test("create-sourcing-event and add-event-suppliers", async () => {
    const { id } = (await run("create-sourcing-event", { name: "Pumps", type: "RFP" })).result;
    await run("add-event-suppliers", { event_id: id });
    expect(event(id)).toMatchObject({ name: "Pumps", type: "RFP" });
    expect(names(id)).toEqual(TRIO);
    expect(event(id).suppliers[0].notes).toBe("Sourced automatically via demo action.");
  });

  test("prepare-demo-data", async () => {
    const { result } = await run("prepare-demo-data");
    expect(result.requests.map(({ id }) => request(id).status)).toEqual(["submitted", "draft"]);
    expect(event(result.event.id).suppliers).toEqual([]);
  });

  test("delete-draft needs a key that names it, and deletes only a draft", async () => {
    expect(await run("delete-draft", { id: "REQ-1002" })).toMatchObject({ http: 403, error_code: "FORBIDDEN" });
    const remove = (id) => rig.press("delete-draft", { params: { id } }, { key: rig.keys.deleting });
    expect(await remove("REQ-1001")).toMatchObject({ http: 422, message: expect.stringContaining("only a draft") });
    expect(rig.sandbox.state.effects).toEqual([]);
    expect(await remove("REQ-1002")).toMatchObject({ http: 200 });
    expect(request("REQ-1002")).toBeUndefined();
  });

  test("a hybrid action changes nothing while its host isn't ready", async () => {
    expect(await run("create-three-bids-event")).toMatchObject({ http: 503, error_code: "AGENT_OFFLINE" });
    await rig.agent({ host: "laptop", cdp: rig.folder });
    const noBrowser = await run("create-three-bids-event", {}, { browser_host_id: "laptop" });
    expect(noBrowser).toMatchObject({ http: 503, error_code: "BROWSER_CONNECT_FAILED" });
    expect(rig.sandbox.state.effects).toEqual([]);
  });
});

describe("in the browser", () => {
  let tab = null;
  beforeAll(async () => {
    ({ tab } = await rig.presenter());
  });

  test("open-intake-dashboard, then global-search", async () => {
    await run("open-intake-dashboard");
    await tab.waitFor("!!document.querySelector('[data-test=intake-dashboard]')");
    expect(await run("global-search")).toMatchObject({ http: 200 });
    await expect.poll(tab.url).toBe(`${rig.tenantUrl}/intake/REQ-1001`);
  });

  test("global-search doesn't take a result left from an earlier search", async () => {
    await tab.evaluate("document.querySelector('[data-test=global-search]').focus()");
    await tab.send("Input.insertText", { text: "conveyor" });
    await tab.waitFor("!!document.querySelector('[data-test=search-result]')");
    await run("global-search", { query: "EVT-2002" });
    await expect.poll(tab.url).toBe(`${rig.tenantUrl}/sourcing/EVT-2002`);
  });

  test("add-three-suppliers skips those already there, comparing whole names", async () => {
    const awkward = `O'Neil "&" <b>Sons</b> >> x`;
    await run("add-three-suppliers", { event_id: "EVT-2001", suppliers: ["Demo Supplier AB", TRIO[1], awkward] });
    expect((await run("add-three-suppliers")).result).toEqual({ added: [TRIO[0], TRIO[2]], skipped: [TRIO[1]] });
    expect(names("EVT-2001")).toEqual(["Demo Supplier AB", TRIO[1], awkward, TRIO[0], TRIO[2]]);
  });

  test("configure-sourcing-event", async () => {
    const details = { name: "Belts", type: "Auction", notes: "Line one\nline two", sealed: true };
    expect(await run("configure-sourcing-event", { event_id: "EVT-2001", ...details })).toMatchObject({ http: 200 });
    expect(event("EVT-2001")).toMatchObject(details);
    expect((await run("configure-sourcing-event", { type: "Barter" })).message).toContain('offers no "Barter"');
  });

  test("run-three-way-match", async () => {
    expect((await run("run-three-way-match")).result.outcome).toMatch(/^Matched/);
    const second = { order: "PO-1002", receipt: "GR-1002", invoice: "INV-1002" };
    expect((await run("run-three-way-match", second)).result.outcome).toMatch(/^Mismatch/);
    expect(rig.sandbox.state.matches).toMatchObject([{ outcome: "matched" }, { ...second, outcome: "mismatch" }]);
  });

  test("create-three-bids-event makes it all by GraphQL, and shows it", async () => {
    const { result } = await run("create-three-bids-event");
    expect(event(result.event.id)).toMatchObject({
      name: "Three Bids and a Buy – Demo",
      bids: [{ amount: 48200 }, { amount: 45750 }, { amount: 51300 }],
    });
    expect(names(result.event.id)).toEqual(TRIO);
    expect(await tab.evaluate("document.querySelectorAll('[data-test=bid-row]').length")).toBe(3);
  });

  test("a hybrid action that fails midway says what it had created", async () => {
    await rig.redeploy({ "strings.yaml": { graphql: { SOURCING: { CREATE_BID: "mutation { noSuchField }" } } } });
    const { http, details } = await run("create-three-bids-event");
    expect(http).toBe(422);
    expect(details.created).toMatchObject([
      { operation: "SOURCING.CREATE_EVENT", result: { createSourcingEvent: { id: "EVT-2003" } } },
      { operation: "SOURCING.ADD_SUPPLIER", result: { addEventSupplier: { name: TRIO[0] } } },
    ]);
  });
});
