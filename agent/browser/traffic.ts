import type { CDPSession } from "playwright-core";
import { LIMITS } from "../../core/limits.ts";
import { originOf } from "../../core/urls.ts";
import type { Interceptor, PausedRequest } from "./interceptor.ts";

/** How long a page is given to act on an answer, such as by storing the token in it. */
const DIGEST_MS = { read: 30, write: 120 };
/** A body that is still coming this long after its headers is a stream, or is being left unread. */
const BODY_MS = { read: 300, write: 1_000 };
/** A read that takes longer is taken for a long poll. */
const ANSWER_MS = { read: LIMITS.findMs, write: 10_000 };
const CREDENTIAL_HEADER = /auth|session/i;
const FORBIDS_OWN_FRAME = /^x-frame-options:\s*deny|^content-security-policy:.*frame-ancestors(?![^;]*'self')/i;

interface Call {
  frameId?: string;
  /** Data or a frame's document: what a session is renewed by. */
  matters: boolean;
  isPageOrCode: boolean;
  kind: "read" | "write";
  hasCredential: boolean;
  /** When it is given up on. */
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
  #outlastsPage = false;
  /** While the page has just been replaced, what is asked for may be the old one's or the new one's. */
  #isSifting = false;
  #digestedAt = 0;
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
      const kind = request.method === "GET" ? "read" : "write";
      this.#calls.set(requestId, {
        kind,
        isPageOrCode: type === "Document" || type === "Script",
        frameId,
        matters: type === "Fetch" || type === "XHR" || (type === "Document" && frameId !== mainFrame),
        hasCredential: Object.keys(request.headers).some((name) => CREDENTIAL_HEADER.test(name)),
        until: now + ANSWER_MS[kind],
      });
    });
    session.on("Network.responseReceived", ({ requestId, type, response }) => {
      const call = this.#calls.get(requestId);
      if (call) call.until = performance.now() + BODY_MS[call.kind];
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
      const call = this.#calls.get(requestId);
      if (call?.matters) this.#digestedAt = Math.max(this.#digestedAt, performance.now() + DIGEST_MS[call.kind]);
      this.#calls.delete(requestId);
    };
    session.on("Network.loadingFinished", ended).on("Network.loadingFailed", ended);
    // A frame that moves to another process reports no end to its request.
    session.on("Page.frameDetached", ({ frameId }) => this.#forget((call) => call.frameId === frameId));
    session.on("Page.frameNavigated", ({ frame }) => frame.id === mainFrame && void this.#leftPage());
  }

  /** An answer that could change the session is on its way, or has only just come. */
  get busy(): boolean {
    const now = performance.now();
    return now < this.#digestedAt || this.#sent().some(({ matters, until }) => matters && now < until);
  }

  /** A page or its code is on its way. A frame that has moved to another process no longer counts. */
  get loading(): boolean {
    const now = performance.now();
    return this.#sent().some(({ isPageOrCode, until }) => isPageOrCode && now < until + LIMITS.loadMs);
  }

  /** No answer of any kind is still to come. */
  get silent(): boolean {
    return this.#sent().length === 0;
  }

  /**
   * Lets the page send nothing more. If it is then left, what it tried to send is dropped, and the next page is free
   * unless `outlastsPage`; if `release` comes first, all of it goes out.
   */
  hold(outlastsPage: boolean): Promise<unknown> {
    this.#outlastsPage = outlastsPage;
    this.#isSifting = false;
    if (this.#endHold) return Promise.resolve();
    const take = (paused: PausedRequest): boolean => {
      if (paused.resourceType === "Document" && paused.frameId === this.#mainFrame) return false;
      if (this.#isSifting && paused.request.method === "GET") return false;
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
    this.#isSifting = false;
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

  /** A request of the old page that got out now could spend a token, and nobody would be there to store the next. */
  async #leftPage(): Promise<void> {
    const isKnown = ({ networkId = "" }: PausedRequest): boolean => this.#calls.has(networkId);
    // The new page's requests are announced after this, so each one known by now is the old page's.
    this.#drop((paused) => this.#outlastsPage || isKnown(paused));
    this.#calls.clear();
    this.#digestedAt = 0;
    if (!this.#endHold || this.#outlastsPage) return;
    this.#isSifting = true;
    for (const paused of [...this.#held].filter(({ request }) => request.method === "GET")) {
      this.#held.delete(paused);
      this.#interceptor.pass(paused);
    }
    // The old page's last ones may never be announced. The new page's are, before it answers this.
    const doubtful = new Set(this.#held);
    if (doubtful.size > 0) await this.#session.send("Runtime.evaluate", { expression: "0" }).catch(() => undefined);
    this.#drop((paused) => doubtful.has(paused) && !isKnown(paused));
    if (this.#isSifting) this.release();
  }

  #drop(isDropped: (paused: PausedRequest) => boolean): void {
    for (const paused of [...this.#held].filter(isDropped)) {
      this.#held.delete(paused);
      this.#interceptor.drop(paused);
    }
  }
}
