/** A sign-in's code on its way from the tenant's mail to its form, and which agents may be asked to sign in. */
import { afterAll, beforeAll, expect, test } from "vitest";
import * as z from "zod";
import { stepFileSchema } from "../../core/steps.ts";
import { ACCOUNTS, MAIL_SENDER } from "../../sandbox/accounts.ts";
import { hasDovecot, needDovecot, startDovecot } from "../support/dovecot.ts";
import { fakeAgent } from "../support/fake-agent.ts";
import { startRig } from "../support/rig.ts";
import { until } from "../support/wait.ts";

const { buyer, supplier } = ACCOUNTS;
let dovecot = null;
let rig = null;
let agent = null;

/** Only `mfa_code_pattern` tells which of its numbers is the code. */
const mailTo = (to, code) =>
  `Return-Path: <${MAIL_SENDER}>\r\nFrom: ${MAIL_SENDER}\r\nTo: ${to}\r\nMessage-ID: <${code}@demo.example>\r\nSubject: Hello\r\n\r\nYour code is 000000. Ticket ${code}\r\n`;
const signedIn = () => [...new Set(rig.sandbox.state.sessions.values())];

beforeAll(async () => {
  dovecot = hasDovecot ? await startDovecot() : undefined;
  const mailbox = { host: dovecot?.host ?? "127.0.0.1", user: "team", password_env: "MAIL_PASSWORD" };
  rig = await startRig({
    sandbox: { requireSignIn: true },
    settings: { mfa_code_pattern: "Ticket (\\d{6})" },
    personas: {
      buyer: { email: buyer.email, mailbox },
      named: { email: "named@demo.example", shown_as: "Ann Lee" },
      filed: { email: "filed@demo.example", sign_in: "short", totp_env: "FILED_KEY" },
      hand: { email: "hand@demo.example", login_method: "manual" },
    },
    files: { "sign-in/short.yaml": { steps: [{ fill: "AUTH.CODE_INPUT", with: "{{ persona.totp }}" }] } },
  });
  rig.routeMail = false;
  ({ agent } = await rig.presenter({ env: { MAIL_PASSWORD: dovecot?.password ?? "unused" } }));
});
afterAll(async () => {
  await rig.close();
  await dovecot?.close();
});

test("mfa_code_pattern finds the code in routed mail", async () => {
  const pressed = rig.press("switch-persona", { persona_id: "supplier" });
  const { to, code } = await until(() => rig.sandbox.state.mail[0]);
  await rig.gateway.deliverMail({ from: MAIL_SENDER, to, raw: mailTo(to, code) });
  expect([(await pressed).result?.sign_in, signedIn()]).toEqual(["signed_in", [supplier.email]]);
});

test("a code comes through an IMAP inbox, past older mail and another persona's", async (context) => {
  needDovecot(context);
  dovecot.deliver("team", mailTo(buyer.email, "111111"));
  const pressed = rig.press("switch-persona", { persona_id: "buyer" });
  const { code } = await until(() => rig.sandbox.state.mail.find(({ to }) => to === buyer.email));
  dovecot.deliver("team", mailTo(supplier.email, "222222"));
  dovecot.deliver("team", mailTo(buyer.email, code));
  expect((await pressed).result).toEqual({ persona_id: "buyer", sign_in: "signed_in" });
  expect(signedIn()).toContain(buyer.email);
  expect(dovecot.flags("team").join()).not.toContain("Seen");
  await until(() => !dovecot.isConnected("team"));
  expect(JSON.stringify([rig.logs, agent.output])).not.toMatch(new RegExp(`sesame|\\b${code}\\b`));
});

test("doctor names a variable that a sign-in lacks, and says how to save one that is by hand", async () => {
  const { checks } = (await rig.request("/preflight?browser_host_id=desktop")).body;
  const about = (id) => JSON.stringify(checks.find(({ name }) => name === `session of ${id}`));
  expect(about("filed")).toContain("FILED_KEY is not set");
  expect(about("hand")).toContain("by hand");
  expect(about("supplier")).toContain("Saved");
});

test("an agent that reads only step files is sent a job that it must refuse, for just the personas it can't do", async () => {
  const reads = ({ job }) => z.record(z.string(), stepFileSchema).safeParse(job.step_files).success;
  const old = await fakeAgent(rig, () => ({ ok: true, result: {} }), { host: "laptop" });
  for (const persona_id of ["supplier", "approver", "buyer", "named", "filed", "hand"]) {
    await rig.press("switch-persona", { persona_id, browser_host_id: "laptop" });
  }
  expect(old.tasks.map(reads)).toEqual([true, true, false, false, false, false]);
});
