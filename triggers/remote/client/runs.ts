import type { Envelope } from "../../../core/envelope.ts";
import type { Client } from "../../common/client.ts";
import { type Outcome, outcomeOf, plainly } from "../../common/outcome.ts";
import { titleOf } from "./dom.ts";
import { isShowing, show } from "./outcome.ts";

/** How long a run may stay unanswered once its machine has been told to stop. */
const AFTER_STOP_MS = 5_000;

export interface RunOrder {
  title: string;
  /** Unset for an action that needs no browser. */
  hostId: string | undefined;
  personaId: string | undefined;
  send(signal: AbortSignal): Promise<Outcome>;
}

interface OpenRun extends RunOrder {
  controller: AbortController;
  running: Outcome;
}

/** This phone's runs that have no answer yet. Nothing here is ever queued or sent again. */
export class Runs {
  readonly #open = new Set<OpenRun>();
  readonly #answered = new Set<string | undefined>();

  get mayBeSigningIn(): boolean {
    return [...this.#open].some(({ hostId, personaId }) => hostId !== undefined && personaId !== undefined);
  }

  async send(order: RunOrder): Promise<Outcome> {
    const { title, hostId, personaId } = order;
    const where = `${hostId ? `On ${hostId}` : "Through the API"}${personaId ? `, as ${personaId}` : ""}.`;
    const run = { ...order, running: plainly("running", where), controller: new AbortController() };
    this.#open.add(run);
    show(run.running, title);
    const outcome = await order.send(run.controller.signal);
    this.#open.delete(run);
    this.#answered.add(outcome.envelope?.correlation_id);
    // A success gives way to a run that is still going. A failure or a warning never does.
    const latest = [...this.#open].at(-1);
    if (outcome.state === "done" && latest) show(latest.running, latest.title);
    else show(outcome, title);
    return outcome;
  }

  /** Shows another trigger's run, unless this phone is waiting for its own. */
  overhear(run: Envelope): void {
    if (this.#open.size > 0 || this.#answered.has(run.correlation_id)) return;
    show(outcomeOf(run), titleOf(run.action_id ?? ""));
  }

  /** Stops waiting for every answer, which makes each outcome unknown. */
  abandon(): void {
    for (const { controller } of this.#open) controller.abort();
  }

  /** Stops the picked machine, whoever started its run, and any other on which this phone has one. */
  async stop(client: Client, pickedHostId: string | undefined): Promise<void> {
    const own = [...this.#open];
    const hostIds = [...new Set([pickedHostId, ...own.map(({ hostId }) => hostId)])].filter((id) => id !== undefined);
    const where = hostIds.join(" and ") || "any machine";
    const stopping = plainly("running", `On ${where}.`);
    show(stopping, "Stop");
    const outcomes = await Promise.all(hostIds.map((id) => client.stop(id)));
    setTimeout(() => {
      for (const { hostId, controller } of own) if (hostId !== undefined) controller.abort();
    }, AFTER_STOP_MS);

    const trouble = outcomes.find(({ state }) => state !== "done");
    if (trouble) return show(trouble, "Stop");
    // A stopped run's own answer says more.
    if (!isShowing(stopping)) return;
    const cancelled = outcomes.flatMap(({ envelope }) => envelope?.result?.cancelled ?? []);
    const inApi = own.some(({ hostId }) => hostId === undefined) ? " An API action can't be stopped." : "";
    if (cancelled.length > 0) show(plainly("stopped", `No further step runs on ${where}.${inApi}`));
    else show(plainly("ready", `Nothing was running on ${where}.${inApi}`));
  }
}
