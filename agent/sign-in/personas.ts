import type { Tenant } from "../../core/tunnel.ts";
import { originOf, withoutQuery } from "../../core/urls.ts";
import { type Tab, tenantOrigin } from "../browser/tab.ts";
import type { Attempt, SignInResult } from "./attempt.ts";
import { BrowserSession } from "./browser-session.ts";
import { severalUsers } from "./failures.ts";
import { isPerson, type Who } from "./identity.ts";
import { glance, Proofs } from "./proofs.ts";
import { SessionStore } from "./session-store.ts";
import { Switch } from "./switch.ts";
import type { Witness } from "./witness.ts";

export interface Ensured {
  tab: Tab;
  how: SignInResult;
}

/** Finds or makes a tab that the tenant's server takes for a persona, by the least disturbing way that works. */
export class Personas {
  readonly sessions: SessionStore;
  readonly #proofs = new Proofs();

  constructor(state: string, tenant: Tenant) {
    this.sessions = new SessionStore(state, tenantOrigin(tenant));
  }

  async ensure(tab: Tab, attempt: Attempt): Promise<Ensured> {
    const { email } = attempt.persona;
    const witness = attempt.witnessOf(tab);
    const start = tab.page.url();
    const isOnTenant = originOf(start) === originOf(attempt.home);
    const shown = isOnTenant ? await witness.shown() : "nobody";
    if (shown === "several") throw severalUsers(witness.tab.url);

    // A page with no header may be the persona's too, unless it is the home page.
    const mayBeHere = shown === undefined ? withoutQuery(start) !== withoutQuery(attempt.home) : isPerson(shown, email);
    const behind = mayBeHere ? await this.#whoIsBehind(witness, shown, attempt) : undefined;
    if (isPerson(behind, email)) return { tab, how: "already" };

    const window = await this.#windowOf(tab, attempt);
    if (window) return { tab: window, how: "already" };

    const isLoginPage = withoutQuery(start) === withoutQuery(attempt.login);
    const back = isOnTenant && !(isLoginPage && (shown === "nobody" || start === attempt.login)) ? start : attempt.home;
    const found = mayBeHere || typeof shown !== "object" ? behind : await this.#whoIsBehind(witness, shown, attempt);
    const journey = new Switch(witness, attempt, this.sessions, this.#proofs, {
      back,
      showsUser: shown !== undefined,
    });
    const ensured = await journey.from(found);
    this.#proofs.note(ensured.tab, email);
    return ensured;
  }

  /** Whose session the tab's profile has, found with no reload. A persona that is newly found there is saved. */
  async #whoIsBehind(witness: Witness, shown: Who | undefined, attempt: Attempt): Promise<Who | undefined> {
    const { persona, stillness, home } = attempt;
    const isSure = await this.#proofs.isBeyondDoubt(witness, shown, attempt);
    if (isSure && !(attempt.insists && isPerson(shown, persona.email))) return shown;
    const who = await witness.probe(home, isSure ? shown : undefined);
    // Only a page loaded in the tab itself is believed when it says that a session has ended.
    if (typeof who !== "object") return undefined;
    if (isPerson(who, persona.email) && (shown === undefined || isPerson(shown, persona.email))) {
      const session = new BrowserSession(witness.tab, stillness, home);
      this.sessions.save(who.email, await session.peek(this.sessions.load(who.email)));
      this.#proofs.note(witness.tab.tab, who.email);
    }
    return who;
  }

  /** A tab of another profile, or of a private window, that is the persona already. It is raised as it stands. */
  async #windowOf({ profile }: Tab, attempt: Attempt): Promise<Tab | undefined> {
    const { email } = attempt.persona;
    const others = (await attempt.tabs()).filter((each) => each.profile !== profile).map(attempt.witnessOf);
    const glances = await attempt.control.step(() => Promise.all(others.map(glance)));
    for (const witness of others.filter((_, index) => isPerson(glances[index], email))) {
      const { tab } = witness.tab;
      attempt.control.atEnd(tab.engage?.());
      if (!isPerson(await this.#whoIsBehind(witness, { email: email.toLowerCase() }, attempt), email)) continue;
      await attempt.control.step(() => tab.raise("always"));
      return tab;
    }
    return undefined;
  }
}
