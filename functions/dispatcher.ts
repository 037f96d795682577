/** The one way in: every trigger's run is validated, authorised, run and answered here. */
import type { Action } from "../actions/define.ts";
import type { Config, Key } from "../config/schema.ts";
import { canonicalJson, type Data, own } from "../core/data.ts";
import { type Envelope, envelopeOf, failure, type RunIdentity } from "../core/envelope.ts";
import { GuideError } from "../core/errors.ts";
import type { Pace } from "../core/fields.ts";
import { newRunId, sha256 } from "../core/ids.ts";
import { logRun } from "../core/log.ts";
import { SERVICE_PERSONA } from "../core/sign-in.ts";
import { parseInput, unknownName } from "../core/validate.ts";
import { agentKeysOf, covers, requireAction, requireId } from "./access.ts";
import { API_LOG, type Env, type Gateway } from "./gateway.ts";
import { idempotencyObject } from "./objects.ts";
import type { ApiAccess, Press } from "./press.ts";
import { filesFor, momentFor } from "./provisions.ts";
import { accessOf } from "./raindrop/access.ts";
import { signInFor } from "./sign-in-for.ts";
import { submit } from "./submit.ts";

export interface RunRequest {
  browser_host_id?: string;
  persona_id?: string;
  pace?: Pace;
  params?: Data;
  wait?: boolean;
  not_after?: number;
  idempotencyKey?: string;
  /** Where it is a playbook's cue. Its playhead has then counted it, and decides what is a repeat. */
  cue?: Press["cue"];
}

/** Never throws: a refusal is an envelope too. `read` is called once the action is known and allowed. */
export async function dispatch(
  gateway: Gateway,
  key: Key,
  actionId: string,
  read: () => RunRequest | Promise<RunRequest>,
): Promise<Envelope> {
  const receivedAt = Date.now();
  const known: Partial<RunIdentity> = { action_id: actionId.slice(0, 100) };
  try {
    const action = findAction(gateway, key, actionId);
    const request = await read();
    if (!request.cue) refuseHidden(gateway.config, action);
    known.browser_host_id = hostFor(gateway.config, key, action, request);
    const press = await prepare(gateway, key, action, request, known.browser_host_id, receivedAt);
    if (!request.cue) gateway.limiter.take(key.hash, receivedAt);
    if (press.idempotency) await claimIdempotencyKey(gateway.env, key, press.idempotency, press.fingerprint);
    return await submit(gateway.env, press);
  } catch (error) {
    const refusal = envelopeOf(known, failure(error), Date.now() - receivedAt);
    // A caller's own text could be a pasted key, so only a known action's id is logged.
    logRun({ ...refusal, action_id: gateway.registry.find(actionId)?.id ?? null });
    return refusal;
  }
}

function refuseHidden({ settings }: Config, { id }: Action): void {
  if (!settings.hidden_actions?.includes(id)) return;
  throw new GuideError("ACTION_NOT_FOUND", `${id} is hidden. Take it out of hidden_actions in settings.yaml.`);
}

function findAction({ registry, offered }: Gateway, key: Key, id: string): Action {
  const action = registry.find(id);
  if (!action) {
    const known = offered().flatMap((each) => (covers(key, "actions", each.id) ? each.id : []));
    throw new GuideError("ACTION_NOT_FOUND", `${unknownName("action", id, known)} \`guide actions\` lists them.`);
  }
  requireAction(key, action);
  return action;
}

/** The request's host, else the persona's, else the default. */
function laptopOf(config: Config, request: RunRequest): string {
  const persona = request.persona_id === undefined ? undefined : own(config.personas, request.persona_id);
  return request.browser_host_id ?? persona?.browser_host_id ?? config.settings.default_browser_host_id;
}

/** Null for an action that needs no browser. */
function hostFor(config: Config, key: Key, action: Action, request: RunRequest): string | null {
  const id = action.browser ? laptopOf(config, request) : request.browser_host_id;
  if (request.persona_id !== undefined) requireId(config, key, "personas", request.persona_id);
  if (id !== undefined) requireId(config, key, "hosts", id);
  return action.browser ? (id ?? null) : null;
}

async function prepare(
  gateway: Gateway,
  key: Key,
  action: Action,
  request: RunRequest,
  hostId: string | null,
  receivedAt: number,
): Promise<Press> {
  const { config } = gateway;
  const params = parseInput(action.params, request.params ?? {}, ["params"]);
  const api = action.api && apiAccessFor(gateway, key, request.persona_id ?? SERVICE_PERSONA);
  const signIn = action.browser && signInFor(config, action, request.persona_id);
  const needs = gateway.needsOf(action.id, signIn?.steps);
  const personaId = request.persona_id ?? api?.personaId ?? null;
  const ticket = request.cue?.ticket;
  return {
    run: { action_id: action.id, browser_host_id: hostId, correlation_id: ticket?.id ?? newRunId(hostId ?? API_LOG) },
    host: await gateway.contextFor(ticket?.hostId ?? hostId ?? API_LOG),
    cue: request.cue,
    personaId,
    params,
    pace: request.pace ?? config.settings.pace,
    strings: needs.strings,
    stepFiles: needs.stepFiles,
    files: filesFor(config, action.id, params),
    moment: await momentFor(gateway, needs, receivedAt, action.browser ? undefined : laptopOf(config, request)),
    api,
    signIn,
    agentKeys: hostId === null ? [] : agentKeysOf(config, hostId),
    receivedAt,
    notAfter: request.not_after,
    fingerprint: ticket?.id ?? (await sha256(canonicalJson([key.hash, action.id, hostId, personaId, params]))),
    idempotency: request.idempotencyKey && (await sha256(`${key.hash} ${request.idempotencyKey}`)),
    doublePressMs: config.settings.double_press_ms,
    wait: request.wait ?? true,
  };
}

function apiAccessFor(gateway: Gateway, key: Key, personaId: string): ApiAccess {
  const access = accessOf(gateway, personaId);
  if (!access) {
    const fix = `Give a persona named "${personaId}" an api_auth in personas.yaml, or send another persona_id.`;
    throw new GuideError("PERSONA_ERROR", `This action uses the Raindrop API as "${personaId}". ${fix}`);
  }
  requireId(gateway.config, key, "personas", personaId);
  return access;
}

export async function claimIdempotencyKey(env: Env, key: Key, idempotency: string, fingerprint: string): Promise<void> {
  if (await idempotencyObject(env, key.hash).claim(idempotency, fingerprint)) return;
  const message = "This Idempotency-Key was used for a different request. Nothing ran; send a new one with each press.";
  throw new GuideError("IDEMPOTENCY_CONFLICT", message);
}
