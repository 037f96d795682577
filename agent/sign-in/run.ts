import { builtInSignIn } from "../../actions/auth/sign-in-form.ts";
import { switchPersona } from "../../actions/auth/switch-persona.ts";
import type { Action } from "../../actions/define.ts";
import { createRegistry } from "../../actions/registry.ts";
import { type Data, mapValues, own } from "../../core/data.ts";
import { GuideError, isGuideError } from "../../core/errors.ts";
import { LIMITS } from "../../core/limits.ts";
import { signInId } from "../../core/sign-in.ts";
import type { Step, StepFile } from "../../core/steps.ts";
import { seconds, stopwatch } from "../../core/timing.ts";
import type { SignIn } from "../../core/tunnel.ts";
import { withoutQuery } from "../../core/urls.ts";
import type { AnyNames, Selector, Strings } from "../../strings/index.ts";
import { signInOrigins, type Tab } from "../browser/tab.ts";
import type { Host, Run } from "../host.ts";
import { urlOf } from "../page/driver.ts";
import { GuardedTab } from "../page/guarded-tab.ts";
import type { Attempt } from "./attempt.ts";
import { enterByHand } from "./by-hand.ts";
import { SignInSteps } from "./by-steps.ts";
import { Secrets } from "./secrets.ts";
import { Stillness } from "./stillness.ts";
import { Witness } from "./witness.ts";

export interface SignInJob {
  actionId: string;
  persona: SignIn;
  strings: Strings<AnyNames>;
  stepFiles: Record<string, StepFile>;
}

export interface SignedIn {
  /** The tab that is now the persona, where the action goes on. */
  tab: Tab;
  result: Data;
}

function stepsOf({ persona, stepFiles }: SignInJob): { action: Action; steps: Step[] } {
  const id = signInId(persona.steps ?? "");
  const file = own(stepFiles, id) ?? builtInSignIn(persona.login_method === "password" ? "password" : "code");
  const action = createRegistry({ ...stepFiles, [id]: file }).find(id);
  if (!action) throw new Error("A step file is always an action.");
  return { action, steps: file.steps };
}

/** What a sign-in begins with, such as a Log in button, shows that nobody is signed in. */
function doorsOf({ strings }: SignInJob, { firstElement }: Action): Selector[] {
  return [...new Set(["AUTH.EMAIL_INPUT", firstElement ?? []].flat())].flatMap((name) => {
    try {
      return strings.selector(name);
    } catch {
      // It needs a value that only its step has.
      return [];
    }
  });
}

function attemptFor(job: SignInJob, host: Host, { control, inbox }: Run, secrets: Secrets): Attempt {
  const { persona, strings } = job;
  const { tenant } = host;
  const elapsed = stopwatch();
  const script = { ...stepsOf(job), strings, inbox, secrets };
  const people = persona.known_emails.map((email) => ({ email, shown_as: own(persona.shown_as ?? {}, email) }));
  const places = {
    home: urlOf(tenant, strings.path("NAVIGATION.HOME")),
    login: urlOf(tenant, strings.path("AUTH.LOGIN")),
  };
  const clues = { ...places, tenant, strings, people, doors: doorsOf(job, script.action) };
  const stillness = new Stillness(control);
  const witnesses = new Map<Tab, Witness>();
  const attempt: Attempt = {
    persona,
    control,
    stillness,
    ...places,
    insists: job.actionId === switchPersona.id,
    leftMs: () => persona.timeout_ms - elapsed(),
    tabs: () => control.step(() => host.browser.tabs()),
    witnessOf(tab) {
      const guard = (): GuardedTab => new GuardedTab(tab, control, signInOrigins(tenant), { framesToo: true });
      const witness = witnesses.get(tab) ?? new Witness(guard(), clues, stillness);
      witnesses.set(tab, witness);
      return witness;
    },
    async enter(witness) {
      if (persona.login_method !== "manual") await new SignInSteps(witness, attempt, script).run();
      else if (host.isAttended) return enterByHand(witness, attempt);
      else {
        const cause = `"${persona.persona_id}" signs in by hand, and nobody can at the headless host "${host.id}".`;
        throw new GuideError("PERSONA_ERROR", `${cause} Press on a laptop's host, or give it another login_method.`);
      }
      return witness;
    },
  };
  return attempt;
}

/** Nothing that comes out of it, an error or a warning, holds a secret. */
export async function signIn(job: SignInJob, tab: Tab, host: Host, run: Run): Promise<SignedIn> {
  const { persona } = job;
  const { control } = run;
  const message = `Signing in as "${persona.persona_id}" took over ${seconds(persona.timeout_ms)}, and was stopped.`;
  // The margin is for putting the earlier session back when no code has come.
  control.limit(persona.timeout_ms + LIMITS.deadLinkMs, () => new GuideError("ACTION_TIMEOUT", message));
  const secrets = new Secrets(persona, host.env);
  try {
    const ensured = await host.personas.ensure(tab, attemptFor(job, host, run, secrets));
    return { tab: ensured.tab, result: { persona_id: persona.persona_id, sign_in: ensured.how } };
  } catch (error) {
    const swapFailed = "The page changed while its session was being swapped. Press again.";
    const known = isGuideError(error) ? error : new GuideError("ACTION_EXECUTION_FAILED", swapFailed);
    const { details } = known.with({ step: "sign-in", page: withoutQuery(tab.page.url()), partial: control.acted });
    const masked = mapValues(details ?? {}, (value) =>
      typeof value === "string" ? secrets.maskMessage(value) : value,
    );
    throw new GuideError(known.code, secrets.maskMessage(known.message), masked);
  } finally {
    const warnings = [...control.warnings];
    control.warnings.clear();
    for (const warning of warnings) control.warnings.add(secrets.maskMessage(warning));
  }
}
