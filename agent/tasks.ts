import type { Data } from "../core/data.ts";
import { envelopeOf, type Outcome, settle, withWarnings } from "../core/envelope.ts";
import { GuideError } from "../core/errors.ts";
import { LIMITS } from "../core/limits.ts";
import { stopwatch, within } from "../core/timing.ts";
import { type AgentMessage, type GatewayMessage, type Job, type Task, taskSchema } from "../core/tunnel.ts";
import type { Tab } from "./browser/tab.ts";
import type { Host, Run } from "./host.ts";
import { inspect } from "./inspect.ts";
import { checkReady, outdated, runJob } from "./job-runner.ts";
import type { Reporter } from "./reporter.ts";
import { RunControl } from "./run-control.ts";
import { keepScreenshot } from "./screenshots.ts";
import { CodeInbox } from "./sign-in/code-inbox.ts";
import type { Connection } from "./tunnel/connection.ts";

type Result = AgentMessage & { type: "result" };

/** Takes the gateway's tasks: each once, each only while it is in time, and one run at a time. */
export class Tasks {
  readonly #send: (message: AgentMessage) => void;
  readonly #reporter: Reporter;
  readonly #state: string;
  readonly #running = new Set<string>();
  readonly #unacknowledged = new Map<string, Result>();
  readonly #runs = new Map<string, Run>();
  #lastRun: Promise<unknown> = Promise.resolve();

  constructor(send: (message: AgentMessage) => void, reporter: Reporter, state: string) {
    this.#send = send;
    this.#reporter = reporter;
    this.#state = state;
  }

  holding(): { running: string[]; results: Result[] } {
    return { running: [...this.#running], results: [...this.#unacknowledged.values()] };
  }

  handle(message: GatewayMessage, connection: Connection, host: Host): void {
    if (message.type === "cancel") this.stop("The run was cancelled, and no further step ran.");
    else if (message.type === "ack") this.#unacknowledged.delete(message.id);
    else if (message.type === "listening") this.#runs.get(message.id)?.inbox.confirm();
    else if (message.type === "task" && !this.#running.has(message.id) && !this.#unacknowledged.has(message.id)) {
      const task = taskSchema.safeParse(message.task).data;
      void this.#answer(
        message.id,
        this.#perform(message.id, task, host, () => connection.isInTime(message.start_by)),
      );
    }
  }

  stop(reason: string): void {
    for (const { control } of this.#runs.values()) control.stop(new GuideError("ACTION_CANCELLED", reason));
  }

  async #answer(id: string, work: Promise<Outcome>): Promise<void> {
    const elapsed = stopwatch();
    const working = setInterval(() => this.#send({ type: "working", id }), LIMITS.workingEveryMs);
    this.#running.add(id);
    const result: Result = { type: "result", id, outcome: await work, duration_ms: elapsed() };
    clearInterval(working);
    this.#running.delete(id);
    this.#unacknowledged.set(id, result);
    this.#send(result);
  }

  async #perform(id: string, task: Task | undefined, host: Host, isInTime: () => Promise<boolean>): Promise<Outcome> {
    switch (task?.kind) {
      case "run":
        return this.#run(id, task.job, host, isInTime);
      case "ready":
        return settle(isInTime().then((inTime) => (inTime ? checkReady(task.job, host) : Promise.reject(tooLate()))));
      case "inspect":
        return settle(inspect(task, host));
      case "code":
        return { ok: true, result: { taken: this.#runs.get(task.run_id)?.inbox.offer(task.code) ?? false } };
      case "echo":
        return { ok: true, result: {} };
      default:
        return settle(Promise.reject(outdated("this kind of task")));
    }
  }

  async #run(id: string, job: Job, host: Host, isInTime: () => Promise<boolean>): Promise<Outcome> {
    const identity = { action_id: job.action_id, browser_host_id: host.id, correlation_id: id };
    const elapsed = stopwatch();
    const run: Run = {
      control: new RunControl(),
      inbox: new CodeInbox(() => this.#send({ type: "want_code", id })),
      failedOn: (tab: Tab) =>
        void keepScreenshot(this.#state, tab, id).then((path) => path && this.#reporter.status("picture", path)),
    };
    // The gateway sends one run at a time, but it may have given up on one that is still going here.
    const earlier = this.#runs.size > 0 ? this.#lastRun : undefined;
    const work = async (): Promise<Data> => {
      if (earlier && !(await within(LIMITS.startMs / 2, earlier))) {
        throw new GuideError("HOST_BUSY", "The agent is still on an earlier action. Nothing ran. Wait, or cancel it.");
      }
      if (!(await isInTime())) throw tooLate();
      return runJob(job, host, run);
    };
    this.#runs.set(id, run);
    this.#reporter.run(envelopeOf(identity));
    const ended = settle(work());
    this.#lastRun = earlier ? earlier.then(() => ended) : ended;
    const settled = await ended;
    // Tidying the page can wait until the result has gone.
    setImmediate(() => run.control.dispose());
    const outcome = withWarnings(settled, run.control.warnings);
    this.#runs.delete(id);
    this.#reporter.run(envelopeOf(identity, outcome, elapsed()));
    return outcome;
  }
}

function tooLate(): GuideError {
  return new GuideError("AGENT_OFFLINE", "The press reached the agent too late, so nothing ran. Check its network.");
}
