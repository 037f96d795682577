import type { KeyAction } from "@elgato/streamdeck";
import { stopwatch } from "../../../core/timing.ts";
import { later, type Timer } from "../../common/later.ts";
import { type Outcome, outcomeOfProblem } from "../../common/outcome.ts";
import { toProblem } from "../../common/problem.ts";
import type { KeySettings, Kind } from "../settings.ts";
import { keyImage } from "./image.ts";
import { type Face, RUNNING, type Status, warning } from "./status.ts";

/** Both outlast the tick or triangle that the app lays over the key. */
const DONE_MS = 2_500;
const FAILED_MS = 8_000;
const BUSY_MS = 1_000;
/** A second press confirms the first between these times. Any sooner, it is a double press. */
const CONFIRM_MS = { least: 500, most: 4_000 };

/** One key on the deck, and how its presses went. It outlives a page change, and so does its run. */
export class Key {
  readonly kind: Kind;
  /** Undefined when this release can't read them. */
  settings: KeySettings | undefined;
  /** The whole message, until a press succeeds. */
  lastFailure = "";
  /** Those of the last press, if it succeeded. */
  lastWarnings = "";
  readonly #onChange: () => void;
  #action: KeyAction | undefined;
  #drawn = "";
  #label = "";
  #pressedLabel = "";
  #looksRunning = false;
  #running = 0;
  #outcome: Status | undefined;
  #timer: Timer | undefined;
  #sinceArmed: (() => number) | undefined;

  constructor(kind: Kind, onChange: () => void) {
    this.kind = kind;
    this.#onChange = onChange;
  }

  get isVisible(): boolean {
    return this.#action !== undefined;
  }

  show(action: KeyAction): void {
    this.#action = action;
    this.#drawn = "";
  }

  hide(): void {
    this.#action = undefined;
  }

  /** Sends the app an image only when it differs from the last. */
  draw(resting: Face): void {
    // One cue's failure must not be read as the next one's.
    this.#looksRunning = resting.tone === "running";
    const hasMovedOn = resting.label !== this.#label || this.#looksRunning;
    if (this.kind === "next" && hasMovedOn && this.#outcome?.tone === "failed") this.#outcome = undefined;
    this.#label = resting.label;
    if (!this.#action) return;
    // The feed can bring the coming cue before the last one's press is answered.
    const isRunning = this.#running > 0 && (this.kind !== "next" || resting.label === this.#pressedLabel);
    const image = keyImage({ ...resting, ...(isRunning ? RUNNING : this.#outcome) });
    if (image !== this.#drawn) void this.#action.setImage(image);
    this.#drawn = image;
  }

  /** True for the second of two deliberate presses. */
  confirm(): boolean {
    const since = this.#sinceArmed?.() ?? Number.POSITIVE_INFINITY;
    if (since < CONFIRM_MS.least) return false;
    const isConfirmed = since <= CONFIRM_MS.most;
    this.#sinceArmed = isConfirmed ? undefined : stopwatch();
    if (!isConfirmed) this.#flash(warning("Press again"), CONFIRM_MS.most);
    this.#onChange();
    return isConfirmed;
  }

  /** Shows `work` running, and then how it ended. Resolves with whether it worked, and never rejects. */
  async run(work: () => Promise<Outcome>): Promise<boolean> {
    this.#running += 1;
    this.#pressedLabel = this.#label;
    this.#outcome = undefined;
    const ended = work();
    this.#onChange();
    const outcome = await ended.catch((error: unknown) => outcomeOfProblem(toProblem(error)));
    this.#end(outcome);
    this.#running -= 1;
    this.#onChange();
    return outcome.state === "done" || outcome.state === "warned";
  }

  fail(error: unknown): void {
    this.#end(outcomeOfProblem(toProblem(error)));
  }

  /** Drops the last press's outcome. */
  clear(): void {
    this.lastFailure = "";
    this.#outcome = undefined;
  }

  #end({ state, reason, message, envelope }: Outcome): void {
    if (state === "ignored") {
      // A double press needs no word. One that met another key's run does.
      const isUnexplained = envelope?.details?.reason === "running" && this.#running === 1 && !this.#looksRunning;
      if (isUnexplained) this.#flash({ tone: "running", note: "Busy" }, BUSY_MS);
      return;
    }
    const hasWorked = state === "done" || state === "warned";
    this.lastFailure = hasWorked ? "" : message;
    this.lastWarnings = hasWorked ? message : "";
    // The Next key shows that it worked by showing the coming cue, which a tick would hide.
    if (state === "done" && this.kind === "next") return;
    if (state === "done") this.#flash({ tone: "done", note: reason }, DONE_MS);
    else if (state === "refused") this.#flash(warning(reason), DONE_MS);
    else this.#flash({ tone: hasWorked ? "warning" : "failed", note: reason }, FAILED_MS);
    void (hasWorked ? this.#action?.showOk() : this.#action?.showAlert());
  }

  #flash(outcome: Status, ms: number): void {
    this.#outcome = outcome;
    clearTimeout(this.#timer);
    this.#timer = later(ms, () => {
      this.#outcome = undefined;
      this.#onChange();
    });
  }
}
