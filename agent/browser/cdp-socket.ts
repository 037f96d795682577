import type { Writable } from "node:stream";
import type { ConnectOverCDPTransport } from "playwright-core";
import WebSocket from "ws";
import type { Data } from "../../core/data.ts";
import { asGuest, type CdpMessage, isForPlaywright } from "./guest-rules.ts";

/** Playwright counts its messages from 1. Ours start where it will never reach. */
const FIRST_ID = 1_000_000_000;

/** One connection to Chrome, shared with Playwright, which learns only of the tabs that we attach. */
export class CdpSocket implements ConnectOverCDPTransport {
  onmessage?: (message: object) => void;
  onclose?: () => void;
  readonly closed: Promise<void>;
  readonly #socket: WebSocket;
  readonly #wire: Writable;
  readonly #calls = new Map<number, (reply: CdpMessage) => void>();
  readonly #listeners = new Set<(event: CdpMessage) => void>();
  #nextId = FIRST_ID;

  /** It has no time limit, since Chrome may be asking the presenter, and keeps asking for a caller who has gone. */
  static open(url: string, signal?: AbortSignal): Promise<CdpSocket> {
    signal?.throwIfAborted();
    const socket = new WebSocket(url, {
      perMessageDeflate: false,
      maxPayload: 0,
      // Playwright must finish with one message before it is given the next, or it loses track of the page's frames.
      allowSynchronousEvents: false,
    });
    const giveUp = (): void => socket.terminate();
    signal?.addEventListener("abort", giveUp);
    return new Promise<CdpSocket>((resolve, reject) =>
      socket
        .on("error", reject)
        .once("upgrade", ({ socket: wire }) => socket.once("open", () => resolve(new CdpSocket(socket, wire)))),
    ).finally(() => signal?.removeEventListener("abort", giveUp));
  }

  private constructor(socket: WebSocket, wire: Writable) {
    this.#socket = socket;
    this.#wire = wire;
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
    // Calls that are made together go in one write, which wakes Chrome once.
    if (!this.#wire.writableCorked) {
      this.#wire.cork();
      queueMicrotask(() => this.#wire.uncork());
    }
    return new Promise((resolve, reject) => {
      this.#calls.set(id, ({ result = {}, error }) => (error ? reject(new Error(error.message)) : resolve(result)));
      this.#socket.send(JSON.stringify({ id, method, params, sessionId }), (error) => error && reject(error));
    });
  }

  /** A call whose answer doesn't matter, as to a tab that may have closed. */
  tell(method: string, params: Data, sessionId?: string): void {
    this.call(method, params, sessionId).catch(() => undefined);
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
    if (isForPlaywright(message)) this.onmessage?.(message);
  }
}
