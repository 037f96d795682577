/** Watches a persona's inbox for the code of one sign-in. */
import { judgeMail, type MailRules, MOST_MAIL_BYTES } from "../../actions/mail/judge-mail.ts";
import { GuideError, isGuideError } from "../../core/errors.ts";
import { backoffDelay } from "../../core/retry.ts";
import { abortable, sleep, within } from "../../core/timing.ts";
import { type Account, type Inbox, openInbox } from "./connection.ts";

/** Asking works on every server and shows up a dead link, where IDLE can be many seconds late with its news. */
const ASK_EVERY_MS = 400;
const ANSWER_MS = 5_000;
const RECONNECT = { firstMs: 200, maxMs: 3_000 };

export interface MailboxOptions extends Account, Omit<MailRules, "addresses"> {
  /** The address of the persona who is signing in. */
  address: string;
  /** The other personas' addresses, whose mail may reach the same inbox. */
  otherAddresses: string[];
  /** Abort it when the sign-in ends, however it ends. The watch has no deadline of its own. */
  signal: AbortSignal;
}

export interface MailboxWatch {
  /** The first code to arrive. It rejects with the signal's reason, or with a failure that waiting won't cure. */
  code: Promise<string>;
  /** Why no code has come so far, and what to check. */
  whyNoCode(): string;
}

class Watcher {
  readonly #options: MailboxOptions;
  /** The server numbers mail as it comes. While `uidValidity` holds, these numbers outlast a connection. */
  readonly #uidValidity: bigint;
  #nextUid: number;
  #passedOver: string | undefined;
  #linkFault: string | undefined;

  constructor(options: MailboxOptions, { state }: Inbox) {
    this.#options = options;
    this.#uidValidity = state.uidValidity;
    this.#nextUid = state.uidNext;
  }

  whyNoCode(): string {
    const { user, address } = this.#options;
    if (this.#linkFault) return this.#linkFault;
    if (this.#passedOver) return `The last new mail in the inbox of ${user} was passed over. ${this.#passedOver}`;
    return `No new mail reached the inbox of ${user}. Check that mail for ${address} goes there, and not to spam.`;
  }

  async run(first: Inbox): Promise<string> {
    const { host, signal } = this.#options;
    for (let failures = 0; ; failures++) {
      let inbox: Inbox | undefined;
      try {
        inbox = failures === 0 ? first : await openInbox(this.#options, signal);
        return await this.#follow(inbox);
      } catch (error) {
        signal.throwIfAborted();
        if (isGuideError(error) && (inbox || error.code === "PERSONA_ERROR")) throw error;
        this.#linkFault = `The connection to ${host} was lost. Check the laptop's network.`;
      } finally {
        inbox?.client.close();
      }
      await sleep(backoffDelay(failures, RECONNECT), signal);
    }
  }

  async #follow(inbox: Inbox): Promise<string> {
    const { user, signal } = this.#options;
    if (inbox.state.uidValidity !== this.#uidValidity) {
      const cause = `The server renumbered the inbox of ${user}, so new mail can't be told from old.`;
      throw new GuideError("AUTH_MFA_FAILED", `${cause} Press again for a new code.`);
    }
    for (;;) {
      const code = await this.#look(inbox);
      if (code) return code;
      this.#linkFault = undefined;
      await sleep(ASK_EVERY_MS, signal);
    }
  }

  async #look({ client }: Inbox): Promise<string | undefined> {
    const { address, otherAddresses, senders, pattern } = this.#options;
    const rules = { senders, pattern, addresses: [address, ...otherAddresses] };
    const isAlive = await within(
      ANSWER_MS,
      client.noop().then(() => client.usable),
    );
    if (!isAlive) throw new Error("The mail server is not answering.");
    if (!client.mailbox || client.mailbox.exists === 0) return undefined;
    const listed = await client.fetchAll(`${this.#nextUid}:*`, { uid: true, size: true }, { uid: true });
    // A range that ends in * always holds the newest mail, however old that is.
    for (const { uid, size = 0 } of listed.filter(({ uid }) => uid >= this.#nextUid).sort((a, b) => a.uid - b.uid)) {
      const source = { maxLength: MOST_MAIL_BYTES };
      const [mail] = size > MOST_MAIL_BYTES ? [] : await client.fetchAll(`${uid}`, { source }, { uid: true });
      if (!client.usable) throw new Error("The mail server has gone.");
      this.#nextUid = uid + 1;
      const verdict = await judgeMail({ raw: mail?.source ?? "", bytes: size }, rules);
      if ("code" in verdict && verdict.addresses.includes(address.toLowerCase())) return verdict.code;
      this.#passedOver = "reason" in verdict ? verdict.reason : `It was not addressed to ${address}.`;
    }
    return undefined;
  }
}

/** Resolves once it is watching: only then may the tenant be asked to send a code. It changes nothing in the inbox. */
export async function watchMailbox(options: MailboxOptions): Promise<MailboxWatch> {
  const inbox = await abortable(openInbox(options, options.signal), options.signal);
  const watcher = new Watcher(options, inbox);
  const code = abortable(watcher.run(inbox), options.signal);
  // A sign-in that ends some other way never asks for it.
  code.catch(() => {});
  return { code, whyNoCode: () => watcher.whyNoCode() };
}
