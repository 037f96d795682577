import { readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { rigFor } from "../support/rig.ts";
import { until } from "../support/wait.ts";

const USER = "document.querySelector('[data-test=current-user]')?.innerText ?? ''";
const switchTo = (rig, persona_id, rest = {}) => rig.press("switch-persona", { persona_id, ...rest });
const nextMail = (rig, seen = 0) => until(() => rig.sandbox.state.mail[seen]);

test.for([
  ["on the tenant", { requireSignIn: true }],
  ["on another origin", { requireSignIn: true, separateLoginOrigin: true }],
])("with sign-in %s, buyer, supplier, buyer takes two codes", async ([, sandbox], context) => {
  const rig = await rigFor(context, { sandbox });
  const chrome = await rig.chrome("about:blank");
  const agent = await rig.agent({ cdp: chrome.endpoint });
  const elsewhere = { name: "other", value: "kept", domain: "other.example", path: "/" };
  await chrome.cdp.call("Storage.setCookies", { cookies: [elsewhere] });

  expect((await switchTo(rig, "buyer")).result).toEqual({ persona_id: "buyer", sign_in: "signed_in" });
  const tab = chrome.tab((await chrome.pages()).find(({ url }) => url.startsWith(rig.tenantUrl)).id);
  const page = `${rig.tenantUrl}/sourcing/EVT-2002/bids?view=1#top`;
  await tab.goto(page);
  for (const [persona, sign_in] of [
    ["supplier", "signed_in"],
    ["buyer", "restored"],
    ["buyer", "already"],
    ["supplier", "restored"],
  ]) {
    expect(await switchTo(rig, persona)).toMatchObject({ http: 200, result: { sign_in } });
    await expect.poll(() => tab.evaluate(USER)).toContain(`${persona}@demo.example`);
    expect(await tab.url()).toBe(page);
  }
  const { mail, signOuts } = rig.sandbox.state;
  expect([mail.length, signOuts]).toEqual([2, 0]);
  expect((await chrome.cdp.call("Storage.getCookies")).cookies).toContainEqual(expect.objectContaining(elsewhere));

  const saved = readdirSync(join(agent.state, "sessions")).map((name) => join(agent.state, "sessions", name));
  expect(saved).toHaveLength(2);
  for (const path of saved) {
    expect(readFileSync(path, "utf8")).not.toContain("other.example");
    if (process.platform !== "win32") expect(statSync(path).mode & 0o777).toBe(0o600);
  }
  const everything = JSON.stringify([rig.logs, agent.output, (await rig.request("/runs")).body]);
  for (const { code } of mail) expect(everything).not.toMatch(new RegExp(`\\b${code}\\b`));

  rig.sandbox.state.sessions.clear();
  expect((await switchTo(rig, "buyer")).result.sign_in).toBe("signed_in");
  expect(mail).toHaveLength(3);
});

test("an action runs as its persona, by password too, and sessions outlast the agent", async (context) => {
  const rig = await rigFor(context);
  const { chrome, agent } = await rig.presenter();
  expect(await switchTo(rig, "approver")).toMatchObject({
    http: 400,
    message: expect.stringContaining("APPROVER_PASSWORD"),
  });
  await rig.press("fill-intake-basic", { persona_id: "buyer" });
  await expect.poll(() => rig.sandbox.state.effects.map(({ by }) => by)).toEqual(["buyer@demo.example"]);

  await agent.stop();
  const wrong = await rig.agent({ cdp: chrome.endpoint, env: { APPROVER_PASSWORD: "hunter-two" } });
  const refused = await switchTo(rig, "approver");
  expect(refused).toMatchObject({ http: 424, error_code: "AUTH_ERROR" });
  expect(JSON.stringify([refused, wrong.output])).not.toContain("hunter-two");
  await expect.poll(() => chrome.first.evaluate(USER)).toContain("buyer@demo.example");

  await rig.agent({ cdp: chrome.endpoint, env: { APPROVER_PASSWORD: "sandbox-password" } });
  expect((await switchTo(rig, "approver")).result.sign_in).toBe("signed_in");
  expect((await switchTo(rig, "buyer")).result.sign_in).toBe("restored");
  expect(rig.sandbox.state.mail).toHaveLength(1);
});

test("the whole address is compared", async (context) => {
  const rig = await rigFor(context, { personas: { lookalike: { email: "uyer@demo.example" } } });
  const { tab } = await rig.presenter();
  await switchTo(rig, "buyer");
  expect(await switchTo(rig, "lookalike")).toMatchObject({ http: 424, error_code: "AUTH_ERROR" });
  await expect.poll(() => tab.evaluate(USER)).toContain("buyer@");
});

test("a code counts once, for its persona, from a listed sender, after the sign-in began", async (context) => {
  const rig = await rigFor(context, { sandbox: { requireSignIn: true }, keys: { elsewhere: { hosts: ["lab"] } } });
  rig.routeMail = false;
  await rig.presenter();
  const post = (persona, code, key = rig.keys.all) => rig.request(`/personas/${persona}/code`, { json: { code }, key });
  const isAwaited = async () => (await rig.request("/config/personas")).body.personas.buyer.awaiting_code;
  expect((await post("buyer", "123456")).body.error_code).toBe("PERSONA_ERROR");

  const wrong = switchTo(rig, "buyer");
  const first = await nextMail(rig);
  expect((await post("buyer", first.code === "000000" ? "000001" : "000000")).http).toBe(200);
  expect(await wrong).toMatchObject({ http: 424, error_code: "AUTH_MFA_FAILED" });
  expect(await isAwaited()).toBe(false);

  const right = switchTo(rig, "buyer");
  const mail = await nextMail(rig, 1);
  expect((await post("supplier", mail.code)).http).toBe(400);
  expect((await post("buyer", mail.code, rig.keys.elsewhere)).http).toBe(400);
  await rig.gateway.deliverMail({ ...mail, from: "someone@elsewhere.example" });
  await rig.gateway.deliverMail({ ...mail, raw: mail.raw.replace(/^From:.*/m, "From: no-reply@notsandbox.example") });
  await rig.gateway.deliverMail({ ...mail, to: "supplier@demo.example" });
  expect(await isAwaited()).toBe(true);
  expect((await post("buyer", `${mail.code.slice(0, 3)} ${mail.code.slice(3)}`)).http).toBe(200);
  expect((await post("buyer", mail.code)).http).toBe(400);
  expect(await right).toMatchObject({ http: 200 });
});

test("a code that never comes is AUTH_MFA_FAILED, and the presenter gets their page back", async (context) => {
  const rig = await rigFor(context, { settings: { sign_in_timeout_ms: 6_000 } });
  const { tab, agent } = await rig.presenter();
  await switchTo(rig, "buyer");
  await tab.goto(`${rig.tenantUrl}/payables`);
  rig.routeMail = false;
  expect(await switchTo(rig, "supplier")).toMatchObject({ http: 424, error_code: "AUTH_MFA_FAILED" });
  expect(await tab.url()).toBe(`${rig.tenantUrl}/payables`);
  await expect.poll(() => tab.evaluate(USER)).toContain("buyer@demo.example");
  expect(readdirSync(agent.state)).not.toContain("failures");
});
