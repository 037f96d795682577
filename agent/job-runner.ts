import * as z from "zod";
import type { Action } from "../actions/define.ts";
import { createRegistry } from "../actions/registry.ts";
import type { Data } from "../core/data.ts";
import { toGuideError } from "../core/envelope.ts";
import { GuideError, isGuideError } from "../core/errors.ts";
import { LIMITS } from "../core/limits.ts";
import { runValues } from "../core/run-values.ts";
import { type StepFile, stepFileSchema } from "../core/steps.ts";
import { seconds } from "../core/timing.ts";
import { ABILITIES, type Job, NEEDS_ENTRY } from "../core/tunnel.ts";
import { VERSION } from "../core/version.ts";
import { createStrings } from "../strings/index.ts";
import { type TabNeeds, tenantOrigin } from "./browser/tab.ts";
import type { Host, Run } from "./host.ts";
import { Driver } from "./page/driver.ts";
import { GuardedTab } from "./page/guarded-tab.ts";
import { type SignedIn, signIn } from "./sign-in/run.ts";
import { laptopTimeZone } from "./tunnel/time-zone.ts";

const stepFilesSchema = z.record(z.string(), stepFileSchema);
const needsSchema = z.array(z.enum(ABILITIES)).optional();

export function outdated(what: string): GuideError {
  return new GuideError(
    "AGENT_OUTDATED",
    `This agent (${VERSION}) is too old for ${what}. Upgrade guide on its machine.`,
  );
}

/** The gateway has validated the job, so whatever can't be read here is newer than this agent. */
function actionOf(job: Job): { action: Action; params: Data; stepFiles: Record<string, StepFile> } {
  try {
    const { [NEEDS_ENTRY]: needs, ...written } = job.step_files;
    needsSchema.parse(needs);
    const stepFiles = stepFilesSchema.parse(written);
    const action = createRegistry(stepFiles).find(job.action_id);
    if (action?.browser) return { action, params: action.params.parse(job.params), stepFiles };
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
  const needs = tabNeedsOf(actionOf(job).action, job, "allow");
  const [tab] = await Promise.all([host.browser.tab(needs), host.files.forJob(job.files)]);
  tab?.dialog.throwIfAborted();
  return { time_zone: laptopTimeZone() };
}

function runValuesOf({ moment }: Job): Data {
  return moment ? runValues({ ...moment, time_zone: moment.time_zone ?? laptopTimeZone() }) : {};
}

export async function runJob(job: Job, host: Host, run: Run): Promise<Data> {
  const { control } = run;
  const { action, params, stepFiles } = actionOf(job);
  const tooSlow = (): GuideError =>
    new GuideError("ACTION_TIMEOUT", `${action.id} did not finish in ${seconds(job.timeout_ms)}, and was stopped.`);
  control.limit(LIMITS.actionMs, tooSlow);
  const files = job.files && (await control.step(() => host.files.forJob(job.files)));
  const tab = await control.step(() => host.browser.tab(tabNeedsOf(action, job, "open")));
  if (!tab) throw new Error("A run is always given a tab.");
  control.atEnd(tab.engage?.());
  const strings = createStrings(job.strings, runValuesOf(job));
  const signedIn: SignedIn = job.sign_in
    ? await signIn({ actionId: action.id, persona: job.sign_in, strings, stepFiles }, tab, host, run)
    : { tab, result: {} };
  control.limit(job.timeout_ms, tooSlow);
  const guarded = new GuardedTab(signedIn.tab, control, [tenantOrigin(host.tenant)]);
  const page = new Driver(guarded, host.tenant, strings, job.pace);
  try {
    const result = await action.browser?.({ page, params, strings, input: job.input, files });
    await page.finish();
    return { ...job.input, ...signedIn.result, ...result };
  } catch (error) {
    if (!(isGuideError(error) && error.code === "ACTION_CANCELLED")) run.failedOn(page.tab.tab);
    throw toGuideError(error).with({ page: page.tab.url, partial: control.acted });
  }
}
