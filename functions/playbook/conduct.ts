/**
 * Carries out a playbook's verb for any trigger. The host's playhead decides; a cue goes through the one dispatcher.
 */
import type { Key } from "../../config/schema.ts";
import { canonicalJson, type Data, mapValues, own } from "../../core/data.ts";
import { type Envelope, envelopeOf, failure } from "../../core/envelope.ts";
import { GuideError, RequestError } from "../../core/errors.ts";
import type { Pace } from "../../core/fields.ts";
import { newRunId, sha256 } from "../../core/ids.ts";
import { LIMITS } from "../../core/limits.ts";
import { type Cue, rootsIn, titleOf } from "../../core/playbooks.ts";
import type { Playhead } from "../../core/playhead.ts";
import { RUN_VALUES, runValues } from "../../core/run-values.ts";
import { renderAll, renderText } from "../../core/template.ts";
import { unknownName } from "../../core/validate.ts";
import { requireId } from "../access.ts";
import { claimIdempotencyKey, dispatch } from "../dispatcher.ts";
import { atHost, type Gateway } from "../gateway.ts";
import { momentFor } from "../provisions.ts";
import { mayCue, playbooksFor, playheadFor } from "./access.ts";
import type { Call, Order, Reply, Sighting, Ticket } from "./orders.ts";

export interface PlaybookRequest {
  browser_host_id?: string;
  revision?: number;
  cue?: number;
  playbook?: string;
  values?: Record<string, string>;
  pace?: Pace;
  wait?: boolean;
  not_after?: number;
  idempotencyKey?: string;
}

function hostOf({ config }: Gateway, key: Key, named: string | undefined): string {
  const id = named ?? config.settings.default_browser_host_id;
  requireId(config, key, "hosts", id);
  return id;
}

function allowedFor(gateway: Gateway, key: Key): string[] {
  return playbooksFor(gateway, key).map(([id]) => id);
}

export async function readPlayhead(gateway: Gateway, key: Key, named: string | undefined): Promise<Playhead> {
  const hostId = hostOf(gateway, key, named);
  const { playbooks = {} } = gateway.config;
  const sighting = await atHost<Sighting>(gateway, hostId, (host, context) => host.playhead(context, playbooks));
  return playheadFor(key, allowedFor(gateway, key), sighting);
}

/** What the templates in `written` may name, apart from the playbook's own values. */
async function scopeFor(gateway: Gateway, hostId: string, written: unknown): Promise<Data> {
  const used = rootsIn(written).filter((root) => RUN_VALUES.includes(root));
  const moment = await momentFor(gateway, { runValues: used }, Date.now(), hostId);
  const { texts, labels } = gateway.config.strings;
  return { ...(moment && runValues(moment)), texts, labels };
}

/** A value that the caller gives stays text, whatever it holds. */
async function startFor(gateway: Gateway, key: Key, hostId: string, request: PlaybookRequest): Promise<Order["start"]> {
  const { playbook: playbookId = "", values: given = {} } = request;
  const allowed = allowedFor(gateway, key);
  const playbook = own(gateway.config.playbooks ?? {}, playbookId);
  if (!playbook)
    throw new GuideError("NOT_FOUND", `${unknownName("playbook", playbookId, allowed)} They are in playbooks/.`);
  if (!allowed.includes(playbookId)) throw new GuideError("FORBIDDEN", `This key may run no cue of "${playbookId}".`);
  const stray = Object.keys(given).find((name) => own(playbook.values, name) === undefined);
  if (stray !== undefined) {
    throw new RequestError(unknownName("value", stray, Object.keys(playbook.values)), { fields: [`values.${stray}`] });
  }
  const scope = await scopeFor(gateway, hostId, playbook.values);
  return {
    playbookId,
    values: mapValues(playbook.values, (written, name) => own(given, name) ?? renderText(written, scope)),
  };
}

