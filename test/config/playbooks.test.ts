import { expect, onTestFinished, test } from "vitest";
import { load } from "../../cli/load.ts";
import { tempFolder } from "../support/files.ts";

const check = (playbook) =>
  load(
    tempFolder(onTestFinished, {
      "settings.yaml": "raindrop_base_url: https://tenant.example",
      "hosts.yaml": "desktop: { kind: cdp }",
      "personas.yaml": "buyer: { email: b@tenant.example }\nservice: { login_method: none, api_auth: { secret: KEY } }",
      "playbooks/demo.yaml": playbook,
    }),
    {},
  );

test("a sound playbook loads, with its id for a title", () => {
  const { config } = check(`values: { due: "{{ today + 14 }}", n: 7 }
cues:
  - { run: create-intake-request, params: { title: "{{ values.due }} {{ texts.INTAKE.ALT_TITLE }}" }, save_as: made }
reset:
  - { run: delete-draft, params: { id: "{{ made.id }}" } }`);
  expect(config.playbooks.demo).toMatchObject({ title: "demo", values: { n: "7" } });
});

test.for([
  [
    "- run: create-intake-requst",
    ':3: cue 2, run: Unknown action "create-intake-requst". Did you mean "create-intake-request"?',
  ],
  ["- { run: global-search, persona: byer }", 'cue 2, persona: Unknown persona "byer". Did you mean "buyer"?'],
  ["- { run: create-intake-request, persona: buyer }", 'uses the API as "buyer"'],
  ["- run: switch-persona", "needs a persona that can sign in"],
  ["- { run: global-search, params: { qury: x } }", 'cue 2, params.qury: Unknown param "qury". Did you mean "query"?'],
  ["- run: get-intake-request", "cue 2, params.id: Required"],
  ["- { run: configure-sourcing-event, params: { sealed: perhaps } }", "params.sealed: Must be true or false"],
  ['- { run: global-search, params: { query: "{{ values.firm }}" } }', 'Unknown name under values: "firm"'],
  ['- { run: global-search, params: { query: "{{ later.id }}" } }', '"later" is used before cue 3 saves it'],
  ['- { run: global-search, params: { query: "{{ 1 + 1 }}" } }', "Bad template"],
  ["- { title: Talk, persona: buyer }", "This cue runs nothing"],
  ["- notes: Hello", "Give the cue a title"],
  ["- { run: global-search, save_as: values }", '"values" is taken'],
])("%s is refused, with its line", ([cue, message]) => {
  expect(() => check(`cues:\n  - title: Hello\n  ${cue}\n  - { run: create-intake-request, save_as: later }`)).toThrow(
    message,
  );
});
