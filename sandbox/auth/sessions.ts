import { createHash, randomUUID } from "node:crypto";
import type { IncomingMessage, ServerResponse } from "node:http";
import { type Account, findAccount } from "../accounts.ts";
import { HttpError, readCookie, setCookie } from "../http.ts";
import { type PageSettings, SESSION_HEADER } from "../model.ts";
import type { State } from "../state.ts";

type Site = PageSettings["site"];

const COOKIES: Record<Site, string> = { tenant: "sandbox_session", login: "sandbox_login" };

/** A tenant session has two halves, a cookie and a header token, and neither works alone. */
export interface Sessions {
  /** Sets the cookie and returns the header token. */
  openTenant(response: ServerResponse, email: string): string;
  /** Sets the sign-in site's cookie and returns its token. */
  openLogin(response: ServerResponse, email: string): string;
  /** The token in the site's cookie, if its session is alive. */
  fromCookie(request: IncomingMessage, site: Site): string | undefined;
  /** The account of a request that carries both halves of a live session. */
  signedIn(request: IncomingMessage): Account | undefined;
  issueTicket(loginToken: string): string;
  /** Spends a ticket on a tenant session and returns the header token. */
  redeemTicket(response: ServerResponse, ticket: string): string;
  /** Also ends the sign-in site's session behind this one, which would otherwise sign the visitor back in. */
  signOut(request: IncomingMessage, response: ServerResponse): void;
}

export function createSessions(state: State): Sessions {
  const loginTokenByTicket = new Map<string, string>();
  const loginTokenBySession = new Map<string, string>();

  function open(response: ServerResponse, site: Site, email: string): string {
    const token = `${site}.${randomUUID()}`;
    state.sessions.set(token, email);
    setCookie(response, COOKIES[site], token);
    return token;
  }

  function fromCookie(request: IncomingMessage, site: Site): string | undefined {
    const token = readCookie(request, COOKIES[site]);
    return token?.startsWith(`${site}.`) && state.sessions.has(token) ? token : undefined;
  }

  return {
    fromCookie,
    openTenant: (response, email) => headerToken(open(response, "tenant", email)),
    openLogin: (response, email) => open(response, "login", email),
    signedIn(request): Account | undefined {
      const token = fromCookie(request, "tenant");
      if (!token || request.headers[SESSION_HEADER] !== headerToken(token)) return undefined;
      return findAccount("email", state.sessions.get(token));
    },
    issueTicket(loginToken): string {
      const ticket = randomUUID();
      loginTokenByTicket.set(ticket, loginToken);
      return ticket;
    },
    redeemTicket(response, ticket): string {
      const loginToken = loginTokenByTicket.get(ticket);
      loginTokenByTicket.delete(ticket);
      const email = loginToken && state.sessions.get(loginToken);
      if (!email) throw new HttpError(401, "This sign-in link has been used or has expired.");
      const token = open(response, "tenant", email);
      loginTokenBySession.set(token, loginToken);
      return headerToken(token);
    },
    signOut(request, response): void {
      const token = fromCookie(request, "tenant");
      setCookie(response, COOKIES.tenant, "");
      if (!token) return;
      const loginToken = loginTokenBySession.get(token);
      if (loginToken) state.sessions.delete(loginToken);
      loginTokenBySession.delete(token);
      state.sessions.delete(token);
      state.signOuts += 1;
    },
  };
}

function headerToken(cookieToken: string): string {
  return createHash("sha256").update(cookieToken).digest("base64url");
}
