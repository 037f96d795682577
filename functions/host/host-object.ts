import { DurableObject } from "cloudflare:workers";
import { type Envelope, envelopeOf, failure, type Outcome } from "../../core/envelope.ts";
import { GuideError } from "../../core/errors.ts";
import { newId } from "../../core/ids.ts";
import { LIMITS } from "../../core/limits.ts";
import type { Playbook } from "../../core/playbooks.ts";
import { CLOSE, type Task, type Welcome } from "../../core/tunnel.ts";
import { Herald } from "../feed/herald.ts";
import type { HostContext, HostNews, Summons } from "../feed/news.ts";
import type { Env } from "../gateway.ts";
import { signInObject } from "../objects.ts";
import type { Order, Reply, Sighting } from "../playbook/orders.ts";
import { type Receipt, StoredPlayhead } from "../playbook/playhead.ts";
import { type Examination, examine } from "../preflight/examine.ts";
import type { Press } from "../press.ts";
import { AgentLink, offline } from "./agent-link.ts";
import { AgentSockets } from "./agent-sockets.ts";
import { perform } from "./perform.ts";
import { type LoggedRun, RunLog, type Visibility } from "./run-log.ts";
import { RunQueue } from "./run-queue.ts";
import { nextUnique } from "./unique.ts";

/** A socket can't cross an RPC, so the Worker opens a tunnel with a request that has this in a header. */
export interface Admission {
  keyHash: string;
  welcome: Welcome;
  host?: HostContext;
}
export const ADMISSION_HEADER = "X-Admission";

/**
 * One for each demo machine: its agent's socket, its queue, its run log and its playhead. The Worker has already
 * checked whatever arrives here; `keys` are the hashes of the keys that may be the agent.
 */
