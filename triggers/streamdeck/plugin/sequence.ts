/** The steps of Multi Actions. The app sends each without waiting for the one before, so they wait their turn here. */
import { LIMITS } from "../../../core/limits.ts";
import { sleep, stopwatch } from "../../../core/timing.ts";
import { Problem } from "../../common/problem.ts";

/** A step that comes again within this is part of a double press. */
const DOUBLE_MS = 500;
/** A step that comes within this of another is of the same press, even if that one has already failed. */
const TOGETHER_MS = 1_000;
/** The gateway takes a Next that comes sooner after another for a double press. */
const BETWEEN_CUES_MS = 600;

export interface Step {
  id: string;
  isNext: boolean;
  /** Resolves with whether it worked, and never rejects. */
  run(): Promise<boolean>;
  skip(why: Problem): void;
}

/** One press of a Multi Action, as far as that can be told. */
interface Press {
  /** By step, the time since it came. */
  steps: Map<string, () => number>;
  /** The steps that are waiting or running. */
  open: Set<string>;
  /** Why no further step may run. */
  halt?: string;
}

export class Sequence {
  #press: Press = { steps: new Map(), open: new Set() };
  #last: Promise<void> = Promise.resolve();
  #sinceNext: (() => number) | undefined;

  /** Resolves when the step has had its turn. */
  add(step: Step): Promise<void> {
    const { steps, open } = this.#press;
    const repeats = steps.get(step.id);
    // While its own steps are running, the key can't have been meant to start them again.
    if (repeats && (repeats() < DOUBLE_MS || open.size > 0)) return Promise.resolve();
    const isTogether = open.size > 0 || [...steps.values()].some((since) => since() < TOGETHER_MS);
    if (repeats || !isTogether) this.#press = { steps: new Map(), open: new Set() };
    const press = this.#press;
    const waited = stopwatch();
    press.steps.set(step.id, waited);
    press.open.add(step.id);
    this.#last = this.#last.then(() => this.#take(step, press, waited)).finally(() => press.open.delete(step.id));
    return this.#last;
  }

  /** Drops the steps that are waiting. */
  stop(): void {
    if (this.#press.open.size > 0) this.#press.halt ??= "Stop was pressed";
  }

  async #take(step: Step, press: Press, waited: () => number): Promise<void> {
    if (step.isNext && this.#sinceNext) await sleep(Math.max(0, BETWEEN_CUES_MS - this.#sinceNext()));
    if (waited() > LIMITS.queueMs) press.halt ??= "The steps before it took too long";
    if (press.halt) return step.skip(new Problem("Skipped", `${press.halt}, so this step was not sent.`));
    if (step.isNext) this.#sinceNext = stopwatch();
    if (!(await step.run())) press.halt ??= "An earlier step of the Multi Action didn't work";
  }
}
