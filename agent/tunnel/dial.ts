import type { IncomingMessage } from "node:http";
import { text } from "node:stream/consumers";
import { HttpsProxyAgent } from "https-proxy-agent";
import { getProxyForUrl } from "proxy-from-env";
import WebSocket from "ws";
import { parseJson } from "../../core/data.ts";
import { envelopeSchema } from "../../core/envelope.ts";
import { ConfigError, GuideError, reasonOf, systemCode } from "../../core/errors.ts";
import { couldBeKey } from "../../core/ids.ts";
import { readGatewayMessage, TUNNEL_PATH, type Welcome } from "../../core/tunnel.ts";
import { isLoopback, joinUrl, originOf } from "../../core/urls.ts";

const HANDSHAKE_MS = 10_000;

export interface Pairing {
  gateway: string;
  key: string;
}

export interface Dialled {
  socket: WebSocket;
  welcome: Welcome;
}

/** Throws unless the key and the jobs would be safe on the way to this gateway. */
export function checkGateway(gateway: string, allowHttp: boolean): void {
  if (!originOf(gateway)) throw new ConfigError("The gateway must be a whole URL, such as https://demo.example.");
  const { protocol, hostname } = new URL(gateway);
  if (protocol === "http:" && !isLoopback(hostname) && !allowHttp) {
    const fix = "Use https:, or pass --allow-http on a network that you trust.";
    throw new ConfigError(`Plain http: would show the agent's key to everyone on the way to ${hostname}. ${fix}`);
  }
}

/** The proxy that HTTPS_PROXY, HTTP_PROXY and NO_PROXY give for a URL. */
export function proxyAgentFor(url: string): HttpsProxyAgent<string> | undefined {
  const { protocol, hostname } = new URL(url);
  // A local `guide serve` is never meant to go through the company's proxy.
  const proxy = protocol === "http:" && isLoopback(hostname) ? "" : getProxyForUrl(url);
  return proxy ? new HttpsProxyAgent(proxy, { timeout: HANDSHAKE_MS }) : undefined;
}

export function describeNetworkError(error: unknown): string {
  const code = systemCode(error);
  if (/CERT|SELF_SIGNED|UNABLE_TO_VERIFY/.test(code ?? "")) {
    return `${code}; for a company's own certificate authority, set NODE_EXTRA_CA_CERTS to its file`;
  }
  return code ?? reasonOf(error);
}

async function refusal(response: IncomingMessage): Promise<Error> {
  const { error_code, message } = envelopeSchema.safeParse(parseJson(await text(response))).data ?? {};
  if (error_code === "UNAUTHORIZED" || error_code === "FORBIDDEN") {
    return new GuideError(error_code, `The gateway refused the agent's key. ${message}`);
  }
  return new Error(message ?? `HTTP ${response.statusCode}`);
}

/** Opens a tunnel as far as its welcome. A GuideError means that trying again is pointless; any other may pass. */
export async function dial({ gateway, key }: Pairing): Promise<Dialled> {
  if (!couldBeKey(key)) throw new ConfigError("That is not a key. Paste it as `guide key create` printed it.");
  const url = joinUrl(gateway, TUNNEL_PATH);
  return new Promise((resolve, reject) => {
    const headers = { Authorization: `Bearer ${key}` };
    const socket = new WebSocket(url, { headers, agent: proxyAgentFor(url), perMessageDeflate: false });
    const fail = (error: unknown): void => {
      clearTimeout(timer);
      reject(error);
      socket.terminate();
    };
    const closedEarly = (): void => fail(new Error("the connection closed"));
    const timer = setTimeout(() => fail(new Error("no answer")), HANDSHAKE_MS);
    socket.on("error", fail).once("close", closedEarly);
    socket.once("unexpected-response", (_request, response) => refusal(response).then(fail, fail));
    socket.once("message", (frame) => {
      const welcome = readGatewayMessage(frame.toString());
      if (welcome?.type !== "welcome") {
        fail(
          new GuideError("AGENT_OUTDATED", "This agent can't understand the gateway. Upgrade guide on this machine."),
        );
        return;
      }
      clearTimeout(timer);
      socket.off("close", closedEarly);
      resolve({ socket, welcome });
    });
  });
}
