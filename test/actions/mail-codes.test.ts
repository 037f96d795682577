import * as fc from "fast-check";
import { expect, test } from "vitest";
import { extractCode } from "../../actions/mail/extract-code.ts";
import { readMail } from "../../actions/mail/read-mail.ts";
import { codePatternProblem } from "../../core/code-pattern.ts";
import { mail } from "../support/mail.ts";

const FOOTER = "\n\nTenant Ltd, 2750 Mill Lane, Leeds. Tel. 0113 496 0000. © 2026";
const codeIn = async (body, options) =>
  (
    await readMail(
      mail(body, { subject: "Tenant", type: body.startsWith("<") ? "text/html" : "text/plain", ...options }),
    )
  ).code;

const WORDINGS = [
  ["Polish", "Aby kontynuować, podaj poniższy kod na stronie:\n\n%"],
  ["Indonesian", "Masukkan kode berikut untuk melanjutkan:\n%"],
  ["Russian", "Чтобы продолжить, укажите код %."],
  ["Korean", "인증번호는 %입니다."],
  ["Arabic", "استخدم الرمز التالي للمتابعة: \u200F%"],
  ["Hebrew", "קוד הכניסה שלך הוא %"],
  ["Hindi", "आपका कोड % है।"],
  ["Thai", "รหัสของคุณคือ %"],
  ["Chinese", "您的验证码为：%，五分钟内有效。"],
  ["German", "Ihr Anmeldecode für das Portal lautet %."],
  ["French", "Voici votre code à usage unique\u00a0: %"],
  ["Finnish", "Kirjautumiskoodisi on %."],
  ["Hungarian", "Írd be az OTP-t % a belépéshez."],
  ["Turkish", "İşte giriş kodunuz: %"],
  ["Greek", "Ο κωδικός σας είναι %."],
  ["Vietnamese", "% là mã đăng nhập của bạn."],
  ["a language with no word on the list", "Tēnā koa, patohia tēnei waehere ki te whārangi:\n\n%"],
  ["a wrapped line", "Somebody asked to open your account, and so here is the code that\nlets them in: %"],
  ["its own paragraph", "Here is your code. It lasts for ten minutes.\n\n%\n\nThank you"],
  ["bold text", "Your code for Tenant Portal is *%*"],
  ["a mail that also names an order", "To approve order 204817, enter this code: %"],
];

test.for(WORDINGS)("finds a code in %s", async ([, wording]) => {
  for (const code of ["590327", "5903", "59032718", "5903271846", "K7Q2XB"]) {
    expect(await codeIn(wording.replace("%", code) + FOOTER)).toBe(
      wording.includes("waehere") && !/^\d{6,8}$/.test(code) ? undefined : code,
    );
  }
});

test.for([
  ["Your code is HWTKZP", "HWTKZP"],
  ["Your code is BOKEDA.", "BOKEDA"],
  ["Copy this code into the page:\n\nHWT-KZP", "HWT-KZP"],
  ["Your code is below. Type it in.\n\nHAT-KEP", "HAT-KEP"],
  ["Your code: HWT KZP", "HWTKZP"],
  ["Your code: 7HW2-9KZ4", "7HW2-9KZ4"],
  ["Your code: 123-KZP", "123-KZP"],
  ["Your code is590327", "590327"],
  ["Use this code to verify your phone: 590327", "590327"],
  ["Enter the code below.\n\nBOKEDA", "BOKEDA"],
  ["Your code: 7hw2kz", "7hw2kz"],
  ["Your code: 59032k", "59032k"],
  ["Paste this login code:\nmaple-otter-quilt", "maple-otter-quilt"],
  ["Your code: 590-327-184", "590327184"],
  ["Your code: 59032 71846", "5903271846"],
  ["Your code is 2026", "2026"],
  ["رمزك هو ٥٩٠٣٢٧", "590327"],
  ["کد شما: ۵۹۰۳۲۷", "590327"],
  ["आपका कोड: ५९०३२७", "590327"],
  ["認証コード：５９０３２７", "590327"],
  ["<p>Your code</p><td>H</td><td>W</td><td>7</td><td>K</td><td>2</td><td>P</td>", "HW7K2P"],
  ["<p>Your code: <span>HWT</span><span>-</span><span>KZP</span></p>", "HWT-KZP"],
  ["<p>Su c&oacute;digo es <b>5903</b></p>", "5903"],
  ["<h1>Your code:</h1><p>TENANT</p><p>590327</p>", "590327"],
])("%j is typed as %s", async ([body, code]) => {
  expect(await codeIn(body + FOOTER)).toBe(code);
});

