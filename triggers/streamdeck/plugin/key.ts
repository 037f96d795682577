import type { KeyAction } from "@elgato/streamdeck";
import type { KeySettings, Kind } from "../settings.ts";
import type { Face, Status } from "./face.ts";
import { keyImage } from "./image.ts";
import { toProblem } from "./problem.ts";

/** Both outlast the tick or triangle that the app lays over the key. */
const DONE_MS = 2_500;
const FAILED_MS = 8_000;

/** One key on the deck, and how its presses went. It outlives a page change, and so does its run. */
export class Key {
  readonly kind: Kind;
  /** Undefined when this release can't read them. */
  settings: KeySettings | undefined;
  /** The whole message, until a press succeeds. */
  lastFailure = "";
  /** Those of the last press, if it succeeded. */
  lastWarnings: string[] = [];
  readonly #onChange: () => void;
  #action: KeyAction | undefined;
  #drawn = "";
  #running = 0;
  #outcome: Status | undefined;
  #timer: NodeJS.Timeout | undefined;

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
    if (!this.#action) return;
    const status: Status | undefined = this.#running > 0 ? { tone: "running", note: "Running" } : this.#outcome;
    const image = keyImage({ ...resting, ...status });
    if (image !== this.#drawn) void this.#action.setImage(image);
    this.#drawn = image;
  }

  /** Shows `work` running, and then how it ended. `work` gives its warnings. Never rejects. */
  async run(work: () => Promise<string[]>): Promise<void> {
    this.#running += 1;
    try {
      const ended = work();
      this.#onChange();
      this.lastWarnings = await ended;
      this.lastFailure = "";
      if (this.lastWarnings.length > 0) this.#flash({ tone: "warning", note: "Done, but look" }, FAILED_MS);
      else this.#flash({ tone: "done", note: "Done" }, DONE_MS);
      void this.#action?.showOk();
    } catch (error) {
      this.fail(error);
    }
    this.#running -= 1;
    this.#onChange();
  }

  fail(error: unknown): void {
    const { reason, message } = toProblem(error);
    this.lastFailure = message;
    this.lastWarnings = [];
    this.#flash({ tone: "failed", note: reason }, FAILED_MS);
    void this.#action?.showAlert();
  }

  /** Drops the last press's outcome. */
  clear(): void {
    this.lastFailure = "";
    this.#outcome = undefined;
  }

  #flash(outcome: Status, ms: number): void {
    this.#outcome = outcome;
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => {
      this.#outcome = undefined;
      this.#onChange();
    }, ms).unref();
  }
}
