import * as z from "zod";
import type { Action } from "../actions/define.ts";
import { createRegistry } from "../actions/registry.ts";
import type { Data } from "../core/data.ts";
import type { Environment } from "../core/env.ts";
import { toGuideError } from "../core/envelope.ts";
import { GuideError, isGuideError } from "../core/errors.ts";
import { LIMITS } from "../core/limits.ts";
import { stepFileSchema } from "../core/steps.ts";
import { seconds, stopwatch } from "../core/timing.ts";
import type { Job, SignIn, Tenant } from "../core/tunnel.ts";
import { VERSION } from "../core/version.ts";
import { createStrings } from "../strings/index.ts";
import { type HostBrowser, signInOrigins, type Tab, type TabNeeds, tenantOrigin } from "./browser/tab.ts";
import { Driver } from "./page/driver.ts";
import { GuardedTab } from "./page/guarded-tab.ts";
import type { RunControl } from "./run-control.ts";
import type { CodeInbox } from "./sign-in/code-inbox.ts";
import type { Personas } from "./sign-in/personas.ts";

/** What the agent has to work with, once the gateway has said which host it is. */
export interface Host {
  id: string;
  tenant: Tenant;
  browser: HostBrowser;
  personas: Personas;
  env: Environment;
}

export interface Run {
  control: RunControl;
  inbox: CodeInbox;
  /** Called when an action fails on a tab. Never for a sign-in, whose screen may show a code. */
  failedOn(tab: Tab): void;
}

const stepFilesSchema = z.record(z.string(), stepFileSchema);

export function outdated(what: string): GuideError {
  return new GuideError(
    "AGENT_OUTDATED",
    `This agent (${VERSION}) is too old for ${what}. Upgrade guide on its machine.`,
  );
}

/** The gateway has validated the job, so whatever can't be read here is newer than this agent. */
function actionOf(job: Job): { action: Action; params: Data } {
  try {
    const action = createRegistry(stepFilesSchema.parse(job.step_files)).find(job.action_id);
    if (action?.browser) return { action, params: action.params.parse(job.params) };
  } catch {
    // Reported below, as for an action that it has never heard of.
  }
  throw outdated(job.action_id);
}

function tabNeedsOf(action: Action, job: Job, missing: TabNeeds["missing"]): TabNeeds {
  return {
    signedOutToo: action.navigates || job.sign_in !== undefined,
    missing: action.navigates ? missing : "fail",
    bringForward: true,
  };
}

export async function checkReady(job: Job, host: Host): Promise<Data> {
  const tab = await host.browser.tab(tabNeedsOf(actionOf(job).action, job, "allow"));
  tab?.dialog.throwIfAborted();
  return {};
}

export async function runJob(job: Job, host: Host, run: Run): Promise<Data> {
  const { control } = run;
  const { action, params } = actionOf(job);
  const tooSlow = (): GuideError =>
    new GuideError("ACTION_TIMEOUT", `${action.id} did not finish in ${seconds(job.timeout_ms)}, and was stopped.`);
  control.limit(LIMITS.actionMs, tooSlow);
  const tab = await control.step(() => host.browser.tab(tabNeedsOf(action, job, "open")));
  if (!tab) throw new Error("A run is always given a tab.");
  control.atEnd(tab.engage?.());
  const guarded = new GuardedTab(tab, control, [tenantOrigin(host.tenant)]);
  const strings = createStrings(job.strings);
  let signedIn: Data | undefined;
  try {
    signedIn = job.sign_in ? await signIn(job, job.sign_in, tab, host, run) : {};
    control.limit(job.timeout_ms, tooSlow);
    const page = new Driver(guarded, host.tenant, strings, job.pace);
    return { ...job.input, ...signedIn, ...(await action.browser?.({ page, params, strings, input: job.input })) };
  } catch (error) {
    if (signedIn && !(isGuideError(error) && error.code === "ACTION_CANCELLED")) run.failedOn(tab);
    throw toGuideError(error).with({
      ...(signedIn ? {} : { step: "sign-in" }),
      page: guarded.url,
      partial: control.acted,
    });
  }
}

async function signIn(job: Job, persona: SignIn, tab: Tab, host: Host, { control, inbox }: Run): Promise<Data> {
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
    return { persona_id: persona.persona_id, sign_in: how };
  } catch (error) {
    if (isGuideError(error)) throw error;
    throw new GuideError(
      "ACTION_EXECUTION_FAILED",
      "The page changed while its session was being swapped. Press again.",
    );
  }
}
