import type { Page as BrowserPage } from "playwright-core";
import { LIMITS } from "../../core/limits.ts";
import type { Tenant } from "../../core/tunnel.ts";
import { originOf, withoutQuery } from "../../core/urls.ts";
import { tenantOrigin } from "../browser/tab.ts";
import { urlOf } from "../page/driver.ts";
import type { GuardedTab } from "../page/guarded-tab.ts";
import { navigate } from "../page/navigate.ts";
import { openEmptyPage, SIGNED_OUT, swapSession } from "./browser-session.ts";
import { type Form, shownAddresses, submitForm } from "./form.ts";
import { type Session, SessionStore } from "./session-store.ts";

/** Even a page that loaded long ago may be between two renders. */
const LEAST_WAIT_MS = 300;

export type SignInResult = "already" | "restored" | "signed_in";

/** Makes the tab one persona, by the quickest way that works: it already is, a saved session, or the form. */
export class Personas {
  readonly sessions: SessionStore;
  readonly #tenant: Tenant;
  /** Tabs share cookies, so one that hasn't loaded since the last switch shows a user that it no longer is. */
  #lastSwitch: { at: number; page: BrowserPage } | undefined;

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
    if (!isOnTenant || (await this.#isStale(tab))) await navigate(tab, isOnTenant ? start : home, true);
    const current = await this.#whoIsShown(tab, form);
    if (current?.includes(email)) return "already";

    const isLoginPage = withoutQuery(start) === withoutQuery(login) && (current?.length === 0 || start === login);
    const back = isOnTenant && !isLoginPage ? start : home;
    const leaving = form.signIn.known_emails.find((known) => current?.includes(known.toLowerCase()));
    const saved = this.sessions.load(email);
    const origins = this.#originsWithStorage(tab, [saved, leaving ? this.sessions.load(leaving) : undefined]);
    const keep = (session: Session): unknown => leaving && this.sessions.save(leaving, session);
    this.#lastSwitch = { at: Date.now(), page: tab.page };
    const previous = await swapSession(tab, { origins, next: saved, keep });

    if (saved) {
      await navigate(tab, back, true);
      if (await this.#isShownAfterLoad(tab, form, home)) return "restored";
      this.sessions.forget(email);
    }
    try {
      await this.#replace(tab, SIGNED_OUT, login);
      await submitForm(form);
    } catch (error) {
      // The presenter gets back what they had. After a cancel or a time-out this takes no step.
      await this.#replace(tab, previous, back).catch(() => undefined);
      throw error;
    }
    this.sessions.save(email, await swapSession(tab, { origins: tab.origins }));
    if (tab.page.url() !== back) await navigate(tab, back, true);
    return "signed_in";
  }

  /** The thorough way: the app is closed first, since some write their session back as they unload. */
  async #replace(tab: GuardedTab, session: Session, url: string): Promise<void> {
    await openEmptyPage(tab, tenantOrigin(this.#tenant));
    await swapSession(tab, { origins: tab.origins, next: session });
    await navigate(tab, url, true);
  }

  /** Reaching a sign-in origin's storage costs a navigation, spared where both sessions are known to have none. */
  #originsWithStorage(tab: GuardedTab, sessions: (Session | undefined)[]): string[] {
    const matters = (origin: string): boolean => sessions.some((session) => !session || origin in session.storage);
    return tab.origins.filter((origin) => origin === tenantOrigin(this.#tenant) || matters(origin));
  }

  async #isStale(tab: GuardedTab): Promise<boolean> {
    const last = this.#lastSwitch;
    return last !== undefined && last.page !== tab.page && (await ageOf(tab)) > Date.now() - last.at;
  }

  /** Empty if the sign-in form is showing; undefined if the page shows neither that nor a user. */
  async #whoIsShown(tab: GuardedTab, form: Form): Promise<string[] | undefined> {
    const look = async (): Promise<string[] | undefined> => {
      const addresses = await shownAddresses(form);
      const isKnown =
        addresses.length > 0 || (await form.page.read(form.strings.selector("AUTH.EMAIL_INPUT"))) !== undefined;
      return isKnown ? addresses : undefined;
    };
    return (await look()) ?? tab.waitFor(Math.max(LEAST_WAIT_MS, LIMITS.findMs - (await ageOf(tab))), look);
  }

  /** The page that the last persona was on may be a bare refusal for this one, which says nothing of the session. */
  async #isShownAfterLoad(tab: GuardedTab, form: Form, home: string): Promise<boolean> {
    let shown = await this.#whoIsShown(tab, form);
    if (!shown && tab.page.url() !== home) {
      await navigate(tab, home, true);
      shown = await this.#whoIsShown(tab, form);
    }
    return shown?.includes(form.signIn.email.toLowerCase()) ?? false;
  }
}

/** How long ago the tab's page began to load. */
function ageOf(tab: GuardedTab): Promise<number> {
  return tab.read(() => tab.page.evaluate(() => Date.now() - performance.timeOrigin).catch(() => 0));
}