export class HostObject extends DurableObject<Env> {
  readonly #log = new RunLog(this.ctx.storage);
  readonly #sockets = new AgentSockets(this.ctx, () => this.#herald.changed());
  readonly #link: AgentLink = new AgentLink(this.#sockets, {
    codeWanted: (runId) => this.#awaitCode(runId),
    lateResult: (runId, outcome, durationMs) => {
      this.#queue.correct(runId, outcome, durationMs);
      this.ctx.waitUntil(this.#stopAwaitingCode(runId));
    },
  });
  readonly #herald: Herald = new Herald(this.ctx, this.env, (name) => this.#news(name));
  readonly #playhead = new StoredPlayhead(this.ctx.storage, () => this.#herald.changed());
  readonly #queue = new RunQueue(
    this.#log,
    (press, turn) => perform(press, { ...turn, env: this.env, link: this.#link }),
    (run, personaId) => {
      this.#playhead.ended(run);
      this.#herald.runEnded(run, personaId);
    },
  );
  readonly #awaitingCode = new Set<string>();

  /** The run belongs to this object, not to the caller, so it ends properly whether or not anyone is listening. */
  async run(press: Press): Promise<Envelope> {
    this.#herald.hear(press.host);
    if (press.cue) {
      const { ticket, cue } = press.cue;
      const receipt = this.#playhead.receiptFor(ticket);
      if (receipt) return this.#repeat(receipt, press.wait);
      const refusal = this.#playhead.claim(ticket, cue, press.personaId, this.#isBusy());
      if (refusal) return refusal;
    }
    const { now, ended } = this.#queue.submit(press);
    this.#herald.changed();
    this.ctx.waitUntil(
      ended.then(async ({ correlation_id, error_code }) => {
        // An agent that has only lost its link may still be waiting for the code.
        if (error_code !== "OUTCOME_UNKNOWN") await this.#stopAwaitingCode(correlation_id);
      }),
    );
    return press.wait ? ended : now;
  }

  /** What a Worker of release 04fe9e7 calls, during a deploy. Its own objects have no `run`, which gives them away. */
  press(press: Press): Promise<Envelope> {
    return this.run(press);
  }

  playhead(host: HostContext, playbooks: Record<string, Playbook>): Sighting {
    this.#herald.hear(host);
    this.#playhead.sync(playbooks);
    return this.#playhead.sighting(host.name);
  }

  async obey(host: HostContext, order: Order): Promise<Reply> {
    this.#herald.hear(host);
    const receipt = this.#playhead.receiptFor(order);
    if (receipt) return { answer: await this.#repeat(receipt, order.wait) };
    this.#releaseUnlogged();
    this.#playhead.sync(order.playbooks);
    const reply = this.#playhead.obey(order, this.#isBusy());
    return "cues" in reply ? { call: reply } : { answer: reply };
  }

  speakUp({ context, agentKeys, playbooks }: Summons): Promise<void> {
    this.#sockets.live(agentKeys);
    this.playhead(context, playbooks);
    return this.#herald.speakUp();
  }

  override alarm(): Promise<void> {
    return this.#herald.watch();
  }

  cancel(keys: string[]): string[] {
    this.#link.cancel(keys);
    return this.#queue.cancel();
  }

  runs(visibility: Visibility, limit: number, id?: string): LoggedRun[] {
    return this.#log.recent(visibility, limit, id);
  }

  /** Null if no agent is connected. */
  agentVersion(keys: string[]): string | null {
    return this.#sockets.live(keys)?.version ?? null;
  }

  /** The laptop's, if its agent is connected and has said. */
  timeZone(keys: string[]): string | undefined {
    return this.#sockets.live(keys)?.timeZone;
  }

  /** Asked of one object for all hosts. */
  nextUnique(): string {
    return nextUnique(this.ctx.storage);
  }

  /** Asked of one object that does nothing else. */
  examine(examination: Examination): Promise<string> {
    return examine(this.env, examination);
  }

  /** Puts a question to the agent, outside the queue. New `terms` would take the browser from a run, so they wait. */
  async ask(keys: string[], task: Task, waitMs = 0, terms?: string): Promise<Outcome> {
    try {
      const agent = await this.#link.agentOn(this.#isBusy() ? undefined : terms, keys, Date.now() + waitMs);
      return agent ? await this.#link.ask(agent, newId(), task, LIMITS.loadMs) : failure(offline("this host"));
    } catch (error) {
      return failure(error);
    }
  }

  /** Whether the run's sign-in took the code. One that may have is not offered to another. */
  async deliverCode(keys: string[], runId: string, code: string): Promise<boolean> {
    const outcome = await this.ask(keys, { kind: "code", run_id: runId, code }, LIMITS.reconnectGapMs);
    if (!outcome.ok) return outcome.code === "OUTCOME_UNKNOWN";
    this.#awaitingCode.delete(runId);
    await signInObject(this.env).remove(runId);
    return outcome.result.taken === true;
  }

  override fetch(request: Request): Response {
    const { keyHash, welcome, host }: Admission = JSON.parse(
      decodeURIComponent(request.headers.get(ADMISSION_HEADER) ?? ""),
    );
    this.#herald.hear(host);
    return new Response(null, { status: 101, webSocket: this.#sockets.accept(keyHash, host?.terms, welcome) });
  }

  override async webSocketMessage(socket: WebSocket, frame: string | ArrayBuffer): Promise<void> {
    if (typeof frame === "string") await this.#link.receive(socket, frame);
  }

  /** A task in flight is left to wait: the agent may be back in time with its result. */
  override webSocketClose(socket: WebSocket): void {
    this.#sockets.drop(socket, CLOSE.silent);
  }

  override webSocketError(socket: WebSocket): void {
    this.#sockets.drop(socket, CLOSE.silent);
  }

  #isBusy(): boolean {
    return this.#queue.presses.length > 0;
  }

  /** Storage can give out between a cue's claim and its entry in the log. That cue never began. */
  #releaseUnlogged(): void {
    const id = this.#playhead.runningId;
    if (id === undefined || this.#log.get(id)) return;
    const error = new GuideError("HOST_BUSY", "The gateway could not log this cue, so it didn't run. Press again.");
    this.#playhead.ended(envelopeOf({ correlation_id: id }, failure(error)));
  }

  async #repeat(receipt: Receipt, wait: boolean): Promise<Envelope> {
    if (receipt.runId === undefined) return receipt.answer;
    const logged = this.#log.get(receipt.runId)?.envelope;
    if (logged) return wait ? this.#queue.endOf(logged) : logged;
    const message = "This press has been made before, too long ago to say how it ended. It was not run again.";
    return envelopeOf({ correlation_id: receipt.runId }, failure(new GuideError("OUTCOME_UNKNOWN", message)));
  }

  #news(name: string): HostNews {
    return {
      name,
      agentVersion: this.#sockets.current()?.version ?? null,
      sighting: this.#playhead.sighting(name),
      open: this.#queue.presses.map(({ run, personaId }) => ({ run: envelopeOf(run), personaId })),
    };
  }

  async #awaitCode(runId: string): Promise<void> {
    const { signIn, run } = this.#queue.pressOf(runId) ?? {};
    if (!signIn || !run?.browser_host_id) return;
    this.#awaitingCode.add(runId);
    const until = Date.now() + signIn.timeout_ms;
    await signInObject(this.env).add({
      run_id: runId,
      persona_id: signIn.persona_id,
      host_id: run.browser_host_id,
      until,
    });
  }

  async #stopAwaitingCode(runId: string): Promise<void> {
    if (this.#awaitingCode.delete(runId)) await signInObject(this.env).remove(runId);
  }
}
