/** One tab, with our script in each of its documents until it is released. */
import type { CDPSession, Frame, Page } from "playwright-core";
import { within } from "../../core/timing.ts";
import { ENTRY, HEARTBEAT_MS, type Message, type Named, type Use, WORLD } from "./messages.ts";
import { callOf } from "./source.ts";

/** A page with a dialog open answers nothing. */
const ANSWER_MS = 1_500;

/** Our world in one document. */
export interface Place {
  session: CDPSession;
  contextId: number;
  frameId: string;
  frames?: Promise<Named[] | undefined>;
}

export interface Listener {
  message(message: Message, place: Place, tab: WatchedTab): void;
  /** A session has begun: the tab's own, or that of a frame from another site. */
  session?(session: CDPSession, tab: WatchedTab): void;
}

export class WatchedTab {
  readonly page: Page;
  readonly id: string;
  readonly sessions = new Map<Page | Frame, CDPSession>();
  readonly #source: string;
  readonly #listener: Listener;
  readonly #heartbeat = setInterval(() => void this.tellAll("beat"), HEARTBEAT_MS);
  #places: Place[] = [];

  constructor(page: Page, id: string, source: string, listener: Listener) {
    this.page = page;
    this.id = id;
    this.#source = source;
    this.#listener = listener;
  }

  async begin(): Promise<void> {
    await this.#enter(this.page);
    this.page.on("framenavigated", this.#enterFrame);
    await within(ANSWER_MS, Promise.all(this.page.frames().map(this.#enterFrame)));
  }

  tell({ session, contextId }: Place, name: string, ...given: unknown[]): Promise<unknown> {
    const told = session.send("Runtime.evaluate", { contextId, expression: callOf(name, ...given) });
    return within(ANSWER_MS, told).catch(() => undefined);
  }

  async tellAll(name: string): Promise<void> {
    await Promise.all(this.#places.map((place) => this.tell(place, name)));
  }

  /** Names a node that Chrome has pointed out, in whichever of the session's documents it is. */
  async name(session: CDPSession, backendNodeId: number, use: Use): Promise<[Named, Place] | undefined> {
    const functionDeclaration = `function (use) { return globalThis.${ENTRY}?.("name", this, use) }`;
    for (const place of this.#places.filter((each) => each.session === session)) {
      const named: Named | undefined = await session
        .send("DOM.resolveNode", { backendNodeId, executionContextId: place.contextId })
        .then(({ object: { objectId } }) => {
          const call = { objectId, functionDeclaration, arguments: [{ value: use }], returnByValue: true };
          return session.send("Runtime.callFunctionOn", call);
        })
        .then(
          ({ result }) => result.value,
          () => undefined,
        );
      if (named) return [named, place];
    }
    return undefined;
  }

  /** The frames round a document, outermost first. Undefined if one of them can't be named. */
  async framesOf(place: Place): Promise<Named[] | undefined> {
    if (place.frameId === this.id) return [];
    place.frames ??= this.#nameFrames(place);
    const frames = await place.frames;
    if (!frames) place.frames = undefined;
    return frames;
  }

  async release(): Promise<void> {
    clearInterval(this.#heartbeat);
    this.page.off("framenavigated", this.#enterFrame);
    await this.tellAll("leave");
    const detached = [...this.sessions.values()].map((session) => session.detach().catch(() => undefined));
    await within(ANSWER_MS, Promise.all(detached));
  }

  async #nameFrames({ frameId }: Place): Promise<Named[] | undefined> {
    for (const session of this.sessions.values()) {
      const owner = await session.send("DOM.getFrameOwner", { frameId }).catch(() => undefined);
      const [frame, parent] = (owner && (await this.name(session, owner.backendNodeId, "one"))) ?? [];
      const outer = parent && (await this.framesOf(parent));
      if (frame && outer) return [...outer, frame];
    }
    return undefined;
  }

  /** Only a frame from another site has a session of its own. Playwright refuses for the rest. */
  readonly #enterFrame = async (frame: Frame): Promise<void> => {
    if (frame.parentFrame() && !this.sessions.has(frame)) await this.#enter(frame).catch(() => undefined);
  };

  async #enter(target: Page | Frame): Promise<void> {
    const session = await this.page.context().newCDPSession(target);
    if (this.sessions.has(target)) return session.detach();
    this.sessions.set(target, session);
    const forget = (isGone: (place: Place) => boolean): void => {
      this.#places = this.#places.filter((place) => place.session !== session || !isGone(place));
    };
    session.on("close", () => this.sessions.delete(target));
    session.on("Runtime.executionContextCreated", ({ context: { id, name, auxData } }) => {
      if (name === WORLD) this.#places.push({ session, contextId: id, frameId: String(auxData?.frameId) });
    });
    session.on("Runtime.executionContextDestroyed", (event) =>
      forget((is) => is.contextId === event.executionContextId),
    );
    session.on("Runtime.executionContextsCleared", () => forget(() => true));
    session.on("Runtime.bindingCalled", ({ name, payload, executionContextId }) => {
      const place = this.#places.find((each) => each.session === session && each.contextId === executionContextId);
      if (name === WORLD && place) this.#listener.message(JSON.parse(payload), place, this);
    });
    this.#listener.session?.(session, this);
    const script = { source: this.#source, worldName: WORLD, runImmediately: true };
    await Promise.all([
      session.send("Page.enable"),
      session.send("Runtime.enable"),
      session.send("Runtime.addBinding", { name: WORLD, executionContextName: WORLD }),
      session.send("Page.addScriptToEvaluateOnNewDocument", script),
    ]);
  }
}
