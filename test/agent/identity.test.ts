import { expect, test } from "vitest";
import { identify } from "../../agent/sign-in/identity.ts";
import { Secrets } from "../../agent/sign-in/secrets.ts";

const PEOPLE = [
  { email: "Ann@demo.example", shown_as: "Ann Lee" },
  { email: "two@demo.example", shown_as: "Ann Lee (2)" },
  { email: "taro@demo.example", shown_as: "山田" },
  { email: "buyer@demo.example", shown_as: "buyer" },
  { email: "plain@demo.example" },
];

test.for([
  [["Signed in as ANN\u00a0 LEE."], "ann@demo.example"],
  [["AL", "Ann Lee's picture", "ann@demo.example"], "ann@demo.example"],
  [["Ann Lee (2)"], "two@demo.example"],
  [["山田さん"], "taro@demo.example"],
  [["<plain@demo.example>"], "plain@demo.example"],
  [["buyer@other.example"], "buyer@other.example"],
  [["head.buyer@demo.example"], "head.buyer@demo.example"],
  [["Ann Leeds"], undefined],
  [["Ann Lee-Smith"], undefined],
  [["Loading…"], undefined],
  [["Ann Lee", "plain@demo.example"], "several"],
  [["plain@demo.example Switch to stranger@demo.example"], "several"],
])("%j is %s", ([texts, expected]) => {
  const who = identify(texts, PEOPLE);
  expect(who?.email ?? who).toBe(expected);
});

test("a secret is hidden in a message's URLs and quotes, and leaves no gap in our own words", () => {
  const secrets = new Secrets({ password_env: "A" }, { A: "password" });
  secrets.password();
  secrets.note('a "b"/c');
  expect(secrets.maskMessage('The password on http://app.example/password/a%20%22b%22%2Fc is "a \\"b\\"/c".')).toBe(
    'The password on http://app.example/•••/••• is "•••".',
  );
});

test("a secret that isn't base32 is refused without being quoted", async () => {
  const secrets = new Secrets({ totp_env: "KEY" }, { KEY: "not-base32-189!" });
  await expect(secrets.totp()).rejects.toThrow(/^KEY is not a base32 secret(?!.*189)/);
});
