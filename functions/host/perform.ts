/** Carries out one press: its api half here, its browser half down the tunnel. */
import type { Action } from "../../actions/define.ts";
import { createRegistry } from "../../actions/registry.ts";
import { type Data, isData } from "../../core/data.ts";
import { isTimeZone, UTC } from "../../core/dates.ts";
import type { Environment } from "../../core/env.ts";
import { toGuideError, unwrap } from "../../core/envelope.ts";
import { GuideError } from "../../core/errors.ts";
import { newId } from "../../core/ids.ts";
import { LIMITS } from "../../core/limits.ts";
import { runValues } from "../../core/run-values.ts";
import { seconds, withTimeout } from "../../core/timing.ts";
import { ABILITIES, type Job, NEEDS_ENTRY } from "../../core/tunnel.ts";
import { createStrings } from "../../strings/index.ts";
import { filterTable } from "../../strings/table.ts";
import { stillDeploying } from "../objects.ts";
import type { ApiAccess, Press } from "../press.ts";
import { createClient } from "../raindrop/client.ts";
import { createRaindrop } from "../raindrop/index.ts";
import { hasOwnShape } from "../sign-in-for.ts";
import { type AgentLink, offline } from "./agent-link.ts";
import type { Agent } from "./agent-sockets.ts";
import type { Turn } from "./run-queue.ts";

export interface Stage extends Turn {
  env: Environment;
  link: AgentLink;
}

/** Once any step has run, a failure's details say `partial`, and list under `created` each mutation that succeeded. */
export async function perform(asked: Press, stage: Stage): Promise<Data> {
  const action = createRegistry(asked.stepFiles).find(asked.run.action_id);
  if (!action) throw stillDeploying();
  let done: Data | null = null;
  const record = (details: Data): void => {
    done = details;
    stage.progress(done);
  };
  try {
    const press = action.api && action.browser ? await checkReady(asked, jobFor(asked, action, {}), stage) : asked;
    const input = action.api && press.api ? await runApiHalf(press, press.api, action, stage, record) : {};
    if (!action.browser) return input;
    const agent = await findAgent(press, stage, action.api !== undefined);
    stage.progress(done);
    const job = jobFor(press, action, input);
    const limitMs = job.timeout_ms + (job.sign_in?.timeout_ms ?? 0) + LIMITS.loadMs;
    const outcome = await stage.link.ask(agent, press.run.correlation_id, { kind: "run", job }, limitMs);
    if (outcome.ok) stage.warnings.push(...(outcome.warnings ?? []));
    return unwrap(outcome);
  } catch (error) {
    throw isData(done) ? toGuideError(error).with(done) : error;
  }
}

function jobFor(press: Press, action: Action, input: Data): Job {
  const needs = [
    ...(press.moment ? [ABILITIES.runValues] : []),
    ...(press.signIn && hasOwnShape(press.signIn) ? [ABILITIES.signInShapes] : []),
  ];
  return {
    action_id: action.id,
    params: press.params,
    input,
    pace: press.pace,
    timeout_ms: action.timeoutMs,
    sign_in: press.signIn,
    strings: filterTable(press.strings, (kind) => kind !== "graphql"),
    step_files: { ...press.stepFiles, ...(needs.length > 0 && { [NEEDS_ENTRY]: needs }) },
    moment: press.moment,
    files: press.files,
  };
}

/** Once a run has begun, it keeps to the agent's terms as they are. */
async function findAgent(press: Press, { link, signal }: Stage, hasBegun = false): Promise<Agent> {
  const deadline = (hasBegun ? Date.now() : press.receivedAt) + LIMITS.reconnectGapMs;
  const agent = await link.agentOn(hasBegun ? undefined : press.host?.terms, press.agentKeys, deadline, signal);
  signal.throwIfAborted();
  if (!agent) throw offline(press.run.browser_host_id ?? "");
  return agent;
}

/** Gives the press with its time zone settled, so that both halves have the same dates. */
async function checkReady(press: Press, job: Job, stage: Stage): Promise<Press> {
  const agent = await findAgent(press, stage);
  const outcome = await stage.link.ask(agent, newId(), { kind: "ready", job }, LIMITS.loadMs);
  stage.signal.throwIfAborted();
  // The question changes nothing, so silence leaves nothing unknown.
  if (!outcome.ok && outcome.code === "OUTCOME_UNKNOWN") throw offline(press.run.browser_host_id ?? "");
  const { time_zone: said } = unwrap(outcome);
  const laptops = typeof said === "string" && isTimeZone(said) ? said : UTC;
  return { ...press, moment: press.moment && { ...press.moment, time_zone: press.moment.time_zone ?? laptops } };
}

async function runApiHalf(
  press: Press,
  access: ApiAccess,
  action: Action,
  stage: Stage,
  record: (details: Data) => void,
): Promise<Data> {
  const message = `${action.id} did not finish in ${seconds(action.timeoutMs)}. Check that the tenant's API is up.`;
  const created: Data[] = [];
  const strings = createStrings(press.strings, press.moment && runValues(press.moment));
  return withTimeout(action.timeoutMs, new GuideError("ACTION_TIMEOUT", message), async (timeout) => {
    const client = createClient(access, access.secrets ?? stage.env, {
      signal: AbortSignal.any([stage.signal, timeout]),
      onRequest: () => record({ partial: true, created }),
      onMutated: (operation, result) => created.push({ operation, result }),
    });
    const raindrop = createRaindrop(client, strings, (warning) => stage.warnings.push(warning));
    return (await action.api?.({ params: press.params, strings, raindrop })) ?? {};
  });
}