/** Never throws: a refusal is an envelope too. */
export async function conduct(
  gateway: Gateway,
  key: Key,
  verb: Ticket["verb"],
  read: () => PlaybookRequest | Promise<PlaybookRequest>,
): Promise<Envelope> {
  const receivedAt = Date.now();
  try {
    const request = await read();
    const { config, env } = gateway;
    const hostId = hostOf(gateway, key, request.browser_host_id);
    if (Date.now() > Math.min(receivedAt + LIMITS.arrivalMs, request.not_after ?? Number.POSITIVE_INFINITY)) {
      throw new GuideError("ACTION_TIMEOUT", "The press was held up on its way, so nothing ran. Press again.");
    }
    gateway.limiter.take(key.hash, receivedAt);
    const start = verb === "start" ? await startFor(gateway, key, hostId, request) : undefined;
    const idempotency = request.idempotencyKey && (await sha256(`${key.hash} ${request.idempotencyKey}`));
    if (idempotency) {
      const asked = [verb, hostId, request.cue, request.playbook, request.values];
      await claimIdempotencyKey(env, key, idempotency, await sha256(canonicalJson(asked)));
    }
    const { revision, cue } = request;
    const doublePressMs = config.settings.double_press_ms;
    const ticket: Ticket = { hostId, id: newRunId(hostId), verb, idempotency, receivedAt, doublePressMs, revision };
    const conductor = new Conductor(gateway, key, request);
    return await (verb === "reset" ? conductor.reset(ticket) : conductor.once(ticket, { start, cue }));
  } catch (error) {
    return envelopeOf({}, failure(error), Date.now() - receivedAt);
  }
}

class Conductor {
  readonly #gateway: Gateway;
  readonly #key: Key;
  readonly #request: PlaybookRequest;

  constructor(gateway: Gateway, key: Key, request: PlaybookRequest) {
    this.#gateway = gateway;
    this.#key = key;
    this.#request = request;
  }

  async once(ticket: Ticket, more: Pick<Order, "start" | "cue">): Promise<Envelope> {
    const reply = await this.#ask(ticket, more);
    return reply.answer ?? this.#run(ticket, reply.call, this.#request);
  }

  /** Stops at the first cue that fails, with that cue's answer. */
  async reset(first: Ticket): Promise<Envelope> {
    const ran: { title: string; run: Envelope }[] = [];
    for (let ticket = first; ; ) {
      const reply = await this.#ask(ticket, {}).catch((error: unknown) => {
        throw ran.length === 0 ? error : cutShort(ran.length);
      });
      if (reply.answer) {
        const { answer } = reply;
        return answer.status === "success" && answer.action_id === null
          ? { ...answer, result: { ran, playbook: answer.result } }
          : answer;
      }
      const barred = reply.call.cues.find((cue) => !mayCue(this.#gateway, this.#key, cue));
      if (barred) throw forbidden(barred);
      const run = await this.#run(ticket, reply.call, { pace: this.#request.pace });
      if (run.status !== "success") return run;
      ran.push({ title: titleOf(reply.call.cues[0]), run });
      ticket = { ...first, id: newRunId(first.hostId), receivedAt: Date.now(), revision: undefined, continues: true };
    }
  }

  async #ask(ticket: Ticket, more: Pick<Order, "start" | "cue">): Promise<Reply> {
    const gateway = this.#gateway;
    const { playbooks = {} } = gateway.config;
    const wait = ticket.verb === "reset" || (this.#request.wait ?? true);
    const order: Order = { ...ticket, ...more, playbooks, allowed: allowedFor(gateway, this.#key), wait };
    return atHost<Reply>(gateway, ticket.hostId, (host, context) => host.obey(context, order));
  }

  #run(ticket: Ticket, { cues: [cue], values, saved, revision }: Call, asked: PlaybookRequest): Promise<Envelope> {
    const gateway = this.#gateway;
    return dispatch(gateway, this.#key, cue.run ?? "", async () => ({
      browser_host_id: ticket.hostId,
      persona_id: cue.persona,
      pace: cue.pace ?? asked.pace,
      params: renderAll(cue.params, { ...(await scopeFor(gateway, ticket.hostId, cue.params)), ...saved, values }),
      wait: asked.wait,
      not_after: asked.not_after,
      cue: { ticket: { ...ticket, revision }, cue },
    }));
  }
}

function cutShort(cues: number): GuideError {
  const message = `The gateway failed after ${cues} of the reset's cues had run. Reset again to go on from there.`;
  return new GuideError("OUTCOME_UNKNOWN", message, { partial: true });
}

function forbidden(cue: Cue): GuideError {
  const persona = cue.persona ? `, and that may be "${cue.persona}"` : "";
  const fix = `Use a key whose \`--actions\` name ${cue.run}${persona}.`;
  return new GuideError("FORBIDDEN", `This key may not run the reset's "${titleOf(cue)}", so nothing ran. ${fix}`);
}
