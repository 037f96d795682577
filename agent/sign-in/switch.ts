import { LIMITS } from "../../core/limits.ts";
import { withoutQuery } from "../../core/urls.ts";
import type { Tab } from "../browser/tab.ts";
import type { Attempt, SignInResult } from "./attempt.ts";
import { BrowserSession, SIGNED_OUT } from "./browser-session.ts";
import { isOnlyUnreadable, notKept, severalUsers, someoneElse } from "./failures.ts";
import { isPerson, type Who } from "./identity.ts";
import { neighboursOf, type Proofs } from "./proofs.ts";
import type { Session, SessionStore } from "./session-store.ts";
import { IDLE_MS, type Witness } from "./witness.ts";

/** The page that the tab was on, and is on again afterwards. */
export interface Place {
  back: string;
  /** False for a page with no header. */
  showsUser: boolean;
}

/** One change of a profile's session: to the persona's saved one, or failing that to a new one. */
export class Switch {
  /** A sign-in can end in another tab than it began in. */
  #witness: Witness;
  readonly #attempt: Attempt;
  readonly #sessions: SessionStore;
  readonly #proofs: Proofs;
  readonly #place: Place;

  constructor(witness: Witness, attempt: Attempt, sessions: SessionStore, proofs: Proofs, place: Place) {
    this.#witness = witness;
    this.#attempt = attempt;
    this.#sessions = sessions;
    this.#proofs = proofs;
    this.#place = place;
  }

  /** `found` is whose session the profile has, where that is known. A sign-in that fails puts it and the page back. */
  async from(found: Who | undefined): Promise<{ tab: Tab; how: SignInResult }> {
    const { persona, stillness } = this.#attempt;
    const neighbours = await neighboursOf(this.#tab, this.#attempt);
    this.#proofs.forget([this.#tab, ...neighbours]);
    const current = found && !isPerson(found, persona.email) ? found : await this.#reload(IDLE_MS);
    if (isPerson(current, persona.email)) {
      await this.#save();
      return { tab: await this.#finish(), how: "already" };
    }

    await stillness.hold(neighbours);
    const leaving = persona.known_emails.find((email) => isPerson(current, email));
    const saved = this.#sessions.load(persona.email);
    const previous = await this.#swap(saved ?? SIGNED_OUT, leaving);
    try {
      const how = saved && (await this.#restores()) ? "restored" : await this.#signIn(saved !== undefined);
      return { tab: await this.#finish(), how };
    } catch (error) {
      // After a cancel or a time-out this takes no step.
      await (isOnlyUnreadable(error) ? stillness.releaseAs(this.#witness.tab) : this.#putBack(previous)).catch(
        () => {},
      );
      throw error;
    }
  }

  get #tab(): Tab {
    return this.#witness.tab.tab;
  }

  get #session(): BrowserSession {
    return new BrowserSession(this.#witness.tab, this.#attempt.stillness, this.#place.back);
  }

  /** The app has sent the tab to a sign-in service that isn't listed, where only the presenter can go on. */
  get #isLost(): boolean {
    return this.#tab.page.isClosed() && this.#attempt.persona.login_method === "manual";
  }

  async #swap(next: Session, leaving: string | undefined): Promise<Session> {
    if (this.#isLost) return SIGNED_OUT;
    const keep = (session: Session): unknown => leaving && this.#sessions.save(leaving, session);
    const known = leaving && next !== SIGNED_OUT ? this.#sessions.load(leaving) : undefined;
    return this.#session.swap({ next, known, keep });
  }

  /** The page that the last persona was on may be a bare refusal for this one, which says nothing of the session. */
  async #reload(idleMs: number = LIMITS.findMs): Promise<Who | undefined> {
    const { back, showsUser } = this.#place;
    for (const url of new Set(showsUser ? [back, this.#attempt.home] : [this.#attempt.home])) {
      const who = await this.#witness.load(url, idleMs);
      if (who === "several") throw severalUsers(this.#witness.tab.url);
      if (who) return who;
    }
    return undefined;
  }

  async #restores(): Promise<boolean> {
    return isPerson(await this.#reload(), this.#attempt.persona.email);
  }

  async #signIn(hasRemains: boolean): Promise<SignInResult> {
    const { persona, stillness, login } = this.#attempt;
    if (hasRemains) await this.#swap(SIGNED_OUT, undefined);
    this.#witness = await this.#witness.uncached(async () => {
      if (!this.#isLost) await stillness.leaveFor(this.#witness.tab, login);
      return this.#attempt.enter(this.#witness);
    });
    // Tabs that the sign-in itself went through, as with a mailed link, would renew the session under the saving.
    await stillness.hold(await neighboursOf(this.#tab, this.#attempt));
    this.#sessions.save(persona.email, await this.#session.swap({}));
    const who = await this.#reload();
    if (isPerson(who, persona.email)) return "signed_in";
    throw typeof who === "object" ? someoneElse(persona, who.email) : notKept(persona, withoutQuery(this.#place.back));
  }

  async #save(): Promise<void> {
    const { email } = this.#attempt.persona;
    this.#sessions.save(email, await this.#session.peek(this.#sessions.load(email)));
  }

  async #finish(): Promise<Tab> {
    const { stillness, home } = this.#attempt;
    const { back, showsUser } = this.#place;
    const { tab } = this.#witness;
    if (!showsUser && back !== home) await stillness.leaveFor(tab, back);
    await stillness.releaseAs(tab);
    return tab.tab;
  }

  async #putBack(previous: Session): Promise<void> {
    const { stillness } = this.#attempt;
    await this.#session.swap({ next: previous });
    await stillness.leaveFor(this.#witness.tab, this.#place.back);
    stillness.release();
  }
}
