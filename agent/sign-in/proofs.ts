import { within } from "../../core/timing.ts";
import { originOf } from "../../core/urls.ts";
import type { Tab } from "../browser/tab.ts";
import type { Attempt } from "./attempt.ts";
import { isPerson, type Who } from "./identity.ts";
import { call } from "./in-page/call.ts";
import { isFromHistory } from "./in-page/frame.ts";
import type { Witness } from "./witness.ts";

/** A tab that takes longer to say whom it shows is frozen or busy. */
const GLANCE_MS = 500;

/** Whom another tab shows, if it will say at once. */
export function glance(witness: Witness): Promise<Who | undefined> {
  return within(GLANCE_MS, witness.user()).catch(() => undefined);
}

/** The other tabs on the tenant that share this one's session. */
export async function neighboursOf(tab: Tab, { tabs, home }: Attempt): Promise<Tab[]> {
  const isNeighbour = (each: Tab): boolean =>
    each !== tab && each.profile === tab.profile && originOf(each.page.url()) === originOf(home);
  return (await tabs()).filter(isNeighbour);
}

/**
 * Tabs share a session, so a page goes on showing a user who has since been replaced. This remembers whom the server
 * was last seen to take each tab for, which spares most presses the asking.
 */
export class Proofs {
  readonly #byTab = new WeakMap<Tab, { email: string; departures: number }>();

  note(tab: Tab, email: string): void {
    this.#byTab.set(tab, { email: email.toLowerCase(), departures: tab.departures() });
  }

  forget(tabs: Tab[]): void {
    for (const tab of tabs) this.#byTab.delete(tab);
  }

  /** Whoever signed in since would be showing in one of the profile's tabs, unless that has gone, or gone back. */
  async isBeyondDoubt({ tab: guarded }: Witness, shown: Who | undefined, attempt: Attempt): Promise<boolean> {
    const { tab } = guarded;
    const proof = this.#byTab.get(tab);
    if (!proof || !isPerson(shown, proof.email) || proof.departures !== tab.departures()) return false;
    const others = (await attempt.tabs()).filter((each) => each !== tab && each.profile === tab.profile);
    const isFresh = async (each: Tab): Promise<boolean> =>
      (await within(GLANCE_MS, each.evaluate(call(isFromHistory, undefined))).catch(() => true)) === false;
    const agrees = async (each: Tab): Promise<boolean> => isPerson(await glance(attempt.witnessOf(each)), proof.email);
    const signs = (): Promise<boolean[]> => Promise.all([...[tab, ...others].map(isFresh), ...others.map(agrees)]);
    return !(await guarded.anywhere(signs)).includes(false);
  }
}
