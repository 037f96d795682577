/** A trigger's side of the gateway's HTTP interface. Nothing here retries, queues or logs. */
import type * as z from "zod";
import { ALLOWANCE_SPENT, isAllowancePage } from "../../core/allowance.ts";
import { type Data, parseJson } from "../../core/data.ts";
import { envelopeSchema } from "../../core/envelope.ts";
import { type Playhead, playheadSchema, startPath, type Verb, verbPath } from "../../core/playhead.ts";
import { stopwatch } from "../../core/timing.ts";
import { executePath } from "../../core/urls.ts";
import { type Outcome, outcomeOf, outcomeOfProblem } from "./outcome.ts";
import { answerLost, CODE_WORDS, Problem, refusal, toProblem } from "./problem.ts";

/** How long a press may take to reach the gateway, counting the second that a Date header can be behind. */
const TRAVEL_MS = 5_000;

export interface Call {
  path: string;
  /** Makes it a POST. */
  body?: Data;
  headers?: Record<string, string>;
  signal?: AbortSignal;
}

export interface Reply {
  status: number;
  text: string;
  date: string | undefined;
}

export interface Line {
  send(text: string): void;
  close(): void;
}

/** How one kind of device reaches the gateway, with its key. */
export interface Transport {
  origin: string;
  /** Whether a call that is given up on may still arrive, or arrive twice, as a browser's may. */
  mayResend: boolean;
  /** Sends once, and follows no redirect. Rejects with a Problem. */
  send(call: Call): Promise<Reply>;
  /** Opens a WebSocket, or throws. Calls neither listener before it returns. */
  dial(path: string, onText: (text: string) => void, onClose: () => void): Line;
}

export interface Cueing {
  browser_host_id: string | undefined;
  /** The one that was on show. */
  revision: number | undefined;
  pace?: string;
  cue?: number;
}

/** `crypto.randomUUID` is missing on a plain-http address. */
function once(): Record<string, string> {
  const bytes = crypto.getRandomValues(new Uint8Array(16));
  return { "Idempotency-Key": Array.from(bytes, (byte) => byte.toString(16).padStart(2, "0")).join("") };
}

/** Each kind of press sends one POST, and never rejects. */
export class Client {
  readonly transport: Transport;
  #clock: { read: number; since: () => number } | undefined;

  constructor(transport: Transport) {
    this.transport = transport;
  }

  /** The time by the gateway's clock, once it has answered. */
  now(): number | undefined {
    return this.#clock && this.#clock.read + this.#clock.since();
  }

  setClock(read: number): void {
    this.#clock = { read, since: stopwatch() };
  }

  /** Rejects with a Problem. */
  async list<T>(path: string, schema: z.ZodType<T>): Promise<T> {
    const reply = await this.#send({ path });
    const body = parseJson(reply.text);
    const parsed = schema.safeParse(body);
    if (parsed.success) return parsed.data;
    const envelope = envelopeSchema.safeParse(body).data;
    throw envelope?.error_code ? refusal(envelope) : this.#stranger(reply, false);
  }

  /** Where nothing resends, a press has no Idempotency-Key, so that the gateway joins a double press. */
  run(actionId: string, fields: Data, signal?: AbortSignal): Promise<Outcome> {
    if (this.transport.mayResend) return this.runApart(actionId, fields, signal);
    return this.#press({ path: executePath(actionId), body: fields, signal });
  }

  /** A run that is joined to no other, and to its own repeats. */
  runApart(actionId: string, fields: Data, signal?: AbortSignal): Promise<Outcome> {
    const body = { ...fields, not_after: this.#deadline() };
    return this.#press({ path: executePath(actionId), body, headers: once(), signal });
  }

  /** Rejects with a Problem. */
  playhead(hostId: string | undefined): Promise<Playhead> {
    return this.list(`/playbook${hostId ? `?browser_host_id=${encodeURIComponent(hostId)}` : ""}`, playheadSchema);
  }

  cue(verb: Verb, fields: Cueing, signal?: AbortSignal): Promise<Outcome> {
    const body = { ...fields, not_after: this.#deadline() };
    return this.#press({ path: verbPath(verb), body, headers: once(), signal });
  }

  /** `values` are only those that replace a default. */
  start(id: string, hostId: string | undefined, values: Data, signal?: AbortSignal): Promise<Outcome> {
    return this.#press({ path: startPath(id), body: { browser_host_id: hostId, values }, headers: once(), signal });
  }

  stop(hostId: string, signal?: AbortSignal): Promise<Outcome> {
    return this.#press({ path: `/hosts/${encodeURIComponent(hostId)}/cancel`, body: {}, signal });
  }

  sendCode(personaId: string, code: string, signal?: AbortSignal): Promise<Outcome> {
    return this.#press({ path: `/personas/${encodeURIComponent(personaId)}/code`, body: { code }, signal });
  }

  /** After this, a press made now is too late to be wanted. */
  #deadline(): number | undefined {
    const now = this.now();
    return now && now + TRAVEL_MS;
  }

  async #press(call: Call): Promise<Outcome> {
    try {
      const reply = await this.#send(call);
      const envelope = envelopeSchema.safeParse(parseJson(reply.text)).data;
      return envelope ? outcomeOf(envelope) : outcomeOfProblem(this.#stranger(reply, true));
    } catch (error) {
      return outcomeOfProblem(toProblem(error));
    }
  }

  async #send(call: Call): Promise<Reply> {
    const since = stopwatch();
    const reply = await this.transport.send(call);
    const read = Date.parse(reply.date ?? "");
    // Only a prompt answer says much about the time, and only to the second: a clock that agrees with it is kept.
    const ahead = (this.now() ?? 0) - read;
    if (since() < TRAVEL_MS && (ahead < 0 || ahead > 1_000 + since())) this.setClock(read);
    return reply;
  }

  /** Something else answered. A proxy on the way can give up on a run that goes on. */
  #stranger({ status, text }: Reply, wasPress: boolean): Problem {
    if (isAllowancePage(text)) return new Problem(CODE_WORDS.ALLOWANCE_SPENT[0], ALLOWANCE_SPENT, "ALLOWANCE_SPENT");
    const { origin, mayResend } = this.transport;
    const isDown = status >= 500 || status === 429;
    if (wasPress && (isDown || mayResend)) return answerLost();
    const answered = `${origin} answered (HTTP ${status}), but not as the gateway does.`;
    if (isDown) return new Problem("No gateway", `${answered} Check that it is running.`);
    return new Problem("Wrong URL", `The URL is wrong: ${answered}`);
  }
}
