import { GuideError } from "../../core/errors.ts";
import { seconds, sleep } from "../../core/timing.ts";
import type { Attempt } from "./attempt.ts";
import { severalUsers, someoneElse } from "./failures.ts";
import { isPerson } from "./identity.ts";
import { glance } from "./proofs.ts";
import type { Witness } from "./witness.ts";

const GLANCE_EVERY_MS = 200;

/** Waits for the presenter. They may go by any site, and end in another tab, as a mailed link does. */
export async function enterByHand(start: Witness, attempt: Attempt): Promise<Witness> {
  const { persona, control, stillness } = attempt;
  const { profile } = start.tab.tab;
  if (!start.tab.page.isClosed()) await control.step(() => start.tab.tab.raise("always"));
  let otherwise: GuideError | undefined;
  while (attempt.leftMs() > 0) {
    const tabs = (await attempt.tabs()).filter((tab) => tab.profile === profile && !stillness.holds(tab));
    for (const witness of tabs.map(attempt.witnessOf)) {
      const who = await control.step(() => glance(witness));
      if (who === "several") throw severalUsers(witness.tab.url);
      // They may yet sign out, and choose again.
      if (typeof who === "object") otherwise = someoneElse(persona, who.email);
      if (!isPerson(who, persona.email)) continue;
      if (witness !== start) control.atEnd(witness.tab.tab.engage?.());
      await control.step(() => witness.tab.tab.raise("if hidden"));
      return witness;
    }
    await sleep(GLANCE_EVERY_MS, control.signal);
  }
  const cause = `Nobody signed in as ${persona.email} in ${seconds(persona.timeout_ms)}.`;
  const fix = "Sign in by hand in the tenant's tab, before or during the press. If you did, check";
  throw otherwise ?? new GuideError("AUTH_ERROR", `${cause} ${fix} selectors.AUTH.CURRENT_USER and shown_as.`);
}
