import * as fc from "fast-check";
import { expect, test } from "vitest";
import { extractCode, visibleText } from "../../functions/mail/extract-code.ts";
import { isListedSender, readMail } from "../../functions/mail/read-mail.ts";
import { mail } from "../support/mail.ts";

const html = { type: "text/html" };

const DECOYS = [
  "© 2026 Tenant Inc.",
  "Call us on +1 415 555 0134.",
  "Questions? Phone 020 7946 0958 or (415) 555-0134.",
  "Brand colour #336699.",
  "Order 778899 is on its way.",
  "Sent on 2026-12-20 at 10:15:30.",
  "It expires in 10 minutes.",
  "Total: $125000 or 125,000.00",
  "See https://tenant.example/help/554433?code=112233",
  "100 Main Street, Suite 4500, ZIP code 94105",
  "Request REQ-665544",
];

test.for([
  ["plain text", mail("Your code is 048213.")],
  ["the subject", mail("See above. © 2026", { subject: "048213 is your Raindrop code" })],
  ["an encoded subject", mail("", { subject: `=?UTF-8?B?${btoa("Code: 048213")}?=` })],
  ["two groups", mail("Enter 048 213 to sign in. Or call 555 123 4567.")],
  ["a dash", mail("Code: 048-213")],
  ["quoted-printable", mail("V=C3=A9rification code: 048=\r\n213", { encoding: "quoted-printable" })],
  ["base64", mail(btoa("<p>Your code</p><h1>048213</h1>"), { ...html, encoding: "base64" })],
  [
    "HTML among colours",
    mail(
      '<style>a{color:#123456}</style><td bgcolor="654321">Code</td><td><b>048</b>&nbsp;<b>213</b></td><p>2026',
      html,
    ),
  ],
  ["entities", mail("<p>Code</p><p>&#48;&#x34;82&zwnj;13</p>", html)],
  ["a span set as a block", mail('Your code is<span style="display:block">048213</span>It expires soon', html)],
  ["two cells", mail("<p>Verify</p><td>048</td><td>213</td>", html)],
  ["pairs", mail("Your code: 04 82 13")],
  ["brackets", mail("Use this code (048213) now")],
  ["a prefix", mail("G-048213 is your verification code")],
  ["a line that goes on", mail("Code: 048213 10 minutes left")],
  ["Japanese", mail("認証コードは048213です")],
  ["a footer with a postal PIN code", mail("Your code is 048213\n\nBengaluru. Pin code: 560103")],
  [
    "a cell for each digit",
    mail(
      `<p>Your code</p><table><tr>${[..."048213"].map((digit) => `<td>${digit}</td>`).join("\n")}</tr></table>`,
      html,
    ),
  ],
  ["a line above a year", mail("Your code:\n048213\n2026 Tenant Inc.")],
  [
    "an inline forward",
    mail("--- Forwarded ---\nDate: 20 Dec 2026\nTo: <buyer@demo.example>\n\n> Code: 048213", {
      to: "codes@demo.example",
    }),
  ],
  [
    "an attached forward",
    mail(`--b\r\nContent-Type: message/rfc822\r\n\r\n${mail("Code: 048213")}\r\n--b--`, {
      to: "codes@demo.example",
      type: "multipart/mixed; boundary=b",
    }),
  ],
])("finds the code in %s", async ([, raw]) => {
  expect(await readMail(raw)).toEqual({
    from: "no-reply@tenant.example",
    recipients: expect.arrayContaining(["buyer@demo.example"]),
    code: "048213",
  });
});

test("finds none among decoys alone, and doesn't guess between two", () => {
  expect(extractCode(["Sign in", DECOYS.join("\n")])).toBeUndefined();
  expect(extractCode(["Your code", "111111 or 222222"])).toBeUndefined();
});

test.for([
  ["PO 450012 was approved", undefined],
  ["Acme bid 125000, cost code 440012", undefined],
  ["New sign-in from Singapore 049315", undefined],
  ["4829 is your code.\nBengaluru 560103", "4829"],
  ["Your code is 7KQ2XB.", "7KQ2XB"],
])("in %j the code is %s", ([text, code]) => {
  expect(extractCode([text])).toBe(code);
});

test("property: any code is found among any decoys, as text or HTML", async () => {
  const wording = fc.constantFrom(
    "Your code is %.",
    "% is your verification code",
    "Use this code to sign in:\n\n%",
    "Enter % to log in",
  );
  const code = fc.stringMatching(/^\d{6}$/);
  const decoys = fc.shuffledSubarray(DECOYS);
  const found = (digits, phrase, gap, before, after) => {
    const text = [...before, phrase.replace("%", digits.slice(0, 3) + gap + digits.slice(3)), ...after].join("\n");
    expect([extractCode([text]), extractCode([visibleText(text.replaceAll("\n", "<br>"))])]).toEqual([digits, digits]);
  };
  await fc.assert(fc.property(code, wording, fc.constantFrom("", " ", "-", "\u00a0"), decoys, decoys, found), {
    seed: 1,
    numRuns: 500,
  });
});

test("property: any text gives something that can be typed, or nothing", async () => {
  const text = fc
    .array(fc.oneof(fc.string(), fc.nat().map(String), fc.constantFrom("code ", "<", "&#", ";", "<style")))
    .map((parts) => parts.join(""));
  await fc.assert(
    fc.property(text, (each) => /^[A-Za-z\d-]{4,32}$/.test(extractCode([each, visibleText(each)]))),
    { seed: 2 },
  );
});

test.for([
  ["a@tenant.example", true],
  ["A@Mail.Tenant.example", true],
  ["a@nottenant.example", false],
  ["a@tenant.example.elsewhere.example", false],
  ['"a@tenant.example"@elsewhere.example', false],
  ["codes@one.example", true],
  ["other@one.example", false],
  ["", false],
])("the sender %j is listed: %s", ([address, listed]) => {
  expect(isListedSender(address, ["tenant.example", "codes@one.example"])).toBe(listed);
});
