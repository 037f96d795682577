/**
 * The public face of a local gateway. It does for workerd what Cloudflare's edge does: it says truthfully who is
 * calling, and keeps the development routes away.
 */
import { once } from "node:events";
import {
  Agent,
  createServer,
  type IncomingMessage,
  type OutgoingHttpHeaders,
  request,
  type ServerResponse,
} from "node:http";
import { type AddressInfo, connect, type Socket } from "node:net";
import { type Duplex, pipeline } from "node:stream";
import { envelopeOf, failure } from "../../core/envelope.ts";
import { ConfigError, GuideError, systemCode } from "../../core/errors.ts";
import { LIMITS } from "../../core/limits.ts";
import { isLoopback } from "../../core/urls.ts";

const MAIL_PATH = "/cdn-cgi/handler/email";
const MAIL_BYTES = 1024 * 1024;
/** Under the time after which workerd closes an idle connection, so that none is reused as it closes. */
const IDLE_MS = 3_000;

export interface Upstream {
  /** The Worker itself. */
  worker: URL;
  /** The one development route that is passed on: it calls the Worker's email handler. */
  mail: URL;
}

export interface Front {
  port: number;
  /** How many requests are being answered. */
  busy(): number;
  close(): Promise<void>;
}

function headersFor(incoming: IncomingMessage): OutgoingHttpHeaders {
  const passed = Object.entries(incoming.headers).filter(
    ([name]) => !/^(mf-|cf-|transfer-encoding$|expect$)/.test(name),
  );
  return { ...Object.fromEntries(passed), "cf-connecting-ip": incoming.socket.remoteAddress ?? "" };
}

function headOf({ method, url }: IncomingMessage, headers: OutgoingHttpHeaders): Buffer {
  const lines = Object.entries(headers).map(([name, value]) => `${name}: ${value}\r\n`);
  return Buffer.from(`${method} ${url} HTTP/1.1\r\n${lines.join("")}\r\n`, "latin1");
}

/** Mail needs no key, so it is taken only from a program on this machine: not a web page, and not through a proxy. */
function isLocalMail({ url = "", headers, socket }: IncomingMessage, bind: string): boolean {
  const isRelayed = Object.keys(headers).some((name) =>
    /^(origin|forwarded|via|x-forwarded-.*|x-real-ip|cf-.*)$/.test(name),
  );
  return url.split("?")[0] === MAIL_PATH && isLoopback(bind) && isLoopback(socket.remoteAddress ?? "") && !isRelayed;
}

/** Stops one byte past the limit, which is enough for the Worker to refuse it. The rest is read and dropped. */
function bodyOf(incoming: IncomingMessage, limit: number): Promise<Buffer> {
  return new Promise((resolve, reject) => {
    const chunks: Buffer[] = [];
    let size = 0;
    incoming.on("data", (chunk: Buffer) => {
      if (size > limit) return;
      chunks.push(chunk);
      size += chunk.length;
      if (size > limit) resolve(Buffer.concat(chunks, limit + 1));
    });
    incoming.on("end", () => resolve(Buffer.concat(chunks))).on("error", reject);
  });
}

function answerLost(response: ServerResponse): void {
  const error = new GuideError("OUTCOME_UNKNOWN", "The gateway restarted. Look at the screen before you press again.");
  if (!response.headersSent)
    response.writeHead(409, { "Content-Type": "application/json", "Cache-Control": "no-store" });
  response.end(JSON.stringify(envelopeOf({}, failure(error))));
}

export async function startFront(bind: string, port: number, upstream: () => Promise<Upstream>): Promise<Front> {
  const agent = new Agent({ keepAlive: true, timeout: IDLE_MS });
  const sockets = new Set<Socket>();
  let busy = 0;

  const forward = async (incoming: IncomingMessage, response: ServerResponse): Promise<void> => {
    const isMail = isLocalMail(incoming, bind);
    const body = await bodyOf(incoming, isMail ? MAIL_BYTES : LIMITS.bodyBytes);
    const { worker, mail } = await upstream();
    const { connection: _connection, ...headers } = headersFor(incoming);
    const length = body.length > 0 || incoming.method === "POST" ? { "content-length": body.length } : {};
    const path = isMail ? incoming.url?.replace(MAIL_PATH, mail.pathname) : incoming.url;
    const options = { method: incoming.method, path, headers: { ...headers, ...length } };
    // workerd may close a connection whose large body it didn't read, so those get one of their own.
    const outgoing = request(isMail ? mail : worker, { ...options, agent: body.length < 16_384 && agent });
    busy++;
    outgoing.once("close", () => busy--).on("error", () => undefined);
    const [reply]: IncomingMessage[] = await once(outgoing.end(body), "response");
    if (!reply) return;
    const { connection: _upstreamConnection, ...replyHeaders } = reply.headers;
    pipeline(reply, response.writeHead(reply.statusCode ?? 500, replyHeaders), () => undefined);
  };

  const tunnel = async (incoming: IncomingMessage, socket: Duplex, head: Buffer): Promise<void> => {
    const { worker } = await upstream();
    const inner = connect({ host: worker.hostname, port: Number(worker.port), noDelay: true });
    inner.write(headOf(incoming, headersFor(incoming)));
    pipeline(inner, socket, () => socket.destroy());
    // Until the upgrade is granted, whatever else the caller sent would be read as a request that we never saw.
    const [answer]: Buffer[] = await once(inner, "data");
    if (!answer?.toString("latin1").startsWith("HTTP/1.1 101")) return void inner.end();
    inner.write(head);
    pipeline(socket, inner, () => inner.destroy());
  };

  const timeouts = {
    requestTimeout: LIMITS.arrivalMs,
    headersTimeout: LIMITS.arrivalMs,
    connectionsCheckingInterval: 500,
  };
  const server = createServer(timeouts, (incoming, response) =>
    forward(incoming, response).catch(() => answerLost(response)),
  );
  server.on("upgrade", (incoming, socket, head) => {
    socket.on("error", () => undefined);
    const { upgrade, ...plain } = incoming.headers;
    if (upgrade?.toLowerCase() === "websocket")
      return void tunnel(incoming, socket, head).catch(() => socket.destroy());
    // Some clients offer HTTP/2 with every request. It is read again without the offer.
    socket.unshift(Buffer.concat([headOf(incoming, plain), head]));
    server.emit("connection", socket);
  });
  server.on("connection", (socket) => sockets.add(socket.once("close", () => sockets.delete(socket))));
  try {
    await once(server.listen(port, bind), "listening");
  } catch (error) {
    const code = systemCode(error);
    const cause = code === "EADDRINUSE" ? `Port ${port} is in use` : `Can't listen on ${bind}:${port} (${code})`;
    throw new ConfigError(`${cause}. Choose another with --port or --bind.`, { system_code: code });
  }
  return {
    port: (server.address() as AddressInfo).port,
    busy: () => busy,
    close: async () => {
      for (const socket of sockets) socket.destroy();
      agent.destroy();
      await once(server.close(), "close");
    },
  };
}
