import { join } from "node:path";
import { describe, expect, onTestFinished, test } from "vitest";
import { load } from "../../cli/load.ts";
import { tempFolder } from "../support/files.ts";

const BASE = {
  "settings.yaml": "raindrop_base_url: https://tenant.example\n",
  "hosts.yaml": "desktop: { kind: cdp }\n",
};
const DESKTOP = { kind: "cdp", host: "127.0.0.1", port: 9222 };

const configOf = (files, env = {}) => load(tempFolder(onTestFinished, { ...BASE, ...files }), env).config;
function errorOf(files, env = {}) {
  const folder = tempFolder(onTestFinished, { ...BASE, ...files });
  try {
    return `No error: ${JSON.stringify(load(folder, env).config.settings)}`;
  } catch (error) {
    return error.message.replaceAll(join(folder, "/"), "").replaceAll("\\", "/");
  }
}

test("two small files are enough", () => {
  expect(configOf({})).toMatchObject({
    settings: {
      raindrop_graphql_url: "https://tenant.example/gql",
      default_browser_host_id: "desktop",
      pace: "instant",
      double_press_ms: 500,
    },
    hosts: { desktop: DESKTOP },
    personas: {},
    keys: [],
  });
});

test.for([
  "hosts:\n  a: { port: 9333 }",
  "a:\n  KIND: CDP\n  cdp_port: '9333'",
  "- { id: a, port: 9333 }",
  "version: 1\nHosts:\n  - id: a\n    host:\n    port: 9333",
  "---\nhosts:\n  a:\n    <<: { port: 9333 }",
])("hosts may be written as %j", (text) => {
  expect(configOf({ "hosts.yaml": text }).hosts).toEqual({ a: { ...DESKTOP, port: 9333 } });
});

test("variables override settings, and merge records by id", () => {
  const personas =
    "buyer: { email: b@demo.example, role: buyer }\nservice: { login_method: none, api_auth: { secret: S } }";
  const config = configOf(
    {
      "personas.yaml": personas,
      "hosts.yaml": "desktop: { host: pc, port: 1 }",
      ".env": "RAINDROP_DEMO_PACE=natural\nRAINDROP_DEMO_DOUBLE_PRESS_MS=1",
    },
    {
      RAINDROP_DEMO_RAINDROP_BASE_URL: "https://other.example/app/",
      RAINDROP_DEMO_DOUBLE_PRESS_MS: "0",
      RAINDROP_DEMO_ALLOWED_IPS: "192.0.2.1, 2001:db8::/32",
      RAINDROP_DEMO_LOGIN_ORIGINS: '["https://login.example/path"]',
      RAINDROP_DEMO_BROWSER_HOSTS_JSON: '[{"id":"desktop","cdp_port":2},{"id":"lab","kind":"headless"}]',
      RAINDROP_DEMO_PERSONAS_JSON: '[{"id":"buyer","browser_host_id":"lab"}]',
    },
  );
  expect(config).toMatchObject({
    settings: {
      raindrop_base_url: "https://other.example/app",
      pace: "natural",
      double_press_ms: 0,
      allowed_ips: ["192.0.2.1", "2001:db8::/32"],
      login_origins: ["https://login.example"],
    },
    hosts: { desktop: { host: "pc", port: 2 }, lab: { kind: "headless", browser: "chromium" } },
    personas: { buyer: { email: "b@demo.example", browser_host_id: "lab", login_method: "mfa_email" } },
  });
});

