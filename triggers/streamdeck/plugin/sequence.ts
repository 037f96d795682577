/** The steps of Multi Actions. The app sends each without waiting for the one before, so they wait their turn here. */
import { LIMITS } from "../../../core/limits.ts";
import { stopwatch } from "../../../core/timing.ts";
import { Problem } from "../../common/problem.ts";

/** A step that comes again within this is part of a double press. */
const DOUBLE_MS = 500;
/** A step that comes within this of another is of the same press, even if that one has already failed. */
const TOGETHER_MS = 1_000;
/** How far the app's timing of a step may differ between two presses. */
const JITTER_MS = 200;

export interface Step {
  id: string;
  /** Stop waits for nothing, and ends what came before it. */
  isStop: boolean;
  /** `follows` is whether the press has had an earlier step. Resolves with whether it worked, and never rejects. */
  run(follows: boolean): Promise<boolean>;
  skip(why: Problem): void;
}

/** One press of a Multi Action, as far as that can be told. */
class Press {
  readonly steps = new Set<string>();
  /** How many of them are waiting or running. */
  open = 0;
  sinceLast = stopwatch();
  /** Why no further step may run. */
  halt: string | undefined;
}

export class Sequence {
  /** By step, the time since it was last taken. */
  readonly #taken = new Map<string, () => number>();
  /** How long after the press each dropped one came. Its steps that follow a Delay will be just as far behind. */
  #echoes: number[] = [];
  #press = new Press();
  #last: Promise<unknown> = Promise.resolve();

  /** Resolves when the step has had its turn. */
  async add(step: Step): Promise<void> {
    if (this.#isEcho(step.id)) return;
    const { steps, open, sinceLast } = this.#press;
    if (step.isStop) this.stop();
    if (step.isStop || steps.has(step.id) || (open === 0 && sinceLast() >= TOGETHER_MS)) this.#press = new Press();
    const press = this.#press;
    const follows = press.steps.size > 0;
    const waited = stopwatch();
    this.#taken.set(step.id, waited);
    press.steps.add(step.id);
    press.sinceLast = waited;
    press.open++;
    const take = async (): Promise<void> => {
      if (waited() > LIMITS.queueMs) press.halt ??= "The steps before it took too long";
      if (press.halt) step.skip(new Problem("Skipped", `${press.halt}, so this step was not sent.`));
      else if (!(await step.run(follows))) press.halt ??= "An earlier step of the Multi Action didn't work";
      press.open--;
    };
    this.#last = step.isStop ? Promise.all([this.#last, take()]) : this.#last.then(take);
    await this.#last;
  }

  /** Drops the steps that are waiting. */
  stop(): void {
    if (this.#press.open > 0) this.#press.halt ??= "Stop was pressed";
  }

  /** While its own steps are running, a key can't have been meant to start them again. */
  #isEcho(id: string): boolean {
    const since = this.#taken.get(id)?.();
    if (since === undefined) return false;
    if (this.#echoes.some((behind) => Math.abs(since - behind) < JITTER_MS)) return true;
    const isEcho = since < DOUBLE_MS || (this.#press.open > 0 && this.#press.steps.has(id));
    this.#echoes = isEcho ? [...this.#echoes, since] : [];
    return isEcho;
  }
}
