import { expect, test } from "vitest";
import { change, click, keys, navigate, runImport, TENANT } from "../fixtures/import.ts";

test("a password is withheld, whichever selector gives it away", async () => {
  const clues = [
    ...["input[type=password]", "#userPwd", "[name='new_pass']", 'xpath///*[@id="currentPassword"]', "pierce/#otp"],
    ...["Passwort", "Mot de passe", "Contraseña", "Senha", "Hasło", "Пароль", "パスワード", "密码", "비밀번호", "PIN"],
    ...["Verification code", "Bestätigungscode", "Código de verificación", "[autocomplete=one-time-code]", "#code2FA"],
  ].map((clue) => (/^[\p{L} ]+$/u.test(clue) ? `aria/${clue}` : clue));
  const typing = clues.map((clue, index) => change(`hunter${index}!`, `#f${index}`, clue));
  const run = await runImport([...typing, click("#next")]);
  expect(run.reported).toEqual(clues.map((_, index) => index + 1));
  expect(run.stdout).toContain("persona");
  expect(run.everything).not.toContain("hunter");
});

test("fields that only sound like secrets are kept", async () => {
  const fields = { "Postal code": "94110", "Cost code": "4410", Passenger: "Two", Shipping: "Air", Code: "belts" };
  const run = await runImport(Object.entries(fields).map(([name, value]) => change(value, `aria/${name}`)));
  expect(Object.values(run.texts)).toEqual(Object.values(fields));
});

test("a one-time code is withheld: in a field called code, in boxes, or in the configured sign-in field", async () => {
  const run = await runImport(
    [change("481516", "#code"), change("7", "aria/Digit 1"), change("abcxyz", "[id='box']"), click("#next")],
    { files: { "strings.yaml": { selectors: { AUTH: { CODE_INPUT: '[id="box"]' } } } } },
  );
  expect(run).toMatchObject({ reported: [1, 2, 3], steps: [{ click: "DEMO.NEXT" }] });
});

test("keystrokes into a password field, or an unnamed one, are withheld", async () => {
  const run = await runImport([
    ...[click("aria/Password", "#a"), ...keys("q", "7", "Enter")],
    ...[click("#user"), ...keys("Tab", "z")],
  ]);
  expect(run.steps.flatMap(({ press }) => press ?? [])).toEqual(["Enter", "Tab"]);
  expect(run.reported).toEqual([2, 4, 11]);
});

test("a password is followed into other fields, selectors, waits, addresses and the title", async () => {
  const secret = "correct horse battery";
  const run = await runImport({
    title: `Sign in with ${secret}`,
    steps: [
      navigate(`${TENANT}/login?p=${encodeURIComponent(secret)}`),
      click("aria/Password", "#a"),
      change(secret, "#a"),
      change(secret, "#b"),
      click("#shown", "text/correct horse"),
      { type: "waitForElement", selectors: ["#c"], properties: { innerText: `It is ${secret}` } },
      click("aria/Forgot password?"),
    ],
  });
  expect(run.everything).not.toMatch(/correct|horse/i);
  expect(run.reported).toEqual([1, 2, 3, 4, 6]);
  expect(Object.keys(run.selectors)).toEqual(["SHOWN", "FORGOT_PASSWORD"]);
});

test("a password that the browser filled in doesn't come through as its field's text", async () => {
  const run = await runImport([click("#password", "text/hunter2")]);
  expect(run.selectors).toEqual({ PASSWORD: "#password" });
  expect(run.everything).not.toMatch(/hunter/i);
});
