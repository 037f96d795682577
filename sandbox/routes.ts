import { attachFile } from "./api/attachments.ts";
import { createApi } from "./api/endpoint.ts";
import { admitGuest, identify } from "./auth/callers.ts";
import type { Credentials } from "./auth/credentials.ts";
import type { Sessions } from "./auth/sessions.ts";
import { type Handler, HttpError, type Routes, readFields, redirect, sendJson } from "./http.ts";
import type { PageSettings, SignedIn } from "./model.ts";
import { assetRoutes, sendPage } from "./page.ts";
import type { State } from "./state.ts";

const MAILBOX_SIZE = 8;

interface Services {
  state: State;
  sessions: Sessions;
  credentials: Credentials;
  settings: Omit<PageSettings, "site">;
}

export function tenantRoutes({ state, sessions, credentials, settings }: Services): Routes {
  const api = createApi(state);
  const hasLoginSite = settings.loginUrl !== settings.tenantUrl;
  const page: Handler = (_request, response) => {
    if (!settings.requireSignIn) admitGuest(response);
    sendPage(response, { ...settings, site: "tenant" });
  };

  const ownSignIn: Routes = {
    "POST /auth/start": startSignIn(credentials),
    "POST /auth/verify": async (request, response) => {
      const { email, secret } = await readFields(request, "email", "secret");
      const token = sessions.openTenant(response, credentials.verify(email, secret));
      sendJson(response, { token, next: "/" } satisfies SignedIn);
    },
  };
  const delegatedSignIn: Routes = {
    // With a live cookie, only the web app can tell whether the other half of the session is there too.
    "GET /login": (request, response, url) =>
      sessions.fromCookie(request, "tenant")
        ? page(request, response, url)
        : redirect(response, `${settings.loginUrl}/login`),
    "POST /auth/redeem": async (request, response) => {
      const { ticket } = await readFields(request, "ticket");
      sendJson(response, { token: sessions.redeemTicket(response, ticket), next: "/" } satisfies SignedIn);
    },
  };

  return {
    ...assetRoutes(),
    ...(hasLoginSite ? delegatedSignIn : ownSignIn),
    "POST /gql": (request, response) => api(request, response, identify(request, sessions, !settings.requireSignIn)),
    "POST /attachments": async (request, response, { searchParams }) => {
      const caller = identify(request, sessions, !settings.requireSignIn);
      sendJson(response, await attachFile(state, caller, searchParams, request));
    },
    "GET /gql": () => {
      throw new HttpError(405, "Send GraphQL with POST.");
    },
    "GET /auth/session": (request, response) => {
      const account = sessions.signedIn(request);
      sendJson(response, account ? { email: account.email, role: account.role, company: account.company } : null);
    },
    "POST /auth/sign-out": (request, response) => {
      sessions.signOut(request, response);
      sendJson(response, {});
    },
    "GET /auth/mail": (_request, response) => sendJson(response, state.mail.slice(-MAILBOX_SIZE).reverse()),
    "GET *": page,
  };
}

/** The separate sign-in site, which hands visitors back to the tenant with a one-time ticket. */
export function loginRoutes({ sessions, credentials, settings }: Services): Routes {
  const returnUrl = (loginToken: string): string =>
    `${settings.tenantUrl}/login/callback?ticket=${sessions.issueTicket(loginToken)}`;

  return {
    ...assetRoutes(),
    "POST /auth/start": startSignIn(credentials),
    "POST /auth/verify": async (request, response) => {
      const { email, secret } = await readFields(request, "email", "secret");
      const address = credentials.verify(email, secret);
      const next = returnUrl(sessions.openLogin(response, address));
      sendJson(response, { token: address, next } satisfies SignedIn);
    },
    "GET *": (request, response) => {
      const loginToken = sessions.fromCookie(request, "login");
      if (loginToken) redirect(response, returnUrl(loginToken));
      else sendPage(response, { ...settings, site: "login" });
    },
  };
}

function startSignIn(credentials: Credentials): Handler {
  return async (request, response) => {
    const { email } = await readFields(request, "email");
    sendJson(response, { method: credentials.start(email) });
  };
}
