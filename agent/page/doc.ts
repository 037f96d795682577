import type { Frame, JSHandle } from "playwright-core";
import built from "#dist/page-kit.json" with { type: "json" };
import { type Data, dig } from "../../core/data.ts";
import { ActionError, reasonOf } from "../../core/errors.ts";
import type { GuardedTab } from "./guarded-tab.ts";
import type { Ahead, Begun } from "./in-page/ahead.ts";
import type * as kit from "./in-page/kit.ts";
import { KIT_KEY } from "./in-page/names.ts";
import type { Ref } from "./in-page/refs.ts";
import type { Query, Sighting } from "./in-page/sight.ts";

type Kit = typeof kit;
/** Undefined where the document has been replaced, and the kit with it. */
type Answer<Name extends keyof Kit> = Promise<Awaited<ReturnType<Kit[Name]>> | undefined>;

/** An element, as the agent knows it. */
export interface Held {
  doc: Doc;
  ref: Ref;
}

/** A move's first calls, where they were made along with the look. */
export interface Started extends Begun {
  /** What becomes of the input that `aim` is for. */
  outcome?: Answer<"outcome">;
}

const KIT = `window[Symbol.for(${JSON.stringify(KIT_KEY)})]`;
const LEAVE = `${KIT}?.("leave")`;
/** Puts the kit in, and gives a function that does so again. */
const INSTALL = `((install)=>(install(),install))(()=>{${LEAVE};${built.source}})`;
const RUN = "function(){this()}";
/** Chrome holds each page's installer for us, out of the page's reach, which spares a press from sending it again. */
const installers = new WeakMap<Frame, string>();
const NOT_CSS = /^[\w:-]+=|>>/;

/** Values go as JSON, so none is ever read as code. */
function expressionFor(name: string, given: unknown[]): string {
  // JSON would turn an argument that was left out into null.
  const present = given.slice(0, given.findLastIndex((each) => each !== undefined) + 1);
  return `${KIT}?.(${JSON.stringify(name)},${JSON.stringify(present)})`;
}

/** Runs in the page. */
function sightMatches(matches: Element[], { key, query }: { key: string; query: Query }): Sighting | undefined {
  return Reflect.get(window, Symbol.for(key))?.("sight", [matches, query]);
}

/** The tab's page or one of its frames, with our script (in-page/) in it for as long as the run lasts. */
export class Doc {
  readonly tab: GuardedTab;
  /** The frame element that it is in. */
  readonly holder: Held | undefined;
  readonly #frame: Frame;
  readonly #inner = new Map<Ref, Doc>();
  #isInstalled = false;

  constructor(tab: GuardedTab, frame: Frame, holder?: Held) {
    this.tab = tab;
    this.#frame = frame;
    this.holder = holder;
    tab.control.atEnd(() => void this.leave());
  }

  /** The frame elements round it, from the innermost. */
  get holders(): Held[] {
    return this.holder ? [this.holder, ...this.holder.doc.holders] : [];
  }

  /** For a call about an element that was found, which means nothing in another document. */
  call<Name extends keyof Kit>(name: Name, ...given: Parameters<Kit[Name]>): Answer<Name> {
    return this.tab.read(() => this.ask(name, ...given));
  }