describe("files as people save them", () => {
  const text = "texts:\n  A:\n    B: |\n      Café\n      crème\n";
  const utf16 = (content) => Buffer.from(content, "utf16le");
  test.for([
    ["a BOM and CRLF", `\uFEFF${text.replaceAll("\n", "\r\n")}`],
    ["UTF-16", utf16(`\uFEFF${text}`)],
    ["UTF-16, big-endian", utf16(`\uFEFF${text}`).swap16()],
    ["UTF-16 with no BOM", utf16(text)],
    ["no-break spaces", text.replaceAll(" ", "\u00a0")],
    ["decomposed accents", text.normalize("NFD")],
  ])("%s", ([, content]) => {
    expect(configOf({ "strings.yml": content }).strings.texts.A.B).toBe("Café\ncrème\n");
  });

  test("a legacy code page is refused at its line", () => {
    expect(errorOf({ "strings.yaml": Buffer.from(text, "latin1") })).toMatch(/^strings.yaml:4: .*UTF-8/);
  });

  test.for([
    "0123",
    "no",
    "1.10",
    "1e3",
    "0x1F",
    "True",
    "true",
    "12",
    "2026-01-02",
    "12345678901234567890",
    "+1",
    ".inf",
  ])("%s stays text", (typed) => {
    const files = {
      "strings.yaml": `texts: { A: { B: ${typed} } }`,
      "actions/a.yaml": `steps:\n  - fill: AUTH.CODE_INPUT\n    with: ${typed}`,
    };
    const config = configOf(files);
    expect([config.strings.texts.A.B, config.step_files.a.steps[0].with]).toEqual([typed, typed]);
  });

  test("an id that looks like a number, an unquoted attribute selector and an unquoted template stay as typed", () => {
    const config = configOf({
      "hosts.yaml": "007: {}",
      "strings.yaml": 'selectors:\n  A:\n    B: [data-test="x"]',
      "actions/a.yaml": "params: { id: }\nsteps:\n  - fill: A.B\n    with: {{ params.id }}",
    });
    expect([Object.keys(config.hosts), config.strings.selectors.A.B, config.step_files.a.steps[0].with]).toEqual([
      ["007"],
      ['[data-test="x"]'],
      "{{ params.id }}",
    ]);
  });
});

const steps = (...lines) => ({
  "actions/a.yaml": `params: { id: {} }\nsteps:\n${lines.map((line) => `  ${line}\n`).join("")}`,
});

