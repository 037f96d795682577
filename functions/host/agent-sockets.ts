import { isTimeZone } from "../../core/dates.ts";
import { LIMITS } from "../../core/limits.ts";
import { type AgentMessage, CLOSE, type GatewayMessage, PING, PONG, type Welcome } from "../../core/tunnel.ts";

/** Kept on the socket, so that it outlasts hibernation. */
interface Attachment {
  keyHash: string;
  /** Those of its welcome. Missing from a socket that an earlier release accepted. */
  terms?: string;
  /** Set by `hello`, and removed when the socket is given up. */
  agent?: AgentInfo;
}

interface AgentInfo {
  instance: string;
  version: string;
  startedAt: number;
  greetedAt: number;
  timeZone?: string;
}

export interface Agent extends AgentInfo {
  socket: WebSocket;
}

export function send(socket: WebSocket, message: GatewayMessage): void {
  // A socket that has just died is dealt with as silence, like one that died unnoticed.
  if (socket.readyState === WebSocket.OPEN) socket.send(JSON.stringify(message));
}

function attachmentOf(socket: WebSocket): Attachment {
  return socket.deserializeAttachment();
}

export function termsOf({ socket }: Agent): string | undefined {
  return attachmentOf(socket).terms;
}

/** Which socket, if any, is the host's agent. It holds no state of its own, since the object may hibernate. */
export class AgentSockets {
  readonly #state: DurableObjectState;
  readonly #onChange: () => void;

  constructor(state: DurableObjectState, onChange: () => void) {
    this.#onChange = onChange;
    this.#state = state;
    state.setWebSocketAutoResponse(new WebSocketRequestResponsePair(PING, PONG));
  }

  accept(keyHash: string, terms: string | undefined, welcome: Welcome): WebSocket {
    const { 0: client, 1: server } = new WebSocketPair();
    this.#state.acceptWebSocket(server);
    server.serializeAttachment({ keyHash, terms } satisfies Attachment);
    send(server, welcome);
    return client;
  }

  /** Makes this socket the host's agent, unless a newer agent holds the place. */
  adopt(socket: WebSocket, hello: AgentMessage & { type: "hello" }): Agent | undefined {
    const now = Date.now();
    const { instance, version, time_zone } = hello;
    const timeZone = time_zone && isTimeZone(time_zone) ? time_zone : undefined;
    const agent = { instance, version, startedAt: now - hello.age_ms, greetedAt: now, timeZone };
    const others = this.#agents().filter((other) => other.socket !== socket);
    const isRival = (other: Agent): boolean => other.instance !== agent.instance;
    if (others.some((other) => isRival(other) && other.startedAt > agent.startedAt && this.#isAlive(other))) {
      this.drop(socket, CLOSE.replaced);
      return undefined;
    }
    for (const other of others) this.drop(other.socket, isRival(other) ? CLOSE.replaced : CLOSE.silent);
    socket.serializeAttachment({ ...attachmentOf(socket), agent } satisfies Attachment);
    this.#onChange();
    return { ...agent, socket };
  }

  /** The agent, if its heartbeat is recent. One whose key isn't among `keys` any more is sent away. */
  live(keys: string[]): Agent | undefined {
    return this.#agents().find((agent) => {
      if (keys.includes(attachmentOf(agent.socket).keyHash)) return this.#isAlive(agent);
      this.drop(agent.socket, CLOSE.revoked);
      return false;
    });
  }

  /** As `live`, where the keys aren't known. */
  current(): Agent | undefined {
    return this.#agents().find((agent) => this.#isAlive(agent));
  }

  /** A closed socket can stay listed and look open, so it is also marked as no agent's. */
  drop(socket: WebSocket, code: number): void {
    this.#onChange();
    if (socket.readyState === WebSocket.CLOSED) return;
    socket.serializeAttachment({ keyHash: attachmentOf(socket).keyHash } satisfies Attachment);
    socket.close(code);
  }

  #agents(): Agent[] {
    return this.#state.getWebSockets().flatMap((socket) => {
      const { agent } = attachmentOf(socket);
      return agent && socket.readyState === WebSocket.OPEN ? [{ ...agent, socket }] : [];
    });
  }

  #isAlive({ socket, greetedAt }: Agent): boolean {
    const pingedAt = this.#state.getWebSocketAutoResponseTimestamp(socket)?.getTime() ?? 0;
    return Date.now() - Math.max(pingedAt, greetedAt) < LIMITS.deadLinkMs;
  }
}
