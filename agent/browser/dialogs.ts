import type { Dialog, Page } from "playwright-core";
import { ActionError } from "../../core/errors.ts";

/** A page's alerts, confirms and prompts. */
export class Dialogs {
  #controller = new AbortController();
  #claimant: ((dialog: Dialog) => boolean) | undefined;

  /** A listener makes Playwright leave a dialog open for the presenter. Where nobody is there, it is dismissed. */
  constructor(page: Page, isAttended: boolean) {
    page.on("dialog", (dialog) => {
      if (this.#claimant?.(dialog)) return;
      if (!isAttended) {
        (dialog.type() === "beforeunload" ? dialog.accept() : dialog.dismiss()).catch(() => undefined);
        return;
      }
      const message = `A dialog (${dialog.type()}) is in the way. Answer it in the browser, then press again.`;
      this.#controller.abort(new ActionError(message));
    });
    page.on("dialogclosed", () => {
      if (this.#controller.signal.aborted) this.#controller = new AbortController();
    });
  }

  /**
   * Offers each dialog to `claimant` first, until the function that it returns is called. One that it takes is its own.
   */
  claim(claimant: (dialog: Dialog) => boolean): () => void {
    this.#claimant = claimant;
    return () => {
      if (this.#claimant === claimant) this.#claimant = undefined;
    };
  }

  /** Aborted for as long as one is open. */
  get signal(): AbortSignal {
    return this.#controller.signal;
  }
}
