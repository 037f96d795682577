import { setImmediate } from "node:timers/promises";
import WebSocket from "ws";
import { LIMITS } from "../../core/limits.ts";
import { stopwatch } from "../../core/timing.ts";
import { type AgentMessage, type GatewayMessage, PING, readGatewayMessage } from "../../core/tunnel.ts";
import { GatewayClock } from "./gateway-clock.ts";

/** One socket's life, from `hello` to its close. */
export class Connection {
  /** Resolves with the close code. */
  readonly closed: Promise<number>;
  /** Resolves once the gateway has answered `hello`, or hasn't in a while. */
  readonly greeted: Promise<void>;
  readonly #socket: WebSocket;
  readonly #clock = new GatewayClock();

  constructor(socket: WebSocket, hello: AgentMessage, onMessage: (message: GatewayMessage) => void) {
    this.#socket = socket;
    let silence = stopwatch();
    const heartbeat = setInterval(() => {
      if (silence() > LIMITS.deadLinkMs) socket.terminate();
      else if (this.isOpen) socket.send(PING);
    }, LIMITS.heartbeatMs);
    // After a close frame, ws waits up to 30 s for the peer to end the connection as well.
    const closing = setInterval(() => socket.readyState === WebSocket.CLOSING && socket.terminate(), 250);
    this.closed = new Promise((resolve) => {
      socket.once("close", (closeCode) => {
        clearInterval(heartbeat);
        clearInterval(closing);
        resolve(closeCode);
      });
    });
    socket.on("message", (frame) => {
      silence = stopwatch();
      const message = readGatewayMessage(frame.toString());
      if (message?.type === "clock") this.#clock.answered(message.now);
      else if (message) onMessage(message);
    });
    this.greeted = this.#clock.asked(LIMITS.deadLinkMs);
    this.send(hello);
  }

  get isOpen(): boolean {
    return this.#socket.readyState === WebSocket.OPEN;
  }

  send(message: AgentMessage): void {
    if (this.isOpen) this.#socket.send(JSON.stringify(message));
  }

  /** Whether a task may still start. Only where that is in doubt does it cost a round trip to ask the time again. */
  async isInTime(startBy: number): Promise<boolean> {
    // A gateway that has given up closes the socket. If that is already in the buffer behind the task, read it first.
    await setImmediate();
    if (this.isOpen && !this.#clock.isSurelyBefore(startBy)) {
      const answered = this.#clock.asked(LIMITS.startMs);
      this.send({ type: "sync" });
      await answered;
    }
    return this.isOpen && this.#clock.isSurelyBefore(startBy);
  }

  close(): void {
    this.#socket.close(1000);
  }
}
