/** Switching between personas on Auth0's SDK. Each test is judged by whom the tenant's API sees. */
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { deferred, sleep } from "../../core/timing.ts";
import { until } from "../support/wait.ts";
import { emailOf, HEADER, IN_MEMORY, ROTATING, seenIn, startAuth0 } from "./sign-in/rig.ts";

const SWITCHES = 50;

describe.for([
  ["in memory", IN_MEMORY],
  ["in localStorage, with rotation", ROTATING],
])("with tokens %s", { timeout: 120_000 }, ([, mode]) => {
  let stage = null;
  let tab = null;
  const becomes = async (id, how) => {
    await tab.activate();
    expect(await stage.become(id)).toBe(how);
    expect(await seenIn(tab)).toBe(emailOf(id));
  };
  beforeAll(async () => {
    stage = await startAuth0(mode);
    expect([await stage.become("ann"), await stage.become("bob")]).toEqual(["signed_in", "signed_in"]);
    [tab] = await stage.tabs();
  }, 120_000);
  afterAll(() => stage.rig.close());

  test("switches with a second tab polling take no more codes, and reuse no token", { timeout: 400_000 }, async () => {
    const { state } = stage.provider;
    // Two tabs that both renew can spend a token twice with no agent there, so here only the polling one does.
    state.accessSeconds = 600;
    await tab.evaluate("renew()");
    await becomes("ann", "restored");
    await tab.evaluate("renew()");
    await becomes("bob", "restored");
    const address = `${stage.rig.tenantUrl}/orders?poll`;
    const second = await stage.chrome.open(address);
    await seenIn(second);
    // A slow answer makes it likely that a switch begins while a token is spent and its successor on the way.
    state.beforeTokenAnswer = () => sleep(40);
    for (let turn = 0; turn < SWITCHES; turn++) {
      const id = ["ann", "bob"][turn % 2];
      await becomes(id, "restored");
      expect([await seenIn(second), await second.url()]).toEqual([emailOf(id), address]);
    }
    state.beforeTokenAnswer = undefined;
    await second.evaluate("history.replaceState(null, '', '/orders')");
    await second.waitFor("window.isIdle");
    await second.close();
    state.accessSeconds = 61;
    await tab.evaluate("renew()");
    expect([state.codes.length, state.refusals, state.revoked]).toEqual([2, [], 0]);
    if (mode === ROTATING) expect(state.renewals).toBeGreaterThan(SWITCHES);
  });

  test("a tab that is the persona already keeps what was typed", async () => {
    await tab.evaluate("note.value = 'half a thought'; note.focus()");
    await becomes("bob", "already");
    const left = "[note.value, document.activeElement.id, document.querySelectorAll('html > iframe').length]";
    expect(await tab.evaluate(left)).toEqual(["half a thought", "note", 0]);
  });

  test("a session is saved when it is left from a page with no header", async () => {
    await tab.goto(`${stage.rig.tenantUrl}/print`);
    expect(await seenIn(tab)).toBe(emailOf("bob"));
    await becomes("ann", "restored");
    expect(await tab.url()).toBe(`${stage.rig.tenantUrl}/print`);
    await tab.goto(stage.rig.tenantUrl);
    await becomes("bob", "restored");
  });

  test("a saved session that has expired signs in afresh, though its user is shown at first", async () => {
    stage.app.askAfterMs = 400;
    await stage.provider.expire(emailOf("ann"));
    await becomes("ann", "signed_in");
    stage.app.askAfterMs = 0;
  });

  test("so does one that has expired under the page", async () => {
    await stage.provider.expire(emailOf("ann"));
    await becomes("ann", "signed_in");
    await becomes("bob", "restored");
  });

  // The rest don't depend on where tokens are kept, or need them to rotate.
  if (mode !== ROTATING) return;

  test("a renewal that is under way in another tab ends before the swap", async () => {
    const { state } = stage.provider;
    const second = await stage.chrome.open(`${stage.rig.tenantUrl}/orders`);
    await seenIn(second);
    const [spent, answered] = [deferred(), deferred()];
    const refusals = state.refusals.length;
    state.beforeTokenAnswer = () => {
      spent.resolve();
      return answered.promise;
    };
    await second.evaluate("setInterval(whoAmI, 200)");
    await spent.promise;
    setTimeout(answered.resolve, 2_000);
    await becomes("ann", "restored");
    state.beforeTokenAnswer = undefined;
    await second.close();
    await becomes("bob", "restored");
    expect(state.refusals).toHaveLength(refusals);
  });

  test("a header that lists other accounts fails, and nothing is changed", async () => {
    stage.app.header = `<div data-test="current-user">EMAIL <p>Switch to ${emailOf("ann")}</div>`;
    await tab.goto(stage.rig.tenantUrl);
    expect(await stage.become("ann")).toContain("Narrow the selector");
    expect(await seenIn(tab)).toBe(emailOf("bob"));
    stage.app.header = HEADER;
    await tab.goto(stage.rig.tenantUrl);
  });

  test("a press just as a tab opens switches that tab", async () => {
    for (let turn = 0; turn < 6; turn++) {
      const last = tab;
      tab = await stage.chrome.open(`${stage.rig.tenantUrl}/?${turn}`);
      await last.close();
      const id = ["ann", "bob"][turn % 2];
      const { result, message } = await stage.rig.press("switch-persona", { persona_id: id });
      expect([result?.sign_in ?? message, await seenIn(tab)]).toEqual(["restored", emailOf(id)]);
    }
    await until(async () => (await stage.tabs()).length === 1);
  });
});
