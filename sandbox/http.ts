import { once } from "node:events";
import type { IncomingMessage, Server, ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import { json } from "node:stream/consumers";

export const LOOPBACK = "127.0.0.1";

export type Handler = (request: IncomingMessage, response: ServerResponse, url: URL) => void | Promise<void>;

/** Keyed by method and path, as in "POST /gql". "GET *" takes every GET that has no route of its own. */
export type Routes = Record<string, Handler>;

/** A refusal whose message is meant for the visitor. */
export class HttpError extends Error {
  readonly status: number;

  constructor(status: number, message: string) {
    super(message);
    this.status = status;
  }
}

/** Resolves with the port, or rejects if it is taken. */
export async function listen(server: Server, port: number): Promise<number> {
  await once(server.listen(port, LOOPBACK), "listening");
  return (server.address() as AddressInfo).port;
}

export function shutDown(server: Server): Promise<void> {
  return new Promise((resolve) => {
    server.close(() => resolve());
    server.closeAllConnections();
  });
}

/** Every failure is answered in GraphQL's error format, so that a client reads all of them one way. */
export function serve(server: Server, origin: string, routes: Routes): void {
  server.on("request", async (request, response) => {
    try {
      const url = new URL(origin + request.url);
      const handler = routes[`${request.method} ${url.pathname}`] ?? routes[`${request.method} *`];
      if (!handler) throw new HttpError(404, `There is no ${request.method} ${url.pathname}.`);
      await handler(request, response, url);
    } catch (error) {
      const message = error instanceof Error ? error.message : String(error);
      if (response.headersSent) response.destroy();
      else sendJson(response, { errors: [{ message }] }, error instanceof HttpError ? error.status : 500);
    }
  });
}

export function sendJson(response: ServerResponse, body: unknown, status = 200): void {
  response.writeHead(status, { "content-type": "application/json", "cache-control": "no-store" });
  response.end(JSON.stringify(body));
}

export function redirect(response: ServerResponse, location: string): void {
  response.writeHead(302, { location, "cache-control": "no-store" }).end();
}

/** Reads a JSON object that has a string under each of `names`; anything else is a 400. */
export async function readFields<Name extends string>(
  request: IncomingMessage,
  ...names: Name[]
): Promise<Record<Name, string>> {
  const body: Record<string, unknown> = Object(await json(request).catch(() => undefined));
  if (names.some((name) => typeof body[name] !== "string")) {
    throw new HttpError(400, `Send a JSON object with text in: ${names.join(", ")}.`);
  }
  return body as Record<Name, string>;
}

export function readCookie(request: IncomingMessage, name: string): string | undefined {
  const pairs = request.headers.cookie?.split(/;\s*/) ?? [];
  return pairs.find((pair) => pair.startsWith(`${name}=`))?.slice(name.length + 1);
}

/** An empty value deletes the cookie. */
export function setCookie(response: ServerResponse, name: string, value: string): void {
  const maxAge = value ? 30 * 24 * 60 * 60 : 0;
  response.appendHeader("set-cookie", `${name}=${value}; Path=/; HttpOnly; SameSite=Lax; Max-Age=${maxAge}`);
}
