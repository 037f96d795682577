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
  Object.assign(fields, { "Project code": "2041", "Promo code": "SAVE20", "Lane code": "EU-7", "Day pass type": "A" });
  const run = await runImport(Object.entries(fields).map(([name, value]) => change(value, `aria/${name}`)));
  expect(Object.values(run.texts)).toEqual(Object.values(fields));
  expect(run.reported).toEqual([]);
});

test("secrets that only sound like those are still withheld", async () => {
  const fields = {
    "Enter the code": "A1B2C3",
    "Email code": "X9Y8Z7",
    "Acme code": "481516",
    "Visitor password": "pw",
  };
  const typing = Object.entries(fields).map(([name, value]) => change(value, `aria/${name}`));
  const run = await runImport([...typing, change("hunter2", "#pass[name=a]"), click("#next")]);
  expect(run).toMatchObject({ reported: [1, 2, 3, 4, 5], steps: [{ click: "DEMO.NEXT" }] });
});

test("--keep brings back the step that a note names, and no other", async () => {
  const steps = [change("4410", "aria/Door code", "input"), change("hunter2", "input", "#password"), click("#next")];
  expect((await runImport(steps)).stdout).toContain("add --keep 1.");
  const run = await runImport(steps, { args: ["--keep", "1"] });
  expect(run).toMatchObject({ reported: [2], texts: { DOOR_CODE: "4410" } });
  expect(run.everything).not.toContain("hunter2");
  expect(await runImport(steps, { args: ["--keep", "9"] })).toMatchObject({ code: 1, actionText: undefined });
  expect((await runImport(steps, { args: ["--keep", "one"] })).code).toBe(2);
});

test("an unlabelled field's text is kept with a note, which doesn't show it", async () => {
  const run = await runImport([change("hunter2", "#f"), change("Belts", "aria/Title", "#g"), change("", "#h")]);
  expect(run).toMatchObject({ reported: [1], texts: { F: "hunter2" } });
  expect(run.stdout + run.actionText).toMatch(/no label.*may be a password/);
  expect(run.stdout + run.actionText).not.toContain("hunter2");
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
