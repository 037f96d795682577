import { expect, onTestFinished, test } from "vitest";
import { load } from "../../cli/load.ts";
import { tempFolder } from "../support/files.ts";

const TYPE = { fill: "AUTH.PASSWORD_INPUT", with: "{{ persona.password }}" };
const MAILBOX = { host: "imap.demo.example", user: "ann", password_env: "MAIL" };

function loadWith({ persona = {}, steps = [TYPE], settings = {}, ...files }) {
  const ann = { email: "ann@demo.example", sign_in: "own", password_env: "WORD", ...persona };
  const folder = tempFolder(onTestFinished, {
    "settings.yaml": { raindrop_base_url: "http://127.0.0.1:1", ...settings },
    "hosts.yaml": { desktop: { kind: "cdp" } },
    "personas.yaml": { ann, bob: { email: "bob@demo.example", shown_as: "Bob" } },
    "sign-in/own.yaml": { steps },
    ...files,
  });
  return load(folder, {});
}

test("a sign-in file is loaded apart from the actions, and its strings count as used", () => {
  const { config, notes } = loadWith({
    steps: [{ click: "AUTH.PICK" }, TYPE],
    "strings.yaml": { selectors: { AUTH: { PICK: "text={{ persona.email }}" } } },
  });
  expect([Object.keys(config.sign_in_files), config.step_files, notes]).toEqual([["own"], {}, []]);
});

test.for([
  [{ persona: { sign_in: "owm" } }, /personas.yaml:\d+.*"own".*Write sign-in\/owm.yaml/],
  [{ persona: { password_env: undefined } }, /types \{\{ persona.password \}\}. Add password_env/],
  [{ steps: [{ ...TYPE, with: "{{ persona.totp }}" }] }, /Add totp_env/],
  [{ persona: { sign_in: undefined, totp_env: "KEY" } }, /totp_env.*sign_in file/],
  [{ persona: { login_method: "manual" } }, /sign_in.*login_method/],
  [{ persona: { shown_as: "BOB" } }, /"bob" is shown as this too/],
  [{ persona: { mailbox: MAILBOX } }, /mfa_senders/],
  [{ persona: { mailbox: { ...MAILBOX, host: "imaps://demo.example" } } }, /IMAP server's name/],
  [{ persona: { mailbox: { ...MAILBOX, password_env: "hunter two" } } }, /not its value/],
  [{ settings: { mfa_code_pattern: "(" } }, /mfa_code_pattern.*not a regular expression/],
  [{ steps: [{ clik: "AUTH.ERROR" }] }, /own.yaml:\d+.*click/],
  [{ steps: [{ ...TYPE, with: "{{ persona.pasword }}" }] }, /own.yaml:\d+.*"password"/],
  [{ steps: [{ ...TYPE, with: "{{ persona }}" }] }, /part of persona/],
  [{ steps: [{ goto: "AUTH.LOGIN", values: { a: "{{ persona.code }}" } }] }, /is a secret/],
  [{ steps: [{ expect: "AUTH.ERROR", text: "{{ persona.password }}" }] }, /is a secret/],
  [{ steps: [{ run: "fill-intake-basic", params: { description: "{{ persona.code }}" } }] }, /is a secret/],
  [
    { steps: [{ click: "A.B" }], "strings.yaml": { selectors: { A: { B: "text={{ persona.code }}" } } } },
    /is a secret/,
  ],
  [{ steps: [{ run: "prepare-demo-data" }] }, /browser alone/],
  [{ "actions/leak.yaml": { steps: [TYPE] } }, /leak.yaml:\d+.*only in a sign-in file/],
])("%j is refused", ([given, message]) => {
  expect(() => loadWith(given)).toThrow(message);
});
