import type { Page } from "playwright-core";
import { ActionError } from "../../core/errors.ts";

/** A page's alerts, confirms and prompts. */
export class Dialogs {
  #controller = new AbortController();

  /** A listener makes Playwright leave a dialog open for the presenter. Where nobody is there, it is dismissed. */
  constructor(page: Page, isAttended: boolean) {
    page.on("dialog", (dialog) => {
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

  /** Aborted for as long as one is open. */
  get signal(): AbortSignal {
    return this.#controller.signal;
  }
}
