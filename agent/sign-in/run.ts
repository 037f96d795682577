import type { Data } from "../../core/data.ts";
import { GuideError, isGuideError } from "../../core/errors.ts";
import { LIMITS } from "../../core/limits.ts";
import { seconds, stopwatch } from "../../core/timing.ts";
import type { Job, SignIn } from "../../core/tunnel.ts";
import { createStrings } from "../../strings/index.ts";
import { signInOrigins, type Tab } from "../browser/tab.ts";
import type { Host, Run } from "../host.ts";
import { urlOf } from "../page/driver.ts";
import { GuardedTab } from "../page/guarded-tab.ts";
import { submitForm } from "./form.ts";
import { isPerson } from "./identity.ts";
import { Stillness } from "./stillness.ts";
import { Witness } from "./witness.ts";

export interface SignedIn {
  /** The tab that is now the persona, where the action goes on. */
  tab: Tab;
  result: Data;
}

export async function signIn(
  job: Job,
  persona: SignIn,
  tab: Tab,
  host: Host,
  { control, inbox }: Run,
): Promise<SignedIn> {
  const elapsed = stopwatch();
  const message = `Signing in as "${persona.persona_id}" took over ${seconds(persona.timeout_ms)}, and was stopped.`;
  // The margin is for putting the earlier session back when no code has come.
  control.limit(persona.timeout_ms + LIMITS.deadLinkMs, () => new GuideError("ACTION_TIMEOUT", message));
  const { tenant, env } = host;
  const strings = createStrings(job.strings);
  const people = persona.known_emails.map((email) => ({ email }));
  const clues = { tenant, strings, people, doors: [strings.selector("AUTH.EMAIL_INPUT")] };
  const stillness = new Stillness(control);
  const leftMs = (): number => persona.timeout_ms - elapsed();
  try {
    const ensured = await host.personas.ensure(tab, {
      persona,
      control,
      stillness,
      home: urlOf(tenant, strings.path("NAVIGATION.HOME")),
      login: urlOf(tenant, strings.path("AUTH.LOGIN")),
      insists: job.action_id === "switch-persona",
      isByHand: false,
      tabs: () => control.step(() => host.browser.tabs()),
      witnessOf: (each) => new Witness(new GuardedTab(each, control, signInOrigins(tenant)), clues, stillness),
      async enter(witness) {
        const isSignedIn = async (): Promise<boolean> => isPerson(await witness.user(), persona.email);
        await submitForm({ page: witness.page, strings, signIn: persona, control, inbox, env, leftMs, isSignedIn });
        return witness;
      },
    });
    return { tab: ensured.tab, result: { persona_id: persona.persona_id, sign_in: ensured.how } };
  } catch (error) {
    if (isGuideError(error)) throw error;
    throw new GuideError(
      "ACTION_EXECUTION_FAILED",
      "The page changed while its session was being swapped. Press again.",
    );
  }
}
