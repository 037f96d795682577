import type { CDPSession } from "playwright-core";
import { LIMITS } from "../../core/limits.ts";
import { originOf } from "../../core/urls.ts";
import type { Interceptor, PausedRequest } from "./interceptor.ts";

/** How long a page is given to act on an answer, such as by storing the token in it. */
const DIGEST_MS = 30;
/** A body that is still coming this long after its headers is a stream, or is being left unread. */
const BODY_MS = 300;
const LONGEST_WRITE_MS = 10_000;
const CREDENTIAL_HEADER = /auth|session/i;
const FORBIDS_OWN_FRAME = /^x-frame-options:\s*deny|^content-security-policy:.*frame-ancestors(?![^;]*'self')/i;

interface Call {
  frameId?: string;
  /** Data or a frame's document: what a session is renewed by. */
  matters: boolean;
  hasCredential: boolean;
  /** When it is given up on. A read that takes long is taken for a long poll. */
  until: number;
}

export interface Answer {
  url: string;
  status: number;
  isData: boolean;
  hasCredential: boolean;
  /** It may be one user's own, and came from the browser's cache without the server being asked. */
  isStale: boolean;
}

export interface Hearing {
  answers: Answer[];
  /** The origins that a document was asked of. */
  visited: Set<string | undefined>;
  end(): void;
}

function header(headers: Record<string, string>, name: string): string {
  return Object.entries(headers).find(([key]) => key.toLowerCase() === name)?.[1] ?? "";
}

/** What a tab asks of servers and what they answer, as far as that bears on who is signed in. */
export class Traffic {
  readonly #session: CDPSession;
  readonly #interceptor: Interceptor;
  readonly #mainFrame: string;
  readonly #calls = new Map<string, Call>();
  readonly #hearings = new Set<Hearing>();
  readonly #held = new Set<PausedRequest>();
  #endHold: (() => void) | undefined;
  #lastEnded = 0;
  #bypasses = 0;

