import { failure, type Outcome } from "../../core/envelope.ts";
import { GuideError } from "../../core/errors.ts";
import { LIMITS } from "../../core/limits.ts";
import { abortable, type Deferred, deferred, within } from "../../core/timing.ts";
import { type AgentMessage, CLOSE, readAgentMessage, type Task } from "../../core/tunnel.ts";
import { stillDeploying } from "../objects.ts";
import { type Agent, type AgentSockets, send, termsOf } from "./agent-sockets.ts";

interface Exchange {
  agent: Agent;
  heardAt: number;
  answer: Deferred<Outcome>;
}

export interface LinkEvents {
  /** Resolves once a code for this run would reach it. */
  codeWanted(runId: string): Promise<void>;
  /** A result that nobody is waiting for any more. */
  lateResult(runId: string, outcome: Outcome, durationMs: number): void;
}

export function offline(hostId: string): GuideError {
  const fix = "Run `guide agent` on that machine, and check its network.";
  return new GuideError("AGENT_OFFLINE", `The agent for "${hostId}" is not connected, so nothing ran. ${fix}`);
}

function unknown(reason: string): Outcome {
  const advice = "The action may or may not have run: look at the screen before you press again.";
  return failure(new GuideError("OUTCOME_UNKNOWN", `${reason} ${advice}`));
}

/** Tasks down to the agent, and their results back. A task is sent once and never again. */
export class AgentLink {
  readonly #sockets: AgentSockets;
  readonly #events: LinkEvents;
  readonly #exchanges = new Map<string, Exchange>();
  #arrival = deferred<void>();
  /** A cancel that a dying socket may have swallowed. */
  #cancelOwed = false;

  constructor(sockets: AgentSockets, events: LinkEvents) {
    this.#sockets = sockets;
    this.#events = events;
  }

  /** The agent, waiting until `deadline` for one that is reconnecting. */
  async agent(keys: string[], deadline: number, signal?: AbortSignal): Promise<Agent | undefined> {
    for (;;) {
      const agent = this.#sockets.live(keys);
      if (agent || Date.now() >= deadline) return agent;
      const arrival = within(deadline - Date.now(), this.#arrival.promise);
      await (signal ? abortable(arrival, signal) : arrival);
    }
  }

  /**
   * As `agent`, for one that was welcomed on these terms. A socket outlasts a deploy, so any other is sent to connect
   * again. If its terms still differ, the press and the agent have met two different deploys.
   */
  async agentOn(
    terms: string | undefined,
    keys: string[],
    deadline: number,
    signal?: AbortSignal,
  ): Promise<Agent | undefined> {
    const isOutdated = (agent: Agent | undefined): agent is Agent =>
      agent !== undefined && terms !== undefined && termsOf(agent) !== terms;
    const first = await this.agent(keys, deadline, signal);
    if (!isOutdated(first)) return first;
    this.#sockets.drop(first.socket, CLOSE.outdated);
    const renewed = await this.agent(keys, Date.now() + LIMITS.renewMs, signal);
    if (isOutdated(renewed)) throw stillDeploying();
    return renewed;
  }

  /** Always settles: with the agent's result, or as OUTCOME_UNKNOWN when it falls silent or overruns `limitMs`. */
  async ask(agent: Agent, id: string, task: Task, limitMs: number): Promise<Outcome> {
    const sentAt = Date.now();
    const exchange: Exchange = { agent, heardAt: sentAt, answer: deferred() };
    this.#exchanges.set(id, exchange);
    if (task.kind === "run") this.#cancelOwed = false;
    try {
      send(agent.socket, { type: "task", id, start_by: sentAt + LIMITS.startMs, task });
      for (;;) {
        const left = Math.min(exchange.heardAt, sentAt + limitMs) + LIMITS.silenceMs - Date.now();
        if (left <= 0) break;
        const outcome = await within(left, exchange.answer.promise);
        if (outcome) return outcome;
      }
      // Later presses now fail as offline, which is certain, and an agent that is still there reconnects.
      this.#sockets.drop(exchange.agent.socket, CLOSE.silent);
      return unknown("The agent stopped answering.");
    } finally {
      this.#exchanges.delete(id);
    }
  }

  /** The agent answers with the result of whatever it stops. */
  cancel(keys: string[]): void {
    this.#cancelOwed = true;
    const agent = this.#sockets.live(keys);
    if (agent) send(agent.socket, { type: "cancel" });
  }

  async receive(socket: WebSocket, frame: string): Promise<void> {
    const message = readAgentMessage(frame);
    if (!message) return;
    if (message.type === "hello") return this.#greet(socket, message);
    if (message.type === "sync") return send(socket, { type: "clock", now: Date.now() });
    const exchange = this.#exchanges.get(message.id);
    if (exchange) exchange.heardAt = Date.now();
    if (message.type === "want_code") {
      await this.#events.codeWanted(message.id);
      send(socket, { type: "listening", id: message.id });
    } else if (message.type === "result") {
      if (exchange) exchange.answer.resolve(message.outcome);
      else this.#events.lateResult(message.id, message.outcome, message.duration_ms);
      send(socket, { type: "ack", id: message.id });
    }
  }

  #greet(socket: WebSocket, hello: AgentMessage & { type: "hello" }): void {
    const agent = this.#sockets.adopt(socket, hello);
    if (!agent) return;
    send(socket, { type: "clock", now: Date.now() });
    if (this.#cancelOwed) send(socket, { type: "cancel" });
    for (const [id, exchange] of this.#exchanges) {
      if (exchange.agent.instance !== agent.instance) exchange.answer.resolve(unknown("Another agent took over."));
      else if (hello.holding.includes(id)) Object.assign(exchange, { agent, heardAt: Date.now() });
      else {
        const message = "The connection dropped before the press reached the agent, so nothing ran. Press again.";
        exchange.answer.resolve(failure(new GuideError("AGENT_OFFLINE", message)));
      }
    }
    this.#arrival.resolve();
    this.#arrival = deferred();
  }
}