test.for([
  [{ "settings.yaml": `${BASE["settings.yaml"]}\ndouble_pres_ms: 1` }, /^settings.yaml:3: .*"double_press_ms"/],
  [{ "settings.yaml": "raindrop_base_url: tenant.example" }, /^settings.yaml:1: .*whole http or https URL/],
  [{ "settings.yaml": `${BASE["settings.yaml"]}version: 2` }, /Upgrade guide/],
  [{ "settings.yaml": `${BASE["settings.yaml"]}allowed_ips: [10.1]` }, /^settings.yaml:2: allowed_ips.0/],
  [{ "settings.yaml": `${BASE["settings.yaml"]}default_browser_host_id: desktp` }, /^settings.yaml:2: .*"desktop"/],
  [{ "settings.yaml": `${BASE["settings.yaml"]}pace: instant\npace: natural` }, /^settings.yaml:3: Not valid YAML/],
  [{ "hosts.yaml": "hosts:\n  a:\n    kind: cdp\n    prot: 1" }, /^hosts.yaml:4: .*"port"/],
  [{ "hosts.yaml": "hsots:\n  a: { kind: cdp }" }, /^hosts.yaml:1: .*"hosts"/],
  [{ "hosts.yaml": "- id: a\n- id: a" }, /^hosts.yaml:2: .*twice/],
  [{ "hosts.yaml": "a: { port: 1, cdp_port: 2 }" }, /same setting/],
  [{ "hosts.yaml": "a:\n\tkind: cdp" }, /^hosts.yaml:2: .*[Tt]ab/],
  [{ "hosts.yaml": "" }, /must name a host/],
  [{ "personas.yaml.txt": "" }, /Rename it to personas.yaml/],
  [{ "personas.yaml": "a: { email: a@b.example, login_method: password }" }, /password_env: Required/],
  [{ "strings.yaml": "selectors:\n  A:\n    B: #next" }, /^strings.yaml:3: .*in quotes/],
  [{ "strings.yaml": "selectors: { A: { B: ‘.next’ } }" }, /curly quotes/],
  [{ "strings.yaml": "graphql:\n  A:\n    B: 'query {'" }, /^strings.yaml:3: .*Syntax Error/],
  [{ "strings.yaml": "paths: { A: { B: 'https://elsewhere.example/' } }" }, /stay on the tenant/],
  [{ "strings.yaml": "paths: { A: { B: //elsewhere.example } }" }, /one slash/],
  [
    { "strings.yaml": "labels: { A: { B: x } }", "strings/more.yaml": "labels: { A: { B: y } }" },
    /Already set at strings.yaml:1/,
  ],
  [{ "strings.yaml": "selectors:\n  A:\n    B: form #next" }, /^strings.yaml:3: .*drop everything from the #/],
  [steps("- fill: AUTH.CODE_INPUT", "  with: line #4"), /a.yaml:4: .*drop everything from the #/],
  [{ "strings.yaml": "selectors:\n  INTAKE:\n    NEXT_BUTON: a" }, /^strings.yaml:3: .*"selectors.INTAKE.NEXT_BUTTON"/],
  [{ "strings.yaml": "graphql: { INTAKE: { GET_REQUEST: 'query ($key: ID!) { a }' } }" }, /Nothing supplies \$key/],
  [{ "strings.yaml": "texts: &a { A: *a }" }, /^strings.yaml:1: Not valid YAML/],
  [{ "strings.yaml": "texts:\n---\npaths:" }, /^strings.yaml:2: Remove this ---/],
  [{ "persona.yaml": "" }, /Rename it to personas.yaml/],
  [{ ".env": "RAINDROP_DEMO_ALLOWED_IP=192.0.2.1" }, /Did you mean RAINDROP_DEMO_ALLOWED_IPS/],
  [{ ".env": "# A\nA=1 # fine\nB='x#y'\nC=\nD=abc#def" }, /^.env:5: Write NAME=value/],
  [{ "hosts.yaml": "a: { browser: firefox }" }, /kind: headless/],
  [{ "hosts.yaml": "desktop: {}\n2: {}" }, /default_browser_host_id: Required/],
  [steps("- pause: 40000"), /Set timeout_ms/],
  [steps("- clik: A.B"), /^actions\/a.yaml:3: .*"click"/],
  [steps("- fill: AUTH.CODE_INPUT", "  wiht: x"), /a.yaml:4: .*"with"/],
  [steps("- click: INTAKE.NEXT_BUTON"), /a.yaml:3: .*"INTAKE.NEXT_BUTTON"/],
  [steps("- pause: 1", "- press: '{{ params.di }}'"), /a.yaml:4: .*param "di"/],
  [steps("- press: '{{ 1 + 1 }}'"), /a.yaml:3: .*Bad template/],
  [steps("- press: '{{ found.id }}'"), /a.yaml:3: .*value "found"/],
  [steps("- goto: SOURCING.EVENT"), /needs a value for "id"/],
  [steps("- graphql: INTAKE.GET_REQUEST"), /variable "id" is required/],
  [steps("- goto: AUTH.LOGIN", "- run: create-intake-request"), /a.yaml:4: .*before the browser's/],
  [steps("- run: get-intake-request", "  params: { di: 1 }"), /a.yaml:4: .*param "di"/],
  [
    { ...steps("- run: b"), "actions/b.yaml": "steps: [{ for_each: [1], steps: [{ run: a }] }]" },
    /a.yaml:3: .*a runs b runs a/,
  ],
  [
    { "actions/a.yaml": "params: { n: { type: number, default: x } }\nsteps: [{ pause: 1 }]" },
    /params.n.default: Must be a number/,
  ],
])("%j is refused with %s", ([files, message]) => {
  expect(errorOf(files)).toMatch(message);
});

test("a secret typed in place of its name is not repeated, and a bad variable is named", () => {
  const message = errorOf({ "personas.yaml": "a: { login_method: none, api_auth: { secret: sk_live_123 } }" });
  expect(message).toContain("not its value");
  expect(message).not.toContain("sk_live");
  expect(errorOf({}, { RAINDROP_DEMO_PACE: "slow" })).toMatch(/^RAINDROP_DEMO_PACE: .*instant, natural/);
  expect(errorOf({}, { RAINDROP_DEMO_PERSONAS_JSON: "{" })).toMatch(
    /^RAINDROP_DEMO_PERSONAS_JSON must be a JSON array/,
  );
});