  /** The session must have the Network and Page domains enabled. */
  constructor(session: CDPSession, interceptor: Interceptor, mainFrame: string) {
    this.#session = session;
    this.#interceptor = interceptor;
    this.#mainFrame = mainFrame;
    session.on("Network.requestWillBeSent", ({ requestId, frameId, type, request }) => {
      const now = performance.now();
      this.#forget(({ until }) => now > until + LIMITS.answerMs);
      if (type === "Document") for (const { visited } of this.#hearings) visited.add(originOf(request.url));
      this.#calls.set(requestId, {
        frameId,
        matters: type === "Fetch" || type === "XHR" || (type === "Document" && frameId !== mainFrame),
        hasCredential: Object.keys(request.headers).some((name) => CREDENTIAL_HEADER.test(name)),
        until: now + (request.method === "GET" ? LIMITS.findMs : LONGEST_WRITE_MS),
      });
    });
    session.on("Network.responseReceived", ({ requestId, type, response }) => {
      const call = this.#calls.get(requestId);
      if (call) call.until = performance.now() + BODY_MS;
      const isData = type === "Fetch" || type === "XHR";
      if (this.#hearings.size === 0 || !(isData || type === "Document")) return;
      const isShared = /public|immutable/.test(header(response.headers, "cache-control"));
      const isCached = response.fromDiskCache || (isData && /cache/.test(response.serviceWorkerResponseSource ?? ""));
      const answer = {
        url: response.url,
        status: response.status,
        isData,
        hasCredential: call?.hasCredential ?? false,
        isStale: isCached && !isShared,
      };
      for (const { answers } of this.#hearings) answers.push(answer);
    });
    const ended = ({ requestId }: { requestId: string }): void => {
      if (this.#calls.get(requestId)?.matters) this.#lastEnded = performance.now();
      this.#calls.delete(requestId);
    };
    session.on("Network.loadingFinished", ended).on("Network.loadingFailed", ended);
    // A frame that moves to another process reports no end to its request.
    session.on("Page.frameDetached", ({ frameId }) => this.#forget((call) => call.frameId === frameId));
    session.on("Page.frameNavigated", ({ frame }) => frame.id === mainFrame && this.#leftPage());
  }

  /** An answer that could change the session is on its way, or has only just come. */
  get busy(): boolean {
    const now = performance.now();
    return now - this.#lastEnded < DIGEST_MS || this.#sent().some(({ matters, until }) => matters && now < until);
  }

  /** No answer of any kind is still to come. */
  get silent(): boolean {
    return this.#sent().length === 0;
  }

  /**
   * Lets the page send nothing more. If it is then left, what it tried to send is dropped, and the next page is free;
   * if `release` comes first, all of it goes out.
   */
  hold(): Promise<unknown> {
    if (this.#endHold) return Promise.resolve();
    const take = (paused: PausedRequest): boolean => {
      if (paused.resourceType === "Document" && paused.frameId === this.#mainFrame) return false;
      this.#held.add(paused);
      return true;
    };
    const { ready, end } = this.#interceptor.add({ pattern: { urlPattern: "*" }, take });
    this.#endHold = end;
    return ready;
  }

  release(): void {
    for (const paused of this.#held) this.#interceptor.pass(paused);
    this.#held.clear();
    this.#endHold?.();
    this.#endHold = undefined;
  }

  listen(): Hearing {
    const hearing: Hearing = { answers: [], visited: new Set(), end: () => this.#hearings.delete(hearing) };
    this.#hearings.add(hearing);
    return hearing;
  }

  /** Until `end` is called, each request goes to its server, and the answer replaces what the HTTP cache had. */
  bypassCache(): { ready: Promise<unknown>; end(): void } {
    const change = (by: number): Promise<unknown> => {
      this.#bypasses += by;
      return this.#session.send("Network.setCacheDisabled", { cacheDisabled: this.#bypasses > 0 }).catch(() => {});
    };
    return { ready: change(1), end: () => void change(-1) };
  }

  /** Has this origin's pages load in a frame although they forbid it, until `end` is called. */
  allowFraming(origin: string): { ready: Promise<unknown>; end(): void } {
    const take = (paused: PausedRequest): boolean => {
      const { requestId, frameId, responseStatusCode: responseCode = 0, responseHeaders: all = [] } = paused;
      const responseHeaders = all.filter(({ name, value }) => !FORBIDS_OWN_FRAME.test(`${name}: ${value}`));
      const isRedirect = responseCode >= 300 && responseCode < 400;
      if (frameId === this.#mainFrame || isRedirect || responseHeaders.length === all.length) return false;
      // Chrome has read the headers by now, and reads them again only from a response that is given whole.
      this.#session
        .send("Fetch.getResponseBody", { requestId })
        .then(({ body, base64Encoded }) => (base64Encoded ? body : Buffer.from(body).toString("base64")))
        .then((body) => this.#session.send("Fetch.fulfillRequest", { requestId, responseCode, responseHeaders, body }))
        .catch(() => this.#interceptor.pass(paused));
      return true;
    };
    const pattern = { urlPattern: `${origin}/*`, resourceType: "Document", requestStage: "Response" } as const;
    return this.#interceptor.add({ pattern, take });
  }

  #sent(): Call[] {
    const held = new Set([...this.#held].map(({ networkId }) => networkId));
    return [...this.#calls].flatMap(([id, call]) => (held.has(id) ? [] : call));
  }

  #forget(isOver: (call: Call) => boolean): void {
    for (const [id, call] of this.#calls) if (isOver(call)) this.#calls.delete(id);
  }

  /** The new page's requests are announced after this, so each one known by now is the old page's. */
  #leftPage(): void {
    for (const paused of this.#held) {
      if (!this.#calls.has(paused.networkId ?? "")) continue;
      this.#held.delete(paused);
      this.#interceptor.drop(paused);
    }
    this.#calls.clear();
    this.release();
  }
}
