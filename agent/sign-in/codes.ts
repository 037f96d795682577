import type { SignIn } from "../../core/tunnel.ts";
import type { CodeInbox } from "./code-inbox.ts";
import type { Secrets } from "./secrets.ts";

export interface AwaitedCode {
  /** Rejects only with a failure of the mailbox that waiting won't cure. */
  code: Promise<string>;
  whyNoCode(): string;
}

/** Resolves once a code would be heard of: from the gateway, and from the persona's mailbox if it has one. */
export async function expectCode(
  persona: SignIn,
  inbox: CodeInbox,
  secrets: Secrets,
  signal: AbortSignal,
): Promise<AwaitedCode> {
  const { mailbox, email, known_emails, persona_id } = persona;
  if (!mailbox) {
    const fix = `Look for mail_ignored in the Worker's log, or POST it to /personas/${persona_id}/code.`;
    return { ...(await inbox.open()), whyNoCode: () => fix };
  }
  const password = secrets.mailboxPassword();
  const { watchMailbox } = await import("../mailbox/watch.ts");
  const otherAddresses = known_emails.filter((other) => other.toLowerCase() !== email.toLowerCase());
  const watch = await watchMailbox({ ...mailbox, password, address: email, otherAddresses, signal });
  const code = Promise.race([watch.code, (await inbox.open()).code]);
  // A sign-in that ends some other way never asks for it.
  code.catch(() => undefined);
  return { code, whyNoCode: watch.whyNoCode };
}
