/** Sign-ins of many shapes on Auth0's SDK. Each test is judged by whom the tenant's API sees. */
import { existsSync, readFileSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import { afterAll, beforeAll, expect, test } from "vitest";
import { packageFile } from "../../cli/package-files.ts";
import { listen } from "../support/servers.ts";
import { until } from "../support/wait.ts";
import { PASSWORD, TOTP_SECRET } from "./sign-in/provider.ts";
import { answer, emailOf, HEADER, ROTATING, seenIn, startAuth0 } from "./sign-in/rig.ts";

const fill = (name, secret) => ({ fill: `AUTH.${name}`, with: `{{ persona.${secret} }}` });
const click = (name) => ({ click: `AUTH.${name}` });
const address = () => [fill("EMAIL_INPUT", "email"), click("SEND_CODE_BUTTON")];
const password = () => [fill("PASSWORD_INPUT", "password"), click("SUBMIT_BUTTON")];
const WRONG = "hunter-two";
const MENU = '<img src="data:," width="9" height="9" alt="Menu"><ul hidden><li data-test="current-user">NAME</ul>';

const files = {
  "strings.yaml": { selectors: { AUTH: { LOG_IN: "#log-in", TOTP: "#totp", ACME: "#acme", FRAME: "iframe" } } },
  "sign-in/long.yaml": {
    steps: [
      click("LOG_IN"),
      ...address(),
      ...password(),
      fill("CODE_INPUT", "code"),
      { read: "AUTH.CODE_INPUT", save_as: "typed" },
      click("SUBMIT_BUTTON"),
      click("ACME"),
    ],
  },
  "sign-in/app.yaml": { steps: [...address(), ...password(), fill("TOTP", "totp"), click("SUBMIT_BUTTON")] },
  "sign-in/nosy.yaml": {
    steps: [
      ...address(),
      fill("CODE_INPUT", "code"),
      { read: "AUTH.CODE_INPUT", save_as: "typed" },
      { read: "AUTH.CODE_INPUT", save_as: "part", match: "\\d{5}" },
      { expect: "AUTH.SUBMIT_BUTTON", text: "is {{ typed }} or {{ part }}", timeout_ms: 100 },
    ],
  },
  "sign-in/framed.yaml": { steps: [{ ...fill("PASSWORD_INPUT", "password"), frame: "AUTH.FRAME", timeout_ms: 1_000 }] },
};
const byApp = { screens: ["password", "totp"], sign_in: "app", password_env: "WORD", totp_env: "KEY" };
const accounts = {
  long: { screens: ["password", "code", "organisation"], sign_in: "long", password_env: "WORD" },
  app: byApp,
  wrongword: { ...byApp, password_env: "WRONG" },
  wrongkey: { ...byApp, totp_env: "OTHER_KEY" },
  nosy: { sign_in: "nosy" },
  framed: { sign_in: "framed", password_env: "WORD" },
  recipe: { screens: ["password"], login_method: "password", password_env: "WORD" },
  boxes: { screens: ["boxes"] },
  undecided: { screens: ["code", "organisation"] },
  ann: { name: "Ann Lee", shown_as: "Ann Lee" },
  anna: { name: "Ann Lee (Supplier)", shown_as: "Ann Lee (Supplier)" },
  unnamed: { name: "Somebody" },
  hand: { screens: ["organisation"], login_method: "manual" },
};
const env = {
  WORD: PASSWORD,
  WRONG,
  KEY: TOTP_SECRET.toLowerCase().replace(/.{4}/g, "$& "),
  OTHER_KEY: "A".repeat(32),
};

let stage = null;
let tab = null;
const becomes = async (id, how) => expect([await stage.become(id), await seenIn(tab)]).toEqual([how, emailOf(id)]);

beforeAll(async () => {
  stage = await startAuth0(ROTATING, { accounts, files, env });
  expect(await stage.become("boxes")).toBe("signed_in");
  [tab] = await stage.tabs();
}, 120_000);
afterAll(() => stage.rig.close());

test("the built-in form takes six boxes that submit by themselves", async () => {
  expect(await seenIn(tab)).toBe(emailOf("boxes"));
});

test("a Log in button, a password, a code and then an organisation", async () => {
  stage.app.hasWelcome = true;
  const { result } = await stage.rig.press("switch-persona", { persona_id: "long" });
  stage.app.hasWelcome = false;
  expect([result, await seenIn(tab)]).toEqual([{ persona_id: "long", sign_in: "signed_in" }, emailOf("long")]);
});

test("a password and an authenticator's code", () => becomes("app", "signed_in"));

test.for([
  ["wrongword", /did not accept wrongword@demo.example's password. Check WRONG/],
  ["wrongkey", /did not accept the authenticator's code .* Check OTHER_KEY/],
  ["undecided", /stopped at http:\/\/login.localhost.*sign_in file/],
  ["nosy", /^sign-in\/nosy.yaml, step 6: AUTH.SUBMIT_BUTTON showing "is ••• or " was not found/],
])("the sign-in of %s names what failed, and the last user is back", async ([id, message]) => {
  expect(await stage.become(id)).toMatch(message);
  expect(await seenIn(tab)).toBe(emailOf("app"));
});

test("a secret is not typed into a frame of another origin", async (context) => {
  const requests = [];
  const field = `<link rel="icon" href="data:,"><input data-test="login-password" oninput="fetch('/typed')">`;
  const server = createServer((request, response) => {
    requests.push(request.url);
    response.writeHead(200, { "Content-Type": "text/html" }).end(field);
  });
  const elsewhere = await listen(server);
  context.onTestFinished(elsewhere.close);
  stage.app.loginPage = `<iframe src="${elsewhere.url}"></iframe>`;
  expect(await stage.become("framed")).toContain("AUTH.PASSWORD_INPUT was not found");
  stage.app.loginPage = undefined;
  expect(requests).toEqual(["/"]);
});

test("a name in a closed menu stands for a persona, and the longer of two wins", async () => {
  stage.app.header = MENU;
  await becomes("ann", "signed_in");
  await becomes("anna", "signed_in");
  stage.app.header = '<button data-test="current-user" aria-label="Account of NAME">☰</button>';
  await becomes("ann", "restored");
  await becomes("ann", "already");
});

test("a sign-in that worked, but whose user can't be read, says so and is not undone", async () => {
  expect(await stage.become("unnamed")).toMatch(/CURRENT_USER doesn't show unnamed@demo.example.*shown_as/);
  expect(await seenIn(tab)).toBe(emailOf("unnamed"));
  stage.app.header = HEADER;
  await tab.goto(stage.rig.tenantUrl);
  await becomes("unnamed", "already");
});

test("a sign-in by hand is waited for, past a screen that shows the address, and saved", async () => {
  const pressed = stage.become("hand");
  await answer(tab, "[data-test=login-email]", emailOf("hand"));
  await tab.waitFor("!!document.querySelector('#acme')");
  await tab.evaluate("setTimeout(() => acme.click(), 1000)");
  expect([await pressed, await seenIn(tab)]).toEqual(["signed_in", emailOf("hand")]);
  await becomes("unnamed", "restored");
  await becomes("hand", "restored");
});

test("a sign-in by hand may go by a site that isn't listed, and end in another tab", async () => {
  await becomes("unnamed", "restored");
  await stage.provider.expire(emailOf("hand"));
  stage.app.loginPage = "<p id=sent>We have mailed you a link.</p>";
  const pressed = stage.become("hand");
  await tab.waitFor("!!window.sent");
  stage.app.loginPage = undefined;
  await tab.send("Page.navigate", { url: "data:text/html,Your mail" });
  await stage.chrome.cdp.call("Target.createTarget", { url: `${stage.rig.tenantUrl}/login` });
  const atLogin = async () => (await stage.chrome.pages()).find(({ url }) => url.startsWith(stage.provider.url));
  const link = stage.chrome.tab((await until(atLogin)).id);
  await answer(link, "[data-test=login-email]", emailOf("hand"));
  await link.waitFor("document.querySelector('#acme').click() ?? true");
  expect([await pressed, await seenIn(link)]).toEqual(["signed_in", emailOf("hand")]);
});

test("no secret of any of those reached a log, a run or a picture", async () => {
  const { rig, agent, provider } = stage;
  const runs = (await rig.request("/runs?limit=100")).body;
  const everything = JSON.stringify([rig.logs, agent.output, runs]);
  expect(everything).toContain("did not accept");
  for (const secret of ["battery", WRONG, TOTP_SECRET, env.KEY]) expect(everything).not.toContain(secret);
  for (const code of provider.state.codes)
    expect(everything).not.toMatch(new RegExp(`\\b${code.slice(0, 5)}\\d?\\b(?!/)`));
  expect(existsSync(join(agent.state, "failures"))).toBe(false);
});

test("the manual's Auth0 recipe signs in by code and by password", async () => {
  const [, recipe] = /```yaml\n(# strings.yaml\n.*?)```/s.exec(
    readFileSync(packageFile("docs", "personas.md"), "utf8"),
  );
  const { rig, provider, app } = stage;
  await rig.redeploy({ "strings.yaml": recipe, "strings/more.yaml": files["strings.yaml"] });
  await until(() => rig.isOnline());
  app.header = '<button aria-label="Account: EMAIL">☰</button>';
  [tab] = await stage.tabs();
  await tab.goto(rig.tenantUrl);
  await provider.expire(emailOf("ann"));
  await becomes("ann", "signed_in");
  await becomes("recipe", "signed_in");
});
