import { GuideError } from "../../core/errors.ts";
import { LIMITS } from "../../core/limits.ts";
import { type Deferred, deferred, within } from "../../core/timing.ts";

/** One run's way to get a sign-in code from the gateway. It takes one code, and none before it is opened. */
export class CodeInbox {
  readonly #ask: () => void;
  readonly #listening = deferred<true>();
  #code: Deferred<string> | undefined;

  constructor(ask: () => void) {
    this.#ask = ask;
  }

  /** Resolves once the gateway is listening: only then may the tenant be asked to send a code. */
  async open(): Promise<{ code: Promise<string> }> {
    const code = deferred<string>();
    this.#code = code;
    this.#ask();
    if (await within(LIMITS.deadLinkMs, this.#listening.promise)) return { code: code.promise };
    throw new GuideError(
      "AUTH_MFA_FAILED",
      "The gateway could not be told to expect a code. Check the laptop's network.",
    );
  }

  confirm(): void {
    this.#listening.resolve(true);
  }

  offer(code: string): boolean {
    const waiting = this.#code;
    this.#code = undefined;
    waiting?.resolve(code);
    return waiting !== undefined;
  }
}
