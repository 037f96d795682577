import type { ConnectOverCDPTransport } from "playwright-core";
import WebSocket from "ws";
import { type Data, isData } from "../../core/data.ts";
import { asGuest, type CdpMessage } from "./guest-rules.ts";

/** Playwright counts its messages from 1. Ours start where it will never reach. */
const FIRST_ID = 1_000_000_000;
/** Long enough for the presenter to answer Chrome's question about remote debugging. */
const HANDSHAKE_MS = 60_000;

/** One connection to Chrome, shared with Playwright, which learns only of the tabs that we attach. */
export class CdpSocket implements ConnectOverCDPTransport {
  onmessage?: (message: object) => void;
  onclose?: () => void;
  readonly closed: Promise<void>;
  readonly #socket: WebSocket;
  readonly #calls = new Map<number, (reply: CdpMessage) => void>();
  readonly #listeners = new Set<(event: CdpMessage) => void>();
  #nextId = FIRST_ID;

  static open(url: string): Promise<CdpSocket> {
    const socket = new WebSocket(url, {
      perMessageDeflate: false,
      handshakeTimeout: HANDSHAKE_MS,
      maxPayload: 0,
      // Playwright must finish with one message before it is given the next, or it loses track of the page's frames.
      allowSynchronousEvents: false,
    });
    return new Promise((resolve, reject) =>
      socket.on("error", reject).once("open", () => resolve(new CdpSocket(socket))),
    );
  }

  private constructor(socket: WebSocket) {
    this.#socket = socket;
    socket.on("message", (frame) => this.#receive(JSON.parse(frame.toString())));
    this.closed = new Promise((resolve) => {
      socket.once("close", () => {
        for (const settle of this.#calls.values()) settle({ error: { message: "The browser closed." } });
        this.onclose?.();
        resolve();
      });
    });
  }

  /** Playwright's way in. */
  send(message: CdpMessage): void {
    const { id, sessionId } = message;
    const tamed = asGuest(message);
    if (tamed) this.#socket.send(JSON.stringify(tamed));
    else setImmediate(() => this.onmessage?.({ id, sessionId, result: {} }));
  }

  close(): void {
    this.#socket.terminate();
  }

  /** Our own way in. Rejects if the browser refuses, or closes first. */
  call(method: string, params: Data = {}, sessionId?: string): Promise<Data> {
    const id = this.#nextId++;
    return new Promise((resolve, reject) => {
      this.#calls.set(id, ({ result = {}, error }) => (error ? reject(new Error(error.message)) : resolve(result)));
      this.#socket.send(JSON.stringify({ id, method, params, sessionId }), (error) => error && reject(error));
    });
  }

  /** Returns a function that stops listening. */
  listen(listener: (event: CdpMessage) => void): () => void {
    this.#listeners.add(listener);
    return () => this.#listeners.delete(listener);
  }

  #receive(message: CdpMessage): void {
    if (message.id !== undefined && message.id >= FIRST_ID) {
      this.#calls.get(message.id)?.(message);
      this.#calls.delete(message.id);
      return;
    }
    if (message.method) for (const listener of this.#listeners) listener(message);
    // Targets of type `tab` are attached for a moment to find their page, and are none of Playwright's business.
    const target = message.params?.targetInfo;
    if (!isData(target) || target.type !== "tab") this.onmessage?.(message);
  }
}
