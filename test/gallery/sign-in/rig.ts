/** A tenant that signs in with @auth0/auth0-spa-js against oidc-provider, with a gateway, a Chrome and an agent. */
import { readFileSync } from "node:fs";
import { createServer } from "node:http";
import { MAIL_SENDER } from "../../../sandbox/accounts.ts";
import { startRig } from "../../support/rig.ts";
import { listen } from "../../support/servers.ts";
import { CLIENT_ID, startProvider } from "./provider.ts";

const read = (path) => readFileSync(new URL(path, import.meta.url));
const SCRIPTS = {
  "/sdk.js": read("../node_modules/@auth0/auth0-spa-js/dist/auth0-spa-js.production.js"),
  "/app.js": read("app.js"),
};

export const HEADER = '<b data-test="current-user">EMAIL</b>';
export const emailOf = (id) => `${id}@demo.example`;

/** In memory, the SDK renews through a hidden frame, which needs the sign-in on the tenant's own site. */
export const IN_MEMORY = { loginHost: "login.tenant.localhost", sdk: {} };
export const ROTATING = {
  loginHost: "login.localhost",
  sdk: { cacheLocation: "localstorage", useRefreshTokens: true },
};

/** `accounts` gives each persona's `screens` and `name`, and whatever else goes into personas.yaml. */
export async function startAuth0({ loginHost, sdk }, { accounts = { ann: {}, bob: {} }, env = {}, ...options } = {}) {
  const byEmail = Object.fromEntries(Object.entries(accounts).map(([id, account]) => [emailOf(id), account]));
  const names = Object.fromEntries(Object.entries(byEmail).map(([email, { name }]) => [email, name]));
  const app = { header: HEADER, askAfterMs: 0, clientId: CLIENT_ID, sdk, names };
  const server = createServer(async (request, response) => {
    const path = request.url.split("?")[0];
    if (SCRIPTS[path]) {
      const headers = { "Content-Type": "text/javascript", "Cache-Control": "max-age=3600" };
      return response.writeHead(200, headers).end(SCRIPTS[path]);
    }
    if (path === "/api/me") {
      const email = await provider.accountOf(request.headers.authorization?.split(" ")[1]);
      return response.writeHead(email ? 200 : 401).end(JSON.stringify(email));
    }
    response.writeHead(200, { "Content-Type": "text/html", "X-Frame-Options": "SAMEORIGIN" });
    return response.end(`<!doctype html><link rel="icon" href="data:,"><header></header><main><input id="note"></main>
      <script>settings = ${JSON.stringify({ ...app, loginUrl: provider.url })}</script>
      <script src="/sdk.js"></script><script type="module" src="/app.js"></script>`);
  });
  const tenant = await listen(server);
  const tenantUrl = `http://app.tenant.localhost:${tenant.port}`;
  const sendCode = (to, code) => {
    const raw = `From: ${MAIL_SENDER}\r\nTo: ${to}\r\nDate: ${new Date().toUTCString()}\r\nMessage-ID: <${code}@demo.example>\r\nSubject: Sign in\r\n\r\nYour verification code is: ${code}\r\n`;
    void rig.gateway.deliverMail({ from: MAIL_SENDER, to, raw });
  };
  const screensOf = (email) => byEmail[email] && (byEmail[email].screens ?? ["code"]);
  const provider = await startProvider({ host: loginHost, tenantUrl, screensOf, sendCode });
  const personas = Object.fromEntries(
    Object.entries(accounts).map(([id, { screens, name, ...persona }]) => [id, { email: emailOf(id), ...persona }]),
  );
  const settings = { login_origins: [provider.url], ...options.settings };
  const rig = await startRig({ ...options, tenantUrl, personas, settings });
  rig.onClose(tenant.close);
  rig.onClose(provider.close);
  const chrome = await rig.chrome("about:blank");
  const stage = {
    rig,
    app,
    provider,
    chrome,
    agent: await rig.agent({ cdp: chrome.endpoint, env }),
    /** How the press signed in, or else its message. */
    async become(persona_id, action = "switch-persona") {
      const { result, message } = await rig.press(action, { persona_id });
      return result?.sign_in ?? message;
    },
    tabs: async () =>
      (await chrome.pages()).filter(({ url }) => url.startsWith(tenantUrl)).map(({ id }) => chrome.tab(id)),
  };
  return stage;
}

/** Whom the API takes the tab's next request for. */
export function seenIn(tab) {
  return tab.waitFor("window.ready && whoAmI()");
}

/** Answers one of the provider's screens, as the presenter would. */
export async function answer(tab, selector, value) {
  await tab.waitFor(`!!document.querySelector('${selector}')`);
  const text = JSON.stringify(value);
  await tab.evaluate(`document.querySelector('${selector}').value = ${text}; document.forms[0].submit()`);
}
