import type { IncomingMessage, ServerResponse } from "node:http";
import { type Caller, findAccount, GUEST } from "../accounts.ts";
import { HttpError, readCookie, setCookie } from "../http.ts";
import { SESSION_HEADER } from "../model.ts";
import type { Sessions } from "./sessions.ts";

const GUEST_COOKIE = "sandbox_guest";

export function admitGuest(response: ServerResponse): void {
  setCookie(response, GUEST_COOKIE, "1");
}

/** Tries an API key, a session, then the guest cookie. A bad credential is a 401, never a step down to the next. */
export function identify(request: IncomingMessage, sessions: Sessions, allowGuests: boolean): Caller {
  const key = presentedKey(request);
  if (key !== undefined) return findAccount("apiKey", key) ?? refuse("The API key is not valid.");
  if (request.headers[SESSION_HEADER]) return sessions.signedIn(request) ?? refuse("Your session has expired.");
  if (allowGuests && readCookie(request, GUEST_COOKIE)) return GUEST;
  return refuse("Sign in, or send an API key.");
}

function presentedKey(request: IncomingMessage): string | undefined {
  const { authorization, "x-api-key": header } = request.headers;
  if (authorization !== undefined) return /^Bearer +(.+)$/i.exec(authorization)?.[1] ?? "";
  return header?.toString() ?? readCookie(request, "api_key");
}

function refuse(message: string): never {
  throw new HttpError(401, message);
}
