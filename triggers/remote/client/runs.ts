import { executePath } from "../../../core/urls.ts";
import { post, tapDeadline } from "./gateway.ts";
import { isShowing, type Outcome, outcomeOf, show } from "./outcome.ts";

/** How long a run may stay unanswered once its machine has been told to stop. */
const AFTER_STOP_MS = 5_000;

export interface RunOrder {
  actionId: string;
  title: string;
  /** Unset for an action that needs no browser. */
  hostId: string | undefined;
  personaId: string | undefined;
  params: Record<string, unknown>;
}

interface OpenRun extends RunOrder {
  controller: AbortController;
  running: Outcome;
}

/** This phone's runs that have no answer yet. Nothing here is ever queued or sent again. */
export class Runs {
  readonly #open = new Set<OpenRun>();

  get mayBeSigningIn(): boolean {
    return [...this.#open].some(({ hostId, personaId }) => hostId !== undefined && personaId !== undefined);
  }

  async send(order: RunOrder): Promise<Outcome> {
    const { actionId, title, hostId, personaId, params } = order;
    const message = `${hostId ? `On ${hostId}` : "Through the API"}${personaId ? `, as ${personaId}` : ""}.`;
    const running: Outcome = { state: "running", subject: title, message };
    const run = { ...order, running, controller: new AbortController() };
    this.#open.add(run);
    show(running);
    const body = { browser_host_id: hostId, persona_id: personaId, params, not_after: tapDeadline() };
    const reply = await post(executePath(actionId), body, run.controller.signal);
    this.#open.delete(run);
    const outcome = outcomeOf(title, reply);
    // A success gives way to a run that is still going. A failure or a warning never does.
    const latest = [...this.#open].at(-1);
    show(outcome.state === "done" && latest ? latest.running : outcome);
    return outcome;
  }

  /** Stops waiting for every answer, which makes each outcome unknown. */
  abandon(): void {
    for (const { controller } of this.#open) controller.abort();
  }

  /** Stops the picked machine, whoever started its run, and any other on which this phone has one. */
  async stop(pickedHostId: string | undefined): Promise<void> {
    const own = [...this.#open];
    const hostIds = [...new Set([pickedHostId, ...own.map(({ hostId }) => hostId)])].filter((id) => id !== undefined);
    const where = hostIds.join(" and ") || "any machine";
    const stopping: Outcome = { state: "running", subject: "Stop", message: `On ${where}.` };
    show(stopping);
    const replies = await Promise.all(hostIds.map((id) => post(`/hosts/${encodeURIComponent(id)}/cancel`, {})));
    setTimeout(() => {
      for (const { hostId, controller } of own) if (hostId !== undefined) controller.abort();
    }, AFTER_STOP_MS);

    const trouble = replies.find(({ kind }) => kind !== "ok");
    if (trouble) return show(outcomeOf("Stop", trouble));
    // A stopped run's own answer says more.
    if (!isShowing(stopping)) return;
    const cancelled = replies.flatMap((reply) => (reply.kind === "ok" ? (reply.body.result?.cancelled ?? []) : []));
    const inApi = own.some(({ hostId }) => hostId === undefined) ? " An API action can't be stopped." : "";
    if (cancelled.length > 0) show({ state: "stopped", message: `No further step runs on ${where}.${inApi}` });
    else show({ state: "ready", message: `Nothing was running on ${where}.${inApi}` });
  }
}
