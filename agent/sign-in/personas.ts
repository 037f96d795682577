import { LIMITS } from "../../core/limits.ts";
import type { Tenant } from "../../core/tunnel.ts";
import { originOf, withoutQuery } from "../../core/urls.ts";
import { tenantOrigin } from "../browser/tab.ts";
import { urlOf } from "../page/driver.ts";
import type { GuardedTab } from "../page/guarded-tab.ts";
import { replacePage } from "../page/navigate.ts";
import { SIGNED_OUT, swapSession } from "./browser-session.ts";
import { type Form, shownAddresses, submitForm } from "./form.ts";
import { type Session, SessionStore } from "./session-store.ts";

/** Even a page that loaded long ago may be between two renders. */
const LEAST_WAIT_MS = 300;

export type SignInResult = "already" | "restored" | "signed_in";

/** Makes the tab one persona, by the quickest way that works: it already is, a saved session, or the form. */
export class Personas {
  readonly sessions: SessionStore;
  readonly #tenant: Tenant;

  constructor(state: string, tenant: Tenant) {
    this.#tenant = tenant;
    this.sessions = new SessionStore(state, tenantOrigin(tenant));
  }

  async ensure(tab: GuardedTab, form: Form): Promise<SignInResult> {
    const email = form.signIn.email.toLowerCase();
    const home = urlOf(this.#tenant, form.strings.path("NAVIGATION.HOME"));
    const login = urlOf(this.#tenant, form.strings.path("AUTH.LOGIN"));
    const start = tab.page.url();
    const isOnTenant = originOf(start) === tenantOrigin(this.#tenant);
    if (!isOnTenant) await replacePage(tab, home);
    const current = await this.#whoIsSignedIn(tab, form);
    // Noted before anything changes: at worst, a note that is wrong costs a reload.
    this.sessions.noteInstalled(email);
    if (current?.includes(email)) return "already";

    const isLoginPage = withoutQuery(start) === withoutQuery(login) && (current?.length === 0 || start === login);
    const back = isOnTenant && !isLoginPage ? start : home;
    const leaving = form.signIn.known_emails.find((known) => current?.includes(known.toLowerCase()));
    const saved = this.sessions.load(email);
    const origins = this.#originsWithStorage(tab, [saved, leaving ? this.sessions.load(leaving) : undefined]);
    const keep = (session: Session): unknown => leaving && this.sessions.save(leaving, session);
    const previous = await swapSession(tab, { origins, next: saved ?? SIGNED_OUT, keep });
    try {
      if (saved) {
        // The page that the last persona was on may be a bare refusal for this one, which says nothing of the session.
        for (const url of new Set([back, home])) {
          await replacePage(tab, url);
          const shown = await whoIsShown(tab, form);
          if (shown?.includes(email)) return "restored";
          if (shown) break;
        }
        await swapSession(tab, { origins: tab.origins, next: SIGNED_OUT });
      }
      await replacePage(tab, login);
      await submitForm(form);
    } catch (error) {
      // The presenter gets back what they had. After a cancel or a time-out this takes no step.
      await swapSession(tab, { origins: tab.origins, next: previous })
        .then(() => replacePage(tab, back))
        .catch(() => undefined);
      throw error;
    }
    this.sessions.save(email, await swapSession(tab, { origins: tab.origins }));
    await replacePage(tab, back);
    return "signed_in";
  }

  /** Tabs share cookies, so a page from before the last switch, or one that Back brought up, shows the wrong user. */
  async #whoIsSignedIn(tab: GuardedTab, form: Form): Promise<string[] | undefined> {
    const shown = await whoIsShown(tab, form);
    const installed = this.sessions.installed();
    if (!shown?.length || installed === undefined || shown.includes(installed)) return shown;
    await replacePage(tab, tab.page.url());
    return whoIsShown(tab, form);
  }

  /** Reaching a sign-in origin's storage costs a navigation, spared where both sessions are known to have none. */
  #originsWithStorage(tab: GuardedTab, sessions: (Session | undefined)[]): string[] {
    const matters = (origin: string): boolean => sessions.some((session) => !session || origin in session.storage);
    return tab.origins.filter((origin) => origin === tenantOrigin(this.#tenant) || matters(origin));
  }
}

/** Empty if the sign-in form is showing; undefined if the page shows neither that nor a user. */
async function whoIsShown(tab: GuardedTab, form: Form): Promise<string[] | undefined> {
  const user = async (): Promise<string[] | undefined> => {
    const addresses = await shownAddresses(form);
    return addresses.length > 0 ? addresses : undefined;
  };
  const userOrForm = async (): Promise<string[] | undefined> => {
    const shown = await user();
    if (shown || (await form.page.read(form.strings.selector("AUTH.EMAIL_INPUT"))) === undefined) return shown;
    // Some apps show the form until they have heard who is signed in.
    return (await tab.waitFor(LEAST_WAIT_MS, user)) ?? [];
  };
  const ageMs = (): Promise<number> => tab.read(() => tab.page.evaluate(() => performance.now()).catch(() => 0));
  return (await userOrForm()) ?? tab.waitFor(Math.max(LEAST_WAIT_MS, LIMITS.findMs - (await ageMs())), userOrForm);
}
