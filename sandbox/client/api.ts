import type { Caller } from "../accounts.ts";
import { SESSION_HEADER, type SignedIn } from "../model.ts";
import { settings } from "./settings.ts";

const STORAGE_KEY = settings.site === "tenant" ? "sandbox.session" : "sandbox.login";

/** Sent with each call. A page keeps the token it loaded with, whatever other tabs store later. */
let token = localStorage.getItem(STORAGE_KEY);

/** GETs `path`, or POSTs `body` to it, as JSON unless it is a file. Rejects with the server's own message. */
export async function call<Answer>(path: string, body?: object): Promise<Answer> {
  const type = body instanceof Blob ? "application/octet-stream" : "application/json";
  const response = await fetch(path, {
    method: body ? "POST" : "GET",
    headers: { "content-type": type, ...(token && { [SESSION_HEADER]: token }) },
    body: body instanceof Blob ? body : body && JSON.stringify(body),
  });
  // The session has expired under the page. Loading afresh finds out who the visitor is now.
  if (response.status === 401 && path === "/gql" && token && !(await loadViewer())) location.reload();
  const answer = await response.json();
  if (answer?.errors) throw new Error(answer.errors[0].message);
  return answer;
}

export async function gql<Data>(query: string, variables: object = {}): Promise<Data> {
  return (await call<{ data: Data }>("/gql", { query, variables })).data;
}

/** Resolves with null for a signed-out visitor, whose stale token is then no longer sent. */
export async function loadViewer(): Promise<Caller | null> {
  const viewer = token ? await call<Caller | null>("/auth/session") : null;
  if (!viewer) token = null;
  return viewer;
}

export function completeSignIn(signedIn: SignedIn): void {
  localStorage.setItem(STORAGE_KEY, signedIn.token);
  location.replace(signedIn.next);
}

export async function signOut(): Promise<void> {
  await call("/auth/sign-out", {});
  localStorage.removeItem(STORAGE_KEY);
  location.assign("/");
}
