import type { IncomingMessage } from "node:http";
import { text } from "node:stream/consumers";
import WebSocket from "ws";
import { ALLOWANCE_SPENT, isAllowancePage } from "../../core/allowance.ts";
import { parseJson } from "../../core/data.ts";
import { envelopeSchema } from "../../core/envelope.ts";
import { ConfigError, GuideError } from "../../core/errors.ts";
import { couldBeKey } from "../../core/ids.ts";
import { readGatewayMessage, TUNNEL_PATH, type Welcome } from "../../core/tunnel.ts";
import { isLoopback, joinUrl, originOf } from "../../core/urls.ts";
import { routeTo } from "../../network/route.ts";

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

async function refusal(response: IncomingMessage): Promise<Error> {
  const body = await text(response);
  if (isAllowancePage(body)) return new Error(ALLOWANCE_SPENT);
  const { error_code, message } = envelopeSchema.safeParse(parseJson(body)).data ?? {};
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
    const socket = new WebSocket(url, { ...routeTo(url, key), perMessageDeflate: false });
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
