import * as z from "zod";
import { parseJson } from "../../core/data.ts";
import type { CdpSocket } from "./cdp-socket.ts";
import { type CdpMessage, OWN_WORLD } from "./guest-rules.ts";
import { lookout } from "./lookout.ts";

const sightingSchema = z.object({
  what: z.string(),
  focused: z.boolean().optional(),
  shownMsAgo: z.number().optional(),
});

/** What is known of the presenter's time in one tab. Times are by `Date.now()`, and 0 for never. */
export interface Trail {
  /** When they last did something in it, or a run took them there. */
  touchedAt: number;
  /** When it last came into view. */
  shownAt: number;
  /** Whether its page has said how it was found, or has had its chance. */
  isKnown: boolean;
  /** It came to the tenant while the agent was watching. */
  readonly isNew: boolean;
  /** How many runs have it believing that it is focused. Input during that time is ours, not the presenter's. */
  engaged: number;
  /** How many runs have ended without the page having heard yet. */
  releasing: number;
}

export function newTrail(isNew: boolean): Trail {
  return { touchedAt: 0, shownAt: 0, isKnown: false, isNew, engaged: 0, releasing: 0 };
}

/**
 * Where the presenter is, by what they do. Chrome can't be asked: it doesn't say which window is active, and a page
 * that has had our input claims the focus until it has really had it and lost it.
 */
export class Presence {
  readonly #cdp: CdpSocket;
  readonly #trailOf: (sessionId: string) => Trail | undefined;
  /** The session of each cross-site frame, and that of the tab or frame that holds it. */
  readonly #parents = new Map<string, string>();
  readonly #posted = new Set<string>();
  #lastFocused: Trail | undefined;
  #isStillFocused = false;
  #latest = 0;

  constructor(cdp: CdpSocket, trailOf: (sessionId: string) => Trail | undefined) {
    this.#cdp = cdp;
    this.#trailOf = trailOf;
    cdp.listen((event) => this.#handle(event));
  }

  /** Whether it is the last tab known to have had the keyboard. */
  hadKeyboard(trail: Trail): boolean {
    return this.#lastFocused === trail;
  }

  hasKeyboard(trail: Trail): boolean {
    return this.hadKeyboard(trail) && this.#isStillFocused;
  }

  /** Counts the tab as where the presenter last was, and says what that shows of the keyboard. */
  visit(trail: Trail, keyboard?: "is here" | "was here"): void {
    // No two visits are at the same time.
    this.#latest = Math.max(Date.now(), this.#latest + 0.001);
    trail.touchedAt = this.#latest;
    if (keyboard) [this.#lastFocused, this.#isStillFocused] = [trail, keyboard === "is here"];
  }

  #handle({ method, params, sessionId }: CdpMessage): void {
    if (method === "Target.detachedFromTarget") {
      this.#parents.delete(String(params?.sessionId));
      this.#posted.delete(String(params?.sessionId));
    } else if (!sessionId) return;
    else if (method === "Target.attachedToTarget") this.#parents.set(String(params?.sessionId), sessionId);
    // A binding needs the Runtime domain, which is Playwright's to turn on. This shows that it has.
    else if (method === "Runtime.executionContextCreated") this.#postLookout(sessionId);
    else if (method === "Runtime.bindingCalled" && params?.name === OWN_WORLD) this.#hear(sessionId, params.payload);
  }

  #trailAround(sessionId: string): Trail | undefined {
    const parent = this.#parents.get(sessionId);
    return this.#trailOf(sessionId) ?? (parent ? this.#trailAround(parent) : undefined);
  }

  #postLookout(sessionId: string): void {
    if (this.#posted.has(sessionId) || !this.#trailAround(sessionId)) return;
    this.#posted.add(sessionId);
    const script = { source: `(${lookout})("${OWN_WORLD}")`, worldName: OWN_WORLD, runImmediately: true };
    this.#cdp.tell("Runtime.addBinding", { name: OWN_WORLD, executionContextName: OWN_WORLD }, sessionId);
    this.#cdp.tell("Page.addScriptToEvaluateOnNewDocument", script, sessionId);
  }

  #hear(sessionId: string, payload: unknown): void {
    const trail = this.#trailAround(sessionId);
    const { what, focused, shownMsAgo } = sightingSchema.safeParse(parseJson(String(payload))).data ?? {};
    if (!trail || trail.engaged > 0) return;
    if (what === "left" && this.hadKeyboard(trail)) this.#isStillFocused = false;
    if (trail.releasing > 0) return;
    if (what === "touched") this.visit(trail, "is here");
    else if (what === "scrolled") this.visit(trail);
    // They were here until now, unless they have been seen to arrive in another tab.
    else if (what === "left" && !this.#isStillFocused) this.visit(trail, "was here");
    else if (what === "shown") trail.shownAt = Date.now();
    else if (what === "found") this.#found(trail, focused === true, shownMsAgo);
  }

  #found(trail: Trail, focused: boolean, shownMsAgo: number | undefined): void {
    if (shownMsAgo !== undefined) trail.shownAt = Math.max(trail.shownAt, Date.now() - shownMsAgo);
    // A later page of the tab, like one that an earlier agent drove, may claim a focus that it got from a run.
    if (focused && !trail.isKnown) {
      if (trail.isNew) this.visit(trail, "is here");
      else if (!this.#lastFocused) [this.#lastFocused, this.#isStillFocused] = [trail, true];
    }
    trail.isKnown = true;
  }
}