  /** As `call`, for one that can begin in any document. It must be one that always answers with something. */
  start<Name extends keyof Kit>(name: Name, ...given: Parameters<Kit[Name]>): Answer<Name> {
    return this.tab.read(() => this.#withKit(() => this.ask(name, ...given)));
  }

  /** As `call`, with none of the tab's checks: for use inside `GuardedTab.act`. */
  async ask<Name extends keyof Kit>(name: Name, ...given: Parameters<Kit[Name]>): Answer<Name> {
    // The name ties the answer's type to the kit's function; nothing but our own script answers.
    return (await this.#evaluate(expressionFor(name, given))) as Awaited<Answer<Name>>;
  }

  /** Throws Playwright's own error for a selector that isn't valid. */
  async sight(selector: string, query: Query, ahead?: Ahead): Promise<(Sighting & Started) | undefined> {
    // This spares a page Playwright's selector engine, which is slow to load after a navigation and takes three calls.
    const ask = (): Promise<(Sighting & Started) | null | undefined> =>
      ahead
        ? this.tab.read(() => this.#withKit(() => this.#sightAhead(selector, query, ahead)))
        : this.start("sightByCss", selector, query);
    const byCss = NOT_CSS.test(selector) ? null : await ask();
    if (byCss !== null) return byCss;
    const byPlaywright = (): Promise<Sighting | undefined> =>
      this.#frame.locator(selector).evaluateAll(sightMatches, { key: KIT_KEY, query });
    return this.tab.read(() => this.#withKit(byPlaywright));
  }

  handleOf(ref: Ref): Promise<JSHandle> {
    return this.tab.read(() => this.#frame.evaluateHandle(expressionFor("elementOf", [ref])));
  }

  /** Playwright's own handles belong to a world of its own, where our script is not. */
  adopt(handle: JSHandle): Promise<JSHandle> {
    return this.tab.read(() => this.#frame.evaluateHandle((element) => element, handle));
  }

  /** The document in one of its frame elements. Undefined if that is no frame. */
  async inside(ref: Ref): Promise<Doc | undefined> {
    const known = this.#inner.get(ref);
    if (known && !known.#frame.isDetached()) return known;
    const handle = await this.handleOf(ref);
    const frame = await this.tab.read(async () => handle.asElement()?.contentFrame());
    handle.dispose().catch(() => undefined);
    if (!frame) return undefined;
    const doc = new Doc(this.tab, frame, { doc: this, ref });
    this.#inner.set(ref, doc);
    await this.tab.followFrame(frame);
    return doc;
  }

  /** Lets the page do what it may only after a person's click, such as open a tab. Playwright's calls all do that. */
  async activate(): Promise<void> {
    const cdp = this.#cdp;
    const ask = (): Promise<unknown> =>
      cdp ? cdp("Runtime.evaluate", { expression: "0", userGesture: true }) : this.#frame.evaluate("0");
    await this.tab.read(() => ask().catch(() => undefined));
  }

  /** Takes our script out again. */
  async leave(): Promise<void> {
    if (!this.#isInstalled) return;
    this.#isInstalled = false;
    await this.#evaluate(LEAVE).catch(() => undefined);
  }

  /** Calls by CDP keep their order, so the aim's answer shows that the page has also heard the question before it. */
  async #sightAhead(selector: string, query: Query, ahead: Ahead): Promise<(Sighting & Started) | null | undefined> {
    const outcome = ahead.aim && this.#cdp ? this.ask("nextOutcome") : undefined;
    outcome?.catch(() => undefined);
    const sighting = await this.ask("sightAhead", selector, query, ahead);
    return sighting && { ...sighting, outcome };
  }

  async #withKit<T>(ask: () => Promise<T | undefined>): Promise<T | undefined> {
    const answer = this.#isInstalled ? await ask() : undefined;
    if (answer !== undefined) return answer;
    this.#isInstalled = true;
    const cdp = this.#cdp;
    if (!cdp) return this.#evaluate(`void ${INSTALL}`).then(ask);
    // Calls by CDP keep their order, so the question needn't wait. Both fail only where the document has gone.
    const askAfter = (install: Promise<Data>): Promise<[Data | undefined, T | undefined]> =>
      Promise.all([install.catch(() => undefined), ask()]);
    const objectId = installers.get(this.#frame);
    if (objectId) {
      const [ran, again] = await askAfter(cdp("Runtime.callFunctionOn", { objectId, functionDeclaration: RUN }));
      if (ran) return again;
    }
    const [reply, first] = await askAfter(cdp("Runtime.evaluate", { expression: INSTALL }));
    installers.set(this.#frame, String(dig(reply, "result.objectId") ?? ""));
    return first;
  }

  get #cdp(): GuardedTab["tab"]["cdp"] {
    return this.holder ? undefined : this.tab.tab.cdp;
  }

  async #evaluate(expression: string): Promise<unknown> {
    const cdp = this.#cdp;
    try {
      if (!cdp) return await this.#frame.evaluate(expression);
      const reply = await cdp("Runtime.evaluate", { expression, returnByValue: true, awaitPromise: true });
      if (reply.exceptionDetails)
        throw new ActionError("The tenant's page broke a check that a step makes. Reload it.");
      return dig(reply, "result.value");
    } catch (error) {
      if (error instanceof ActionError) throw error;
      if (/crashed/i.test(reasonOf(error))) throw new ActionError("The tenant tab has crashed. Reload it.");
      // Anything else is the document being replaced under the call.
      return undefined;
    }
  }
}
