import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { rigFor, startRig } from "../support/rig.ts";
import { freePort, INTAKE_FORM, startSite } from "../support/servers.ts";

const CONVEYOR = "Requesting 500 tons of replacement conveyor belts for Q4 maintenance window.";

describe("a press", () => {
  let rig = null;
  let desktop = null;
  beforeAll(async () => {
    rig = await startRig();
    desktop = await rig.presenter();
  });
  afterAll(() => rig.close());

  test("fills the form in the presenter's Chrome, and is logged at both ends", async () => {
    const { http, ...envelope } = await rig.press("fill-intake-basic");
    expect(http).toBe(200);
    expect(envelope).toEqual({
      status: "success",
      action_id: "fill-intake-basic",
      browser_host_id: "desktop",
      correlation_id: expect.stringMatching(/^[\da-f-]{36}$/),
      duration_ms: expect.any(Number),
      result: { description: CONVEYOR },
      error_code: null,
      message: null,
      details: null,
    });
    await expect.poll(() => rig.sandbox.state.requests.filter((each) => each.description === CONVEYOR)).toHaveLength(1);
    await desktop.tab.waitFor("!!document.querySelector('[data-test=intake-details]')");

    const about = {
      action_id: "fill-intake-basic",
      browser_host_id: "desktop",
      correlation_id: envelope.correlation_id,
    };
    const linesIn = (lines) =>
      lines.filter((line) => line.includes(envelope.correlation_id)).map((line) => JSON.parse(line));
    const expected = [
      { ...about, event: "run_started" },
      { ...about, event: "run_finished", outcome: "success", duration_ms: expect.any(Number) },
    ];
    await expect.poll(() => linesIn(rig.logs)).toMatchObject(expected);
    await expect.poll(() => linesIn(desktop.agent.stdout.split("\n"))).toMatchObject(expected);
    await desktop.agent.printed(/done +fill-intake-basic in \d+ ms/);
  });

  test("goes to another machine by browser_host_id alone", async () => {
    const laptop = await rig.presenter({ host: "laptop" });
    await rig.press("open-intake-dashboard");
    const shows = (text) => `document.body.innerText.includes(${JSON.stringify(text)})`;
    const answer = await rig.press("fill-intake-basic", {
      browser_host_id: "laptop",
      params: { description: "Only here" },
    });
    expect(answer).toMatchObject({ http: 200, browser_host_id: "laptop" });
    await laptop.tab.waitFor(`location.pathname.endsWith("/details") && ${shows("Only here")}`);
    expect(await desktop.tab.url()).toBe(`${rig.tenantUrl}/intake`);
    await rig.press("fill-intake-basic", { browser_host_id: "desktop", params: { description: "And here" } });
    await desktop.tab.waitFor(`location.pathname.endsWith("/details") && ${shows("And here")}`);
    expect(await laptop.tab.evaluate(shows("And here"))).toBe(false);
  });

  test("works on a headless host, which keeps its page between actions", async () => {
    await rig.agent({ host: "lab" });
    const lab = { browser_host_id: "lab" };
    expect(await rig.press("global-search", { ...lab, params: { query: "EVT-2001" } })).toMatchObject({ http: 200 });
    expect(await rig.press("add-three-suppliers", lab)).toMatchObject({ http: 200, browser_host_id: "lab" });
    expect(rig.sandbox.state.events.find(({ id }) => id === "EVT-2001").suppliers).toHaveLength(3);
  });

  test.for([
    ["fill-intake-basik", {}, 404, "ACTION_NOT_FOUND", 'Did you mean "fill-intake-basic"?'],
    ["constructor", {}, 404, "ACTION_NOT_FOUND", "guide actions"],
    ["fill-intake-basic", { browser_host_id: "desktp" }, 400, "CONFIG_ERROR", 'Did you mean "desktop"?'],
    ["fill-intake-basic", { persona_id: "byer" }, 400, "PERSONA_ERROR", 'Did you mean "buyer"?'],
    ["fill-intake-basic", { params: { descripton: "x" } }, 400, "INVALID_REQUEST", 'Did you mean "description"?'],
    ["fill-intake-basic", { params: { description: 5 } }, 400, "INVALID_REQUEST", "params.description: Must be text"],
    ["get-intake-request", {}, 400, "INVALID_REQUEST", "params.id: Required"],
    ["switch-persona", {}, 400, "PERSONA_ERROR", "needs a persona_id"],
  ])("%s with %j is refused with %i %s", async ([action, body, http, error_code, advice]) => {
    expect(await rig.press(action, body)).toMatchObject({ http, error_code, message: expect.stringContaining(advice) });
  });
});

test("each thing that can be missing has its code and says what to do", async (context) => {
  const rig = await rigFor(context, { pages: { "/": "<p>No form", "/intake": INTAKE_FORM } });
  const expectFailure = async (http, error_code, advice) => {
    const answer = await rig.press("fill-intake-basic");
    expect(answer).toMatchObject({ http, error_code, message: expect.stringContaining(advice) });
    return answer;
  };
  await expectFailure(503, "AGENT_OFFLINE", "guide agent");

  const port = await freePort();
  await rig.agent({ cdp: `http://127.0.0.1:${port}` });
  await expectFailure(503, "BROWSER_CONNECT_FAILED", "--launch");

  // The same host on another port is another origin, and has the very form that the action wants.
  const other = await startSite();
  rig.onClose(other.close);
  const chrome = await rig.chrome(other.url, { port });
  await expectFailure(503, "BROWSER_CONNECT_FAILED", `No tab is open at ${rig.tenantUrl}`);
  expect(await chrome.pages()).toHaveLength(1);

  expect(await rig.press("open-intake-dashboard")).toMatchObject({ http: 200 });
  expect((await chrome.pages()).map(({ url }) => url).sort()).toEqual(
    [`${other.url}/`, `${rig.tenantUrl}/intake`].sort(),
  );
  const tab = chrome.tab((await chrome.pages()).find(({ url }) => url.endsWith("/intake")).id);
  await tab.goto(`${rig.tenantUrl}/?ticket=private`);
  const missing = await expectFailure(422, "ACTION_EXECUTION_FAILED", "selectors.INTAKE.DESCRIPTION_FIELD");
  expect(missing.details).toEqual({
    step: "fill",
    string: "INTAKE.DESCRIPTION_FIELD",
    page: `${rig.tenantUrl}/`,
    partial: false,
  });
  expect([other.reports, rig.site.reports]).toEqual([[], []]);
});
