/** oidc-provider, with Auth0's routes and sign-in screens that each account chooses. */
import { generateKeyPairSync, randomInt } from "node:crypto";
import { createServer } from "node:http";
import { text } from "node:stream/consumers";
import Provider from "oidc-provider";
import { TOTP } from "otpauth";
import { listen } from "../../support/servers.ts";

export const CLIENT_ID = "tenant";
export const PASSWORD = "correct horse ‘battery’ {{ staple }} ";
export const TOTP_SECRET = "JBSWY3DPEHPK3PXPJBSWY3DPEHPK3PXP";

const SUBMIT = '<button data-test="login-submit">Continue</button>';
const BOXES = `<div id="boxes">${'<input name="answer" maxlength="1" data-test="login-code">'.repeat(6)}</div><script>
  boxes.oninput = ({ target }) => (target.nextSibling ? target.nextSibling.focus() : document.forms[0].submit());
</script>`;
const SCREENS = {
  email: () => '<input name="username" data-test="login-email"><button data-test="login-send-code">Continue</button>',
  password: () => `<input name="password" type="password" data-test="login-password">${SUBMIT}`,
  code: () => `<input name="code" data-test="login-code">${SUBMIT}`,
  boxes: () => BOXES,
  totp: () => `<input name="answer" id="totp">${SUBMIT}`,
  organisation: (email) =>
    `<p data-test="current-user">${email}</p><button name="answer" value="acme" id="acme">Acme</button>`,
};

/** `screensOf` gives the screens that follow an address. `state` is what the server has seen. */
export async function startProvider({ host, tenantUrl, screensOf, sendCode }) {
  const server = createServer();
  const listening = await listen(server);
  const url = `http://${host}:${listening.port}`;
  // The SDK renews a token that has under a minute left, so one of 61 s is renewed at nearly every use.
  const state = { accessSeconds: 61, codes: [], signIns: [], renewals: 0, refusals: [], revoked: 0 };
  const key = generateKeyPairSync("rsa", { modulusLength: 2048 }).privateKey.export({ format: "jwk" });
  const grants = new Map();
  const sessions = new Map();
  const provider = new Provider(`${url}/`, {
    clients: [
      {
        client_id: CLIENT_ID,
        token_endpoint_auth_method: "none",
        redirect_uris: [`${tenantUrl}/callback`],
        grant_types: ["authorization_code", "refresh_token"],
      },
    ],
    jwks: { keys: [key] },
    cookies: { keys: ["for-tests"] },
    routes: { authorization: "/authorize", token: "/oauth/token" },
    claims: { email: ["email"] },
    conformIdTokenClaims: false,
    features: {
      devInteractions: { enabled: false },
      webMessageResponseMode: { enabled: true, ack: "individual-draft-01" },
    },
    ttl: {
      AccessToken: () => state.accessSeconds,
      IdToken: 3600,
      RefreshToken: 3600,
      Grant: 3600,
      Session: 3600,
      Interaction: 600,
    },
    rotateRefreshToken: true,
    issueRefreshToken: () => true,
    expiresWithSession: () => false,
    clientBasedCORS: () => true,
    findAccount: (_, email) => ({ accountId: email, claims: () => ({ sub: email, email }) }),
    async loadExistingGrant({ oidc }) {
      const { accountId } = oidc.session;
      const grant = new provider.Grant({ clientId: CLIENT_ID, accountId });
      grant.addOIDCScope("openid profile email offline_access");
      grants.set(await grant.save(), accountId);
      sessions.set(oidc.session.uid, accountId);
      return grant;
    },
  });
  provider.on("grant.success", ({ oidc }) => oidc.params.grant_type === "refresh_token" && state.renewals++);
  provider.on("grant.error", (_, error) => state.refusals.push(error.error_detail));
  provider.on("grant.revoked", () => state.revoked++);
  // The token is spent by now, and its successor is still on the way.
  provider.use(async (context, next) => {
    await next();
    if (context.path === "/oauth/token" && context.method === "POST") await state.beforeTokenAnswer?.();
  });

  const progress = new Map();
  async function interact(request, response) {
    const { uid } = await provider.interactionDetails(request, response);
    const visit = progress.get(uid) ?? { screens: ["email"] };
    progress.set(uid, visit);
    let problem = "";
    if (request.method === "POST") {
      const answer = [...new URLSearchParams(await text(request)).values()].join("");
      const isRight = {
        email: () => screensOf(answer),
        password: () => answer === PASSWORD,
        code: () => answer === visit.code,
        boxes: () => answer === visit.code,
        totp: () => new TOTP({ secret: TOTP_SECRET }).validate({ token: answer }) !== null,
        organisation: () => answer === "acme",
      }[visit.screens[0]]();
      if (!isRight) problem = `<p id="error-element" data-test="login-error">${answer} is wrong.</p>`;
      else if (visit.screens.shift() === "email") Object.assign(visit, { email: answer, screens: [...isRight] });
      if (isRight && /code|boxes/.test(visit.screens[0])) {
        visit.code = String(randomInt(100_000, 1_000_000));
        state.codes.push(visit.code);
        sendCode(visit.email, visit.code);
      }
    }
    if (visit.screens.length > 0) {
      const screen = SCREENS[visit.screens[0]](visit.email);
      response.writeHead(200, { "Content-Type": "text/html; charset=utf-8", "X-Frame-Options": "DENY" });
      return response.end(`<link rel="icon" href="data:,"><form method="post">${problem}${screen}</form>`);
    }
    state.signIns.push(visit.email);
    return provider.interactionFinished(request, response, { login: { accountId: visit.email } });
  }
  const callback = provider.callback();
  server.on("request", (request, response) =>
    request.url.startsWith("/interaction/")
      ? interact(request, response).catch(() => response.writeHead(400).end())
      : callback(request, response),
  );

  return {
    url,
    state,
    close: listening.close,
    async accountOf(token) {
      const found = token && (await provider.AccessToken.find(token));
      return found && (await provider.Grant.find(found.grantId)) ? found.accountId : null;
    },
    /** Ends each of the account's sessions, as their time running out would. */
    async expire(email) {
      for (const [id, owner] of grants) if (owner === email) await (await provider.Grant.find(id))?.destroy();
      for (const [uid, owner] of sessions)
        if (owner === email) await (await provider.Session.findByUid(uid))?.destroy();
    },
  };
}
