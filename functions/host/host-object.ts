import { DurableObject } from "cloudflare:workers";
import { type Envelope, failure, type Outcome } from "../../core/envelope.ts";
import { newId } from "../../core/ids.ts";
import { LIMITS } from "../../core/limits.ts";
import { CLOSE, type Task, type Welcome } from "../../core/tunnel.ts";
import { type Env, signInObject } from "../gateway.ts";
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
}
export const ADMISSION_HEADER = "X-Admission";

/**
 * One for each demo machine: its agent's socket, its queue and its run log. The Worker has already checked whatever
 * arrives here; `keys` are the hashes of the keys that may be the agent.
 */
export class HostObject extends DurableObject<Env> {
  readonly #log = new RunLog(this.ctx.storage);
  readonly #sockets = new AgentSockets(this.ctx);
  readonly #link: AgentLink = new AgentLink(this.#sockets, {
    codeWanted: (runId) => this.#awaitCode(runId),
    lateResult: (runId, outcome, durationMs) => {
      this.#queue.correct(runId, outcome, durationMs);
      this.ctx.waitUntil(this.#stopAwaitingCode(runId));
    },
  });
  readonly #queue = new RunQueue(this.#log, (press, turn) =>
    perform(press, { ...turn, env: this.env, link: this.#link }),
  );
  readonly #awaitingCode = new Set<string>();

  /** The run belongs to this object, not to the caller, so it ends properly whether or not anyone is listening. */
  async press(press: Press): Promise<Envelope> {
    const { now, ended } = this.#queue.submit(press);
    this.ctx.waitUntil(
      ended.then(async ({ correlation_id, error_code }) => {
        // An agent that has only lost its link may still be waiting for the code.
        if (error_code !== "OUTCOME_UNKNOWN") await this.#stopAwaitingCode(correlation_id);
      }),
    );
    return press.wait ? ended : now;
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

  /** Puts a question to the agent, outside the queue. */
  async ask(keys: string[], task: Task, waitMs = 0): Promise<Outcome> {
    const agent = await this.#link.agent(keys, Date.now() + waitMs);
    return agent ? this.#link.ask(agent, newId(), task, LIMITS.loadMs) : failure(offline("this host"));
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
    const { keyHash, welcome }: Admission = JSON.parse(decodeURIComponent(request.headers.get(ADMISSION_HEADER) ?? ""));
    return new Response(null, { status: 101, webSocket: this.#sockets.accept(keyHash, welcome) });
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