test.for([
  "Requisition 318842 is waiting. Sign in to approve it.",
  "Sign in to see request 318842.",
  "Follow this link to log in: https://tenant.example/in?code=318842",
  "Verify your address with the link below.\nTenant Pte, Singapore\n049315",
  "Sign in to see your order.\nOrder number:\n318842",
  "Please quote this number when you write to us:\n\n318842",
  "Ihre Bestellung ist unterwegs. Sie hat die Nummer:\n318842",
  "Twoje zamówienie zostało wysłane, jego numer to:\n318842",
  "Ваш заказ 318842 готов. Код товара: 550012",
  "ご注文番号：318842\n商品コード：550012",
  "Código postal: 28013",
  "Invoice 318842 is due. Spend code: 550012. Sign in to pay it.",
  "Your GL code is 550012",
  "Use code WINTER25 at checkout.",
  "Your code: SAVE20 takes 20% off.",
  "Your booking code is HWTKZP",
  "The import failed with error code 500123.",
  "No code came? Call 4155550134.",
  "Your code was used on 20.12.2026 at 10:15 from 203.0.113.7.",
  "Your code was used to sign in.\nDevice:\nSM918B",
  "Your code has run out.\nYour staff number:\n318842",
  "Your code is EXPIRED. Ask for another.",
  "We never ask for your code.\nTENANT\n2026",
  "Your code has run out.\n4100 Harbour Road",
  "Our code of conduct: 2026",
  "Your code is 111111 or 222222",
  "Your code is 111111.\nYour code is 222222.",
])("takes nothing from %j", async (body) => {
  expect(await codeIn(body + FOOTER, { subject: "Sign in" })).toBeUndefined();
});

test("a subject that speaks of a code vouches for a number alone in the body", async () => {
  expect(await codeIn("Hello,\n\n590327\n\nThanks", { subject: "Your code" })).toBe("590327");
  expect(await codeIn("Hello,\n\n590327\n\nThanks", { subject: "Your cost code" })).toBeUndefined();
});

test("a code of letters is found in the subject", async () => {
  expect(await codeIn("See above.", { subject: "Tenant confirmation code: HWT-KZP" })).toBe("HWT-KZP");
});

test("property: a number is never taken from what names it as something else", () => {
  const other = fc.constantFrom("Order %", "Invoice no. %", "Call us on %", "Total: $%", "% Mill Road", "Ref: %", "#%");
  const talk = fc.constantFrom("Sign in to Tenant", "Your code is on its way.", "Your code:", "Verify your address");
  fc.assert(
    fc.property(talk, other, fc.stringMatching(/^\d{4,10}$/), fc.constantFrom(" ", "\n"), (lead, form, digits, gap) => {
      expect(extractCode([lead + gap + form.replace("%", digits)])).toBeUndefined();
    }),
    { seed: 3, numRuns: 500 },
  );
});

test.for([
  ["word: (\\w+)", "plover"],
  ["\\b\\d{3}\\b", "417"],
  ["^Magic (?:word): (\\w+)$", "plover"],
  ["key=(\\w+)", "abc"],
  ["PIN (\\d+)", undefined],
])("the pattern %s alone decides", async ([pattern, code]) => {
  const body = "<p>Your code is 590327, room 417</p><p>Magic word: <b>plover</b></p>https://tenant.example/?key=abc";
  expect(codePatternProblem(pattern)).toBeUndefined();
  expect((await readMail(mail(body, { type: "text/html" }), pattern)).code).toBe(code);
});

test.for([
  ["(\\d{6}", "not a regular expression (Unterminated group)"],
  ["\\d*", "matches an empty mail"],
  ["", "matches an empty mail"],
  ["/\\d{6}/", "Leave out the slashes"],
  ["(\\d+ ?)+x", "can take very long"],
])("the pattern %j is refused", ([pattern, problem]) => {
  expect(codePatternProblem(pattern)).toContain(problem);
});
