import { expect, test } from "vitest";
import { judgeMail } from "../../actions/mail/judge-mail.ts";
import { securityFor } from "../../agent/mailbox/connection.ts";
import { mailboxHostProblem } from "../../core/mail-server.ts";
import { mail } from "../support/mail.ts";

const at = (name) => `${name}@demo.example`;
const RULES = { senders: ["tenant.example"], addresses: ["base", "base+buyer", "Supplier"].map(at) };
const CODE = "Your code is 590327";

const judge = (raw, to, from = "bounce@tenant.example") =>
  judgeMail({ raw, bytes: raw.length, envelope: to && { from, to: at(to) } }, RULES);

test.for([
  ["base", "base", ["base"]],
  ["base+buyer", "base+buyer", ["base+buyer"]],
  ["base", "base+buyer", ["base+buyer"]],
  ["base", "base+other", ["base"]],
  ["base+buyer", "base", ["base+buyer"]],
  ["supplier", "base+buyer", ["supplier"]],
  ["codes", "SUPPLIER", ["supplier"]],
  ["codes", "nobody", []],
])("delivered to %s and addressed to %s, it is for %j", async ([delivered, named, personas]) => {
  const raw = mail(CODE, { to: at(named), headers: [`Delivered-To: ${at(delivered)}`] });
  expect(await judge(raw, delivered)).toEqual({ code: "590327", addresses: personas.map(at) });
});

test.for([
  ["base+buyer", "base+buyer"],
  ["base+other", "base"],
  ["supplier", "supplier"],
])("in the inbox of base, mail to %s is for %s", async ([named, persona]) => {
  const raw = mail(CODE, { to: at(named), headers: [`Delivered-To: ${at("base")}`] });
  expect((await judge(raw)).addresses).toEqual([at(persona)]);
});

test.for([
  `Von: Tenant <no-reply@tenant.example>\nGesendet: Sonntag\nAn: ${at("supplier")}`,
  `> *Odesílatel:* no-reply@tenant.example\n> *Příjemce:* <${at("supplier")}>`,
  `差出人：no-reply@tenant.example\n宛先：${at("supplier")}`,
  `De\u00a0: ${at("base")}\nÀ\u00a0: ${at("supplier")}`,
])("a forward that begins %j is for its first recipient", async (headers) => {
  const raw = mail(`${headers}\n\n${CODE}`, { to: at("codes") });
  expect(await judge(raw, "codes")).toEqual({ code: "590327", addresses: [at("supplier")] });
});

test("an address that the body merely mentions is no recipient", async () => {
  const raw = mail(`Invited by: ${at("supplier")}\n${CODE}`, { to: at("codes") });
  expect((await judge(raw, "codes")).addresses).toEqual([]);
});

test("both senders must be listed, wherever the envelope's is read", async () => {
  const reason = "The envelope sender at relay.example is not covered by mfa_senders.";
  expect(await judge(mail(CODE), "base", "a@relay.example")).toEqual({ reason });
  expect(await judge(mail(CODE, { headers: ["Return-Path: <a@relay.example>"] }))).toEqual({ reason });
  expect((await judge(mail(CODE, { headers: ["Return-Path: <>"] }))).reason).toContain("envelope sender");
  expect((await judge(mail(CODE, { from: "a@relay.example" }), "base")).reason).toContain("From address");
});

test.for([
  [2, "590327"],
  [-60, "590327"],
  [11, undefined],
])("mail dated %i minutes ago gives %s", async ([minutes, code]) => {
  const headers = [`Date: ${new Date(Date.now() - minutes * 60_000).toUTCString()}`];
  expect((await judge(mail(CODE, { headers }), "base")).code).toBe(code);
});

test("a mailbox anywhere but on loopback needs TLS, on every port", () => {
  for (const port of [143, 993, 1143]) {
    const ways = securityFor({ host: "imap.demo.example", port });
    expect(new Set(ways.map(({ secure, doSTARTTLS }) => secure || doSTARTTLS))).toEqual(new Set([true]));
  }
});

test.for([
  ["imap.demo.example", true],
  ["imap.demo.example:143", true],
  ["[::1]:1143", true],
  ["imaps://imap.demo.example", false],
  ["imap.demo.example:70000", false],
  ["me@demo.example", false],
  ["", false],
])("%j is a mailbox's host: %s", ([host, isHost]) => {
  expect(mailboxHostProblem(host) === undefined).toBe(isHost);
});
