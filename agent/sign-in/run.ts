import type { Data } from "../../core/data.ts";
import { GuideError, isGuideError } from "../../core/errors.ts";
import { LIMITS } from "../../core/limits.ts";
import { seconds, stopwatch } from "../../core/timing.ts";
import type { Job, SignIn } from "../../core/tunnel.ts";
import { createStrings } from "../../strings/index.ts";
import { signInOrigins, type Tab } from "../browser/tab.ts";
import type { Host, Run } from "../host.ts";
import { Driver } from "../page/driver.ts";
import { GuardedTab } from "../page/guarded-tab.ts";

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
  const guarded = new GuardedTab(tab, control, signInOrigins(host.tenant));
  const strings = createStrings(job.strings);
  const page = new Driver(guarded, host.tenant, strings, "instant");
  const leftMs = (): number => persona.timeout_ms - elapsed();
  try {
    const how = await host.personas.ensure(guarded, {
      page,
      strings,
      signIn: persona,
      control,
      inbox,
      env: host.env,
      leftMs,
    });
    return { tab, result: { persona_id: persona.persona_id, sign_in: how } };
  } catch (error) {
    if (isGuideError(error)) throw error;
    throw new GuideError(
      "ACTION_EXECUTION_FAILED",
      "The page changed while its session was being swapped. Press again.",
    );
  }
}
