import { ConfigError, systemCode } from "../../core/errors.ts";
import { httpUrl } from "../../core/urls.ts";
import type { MailListener } from "../../sandbox/auth/credentials.ts";
import { type Sandbox, startSandbox } from "../../sandbox/server.ts";
import { DEFAULTS } from "../defaults.ts";
import { PRACTICE_URL } from "../tenant.ts";

/** The practice tenant, running for as long as the configuration points at it. */
export class Practice {
  readonly #isAskedFor: boolean;
  readonly #onMail: MailListener;
  #sandbox: Sandbox | undefined;

  /** If it is asked for, it is served at whichever port the configuration names. */
  constructor(isAskedFor: boolean, onMail: MailListener) {
    this.#isAskedFor = isAskedFor;
    this.#onMail = onMail;
  }

  get isRunning(): boolean {
    return this.#sandbox !== undefined;
  }

  /** A failure leaves things as they were. */
  async follow(tenant: string): Promise<void> {
    if (tenant === this.#sandbox?.url) return;
    const next = this.#isAskedFor || tenant === PRACTICE_URL ? await this.#start(tenant) : undefined;
    await this.close();
    this.#sandbox = next;
  }

  async close(): Promise<void> {
    await this.#sandbox?.close();
  }

  async #start(tenant: string): Promise<Sandbox> {
    const port = Number(new URL(tenant).port);
    if (tenant !== httpUrl(DEFAULTS.bind, port)) {
      throw new ConfigError(`--sandbox needs a raindrop_base_url such as ${PRACTICE_URL}, and yours is ${tenant}.`);
    }
    return startSandbox({ port, onMail: this.#onMail }).catch((error: unknown) => {
      if (systemCode(error) !== "EADDRINUSE") throw error;
      throw new ConfigError(
        `The practice tenant needs port ${port}, which is in use. Stop the \`guide sandbox\` or \`guide dev\` that ` +
          "has it, or put another port in settings.yaml's two URLs and add --sandbox.",
      );
    });
  }
}
