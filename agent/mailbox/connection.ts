/** Opens an IMAP inbox, read-only. What the server says is never quoted: it might repeat the password. */
import type { ImapFlow, MailboxObject } from "imapflow";
import { GuideError, systemCode } from "../../core/errors.ts";
import { mailboxHostProblem, type Server, serverOf, TLS_PORT } from "../../core/mail-server.ts";
import { isLoopback } from "../../core/urls.ts";
import { isUntrusted, trustFor } from "../../network/trust.ts";

const STARTTLS_PORT = 143;
const CONNECT_MS = 8_000;

export interface Account {
  /** A name or address, with a port after a colon unless it is 993. */
  host: string;
  user: string;
  password: string;
}

export interface Security {
  secure: boolean;
  doSTARTTLS?: boolean;
}

/** The ways to try, in order. Only loopback may go without TLS, and only if its server doesn't offer it. */
export function securityFor({ host, port }: Server): Security[] {
  const upgraded = isLoopback(host) ? { secure: false } : { secure: false, doSTARTTLS: true };
  if (port === TLS_PORT) return [{ secure: true }];
  return port === STARTTLS_PORT ? [upgraded] : [{ secure: true }, upgraded];
}

const flagged = (error: unknown, flag: string): boolean => error instanceof Error && Reflect.get(error, flag) === true;

/** PERSONA_ERROR where only a change of settings will help, and AUTH_MFA_FAILED where trying again may. */
function explain(error: unknown, { host, user }: Account): GuideError {
  const code = systemCode(error) ?? "";
  const isBusy = error instanceof Error && Reflect.get(error, "serverResponseCode") === "UNAVAILABLE";
  if (flagged(error, "authenticationFailed") && !isBusy && Reflect.get(Object(error), "responseStatus")) {
    const fix = "Check the mailbox's user and password_env. Many providers want an app password.";
    return new GuideError("PERSONA_ERROR", `The mail server ${host} refused the user ${user}. ${fix}`);
  }
  if (isUntrusted(error)) {
    const fix = "Check the mailbox's host, or name your company's authority in RAINDROP_DEMO_CA_FILE.";
    return new GuideError("PERSONA_ERROR", `The certificate of ${host} is not trusted (${code}). ${fix}`);
  }
  if (flagged(error, "tlsFailed") && !code) {
    const fix = `Give the mailbox's host with its TLS port, usually ${TLS_PORT}.`;
    return new GuideError("PERSONA_ERROR", `The mail server ${host} offers no TLS, so no password was sent. ${fix}`);
  }
  const fix = "Check the mailbox's host and the laptop's network.";
  return new GuideError("AUTH_MFA_FAILED", `The inbox at ${host} could not be opened${code && ` (${code})`}. ${fix}`);
}

export interface Inbox {
  client: ImapFlow;
  state: MailboxObject;
}

/** The connection lasts until it is closed or lost, or the signal aborts. */
export async function openInbox(account: Account, signal: AbortSignal): Promise<Inbox> {
  const server = serverOf(account.host);
  if (!server) throw new GuideError("PERSONA_ERROR", `The mailbox's host is wrong. ${mailboxHostProblem("")}`);
  const { ImapFlow } = await import("imapflow");
  let failure: unknown;
  for (const security of securityFor(server)) {
    signal.throwIfAborted();
    const client = new ImapFlow({
      ...server,
      ...security,
      auth: { user: account.user, pass: account.password },
      tls: { rejectUnauthorized: true, secureContext: trustFor(process.env) },
      logger: false,
      disableAutoIdle: true,
      disableCompression: true,
      connectionTimeout: CONNECT_MS,
      greetingTimeout: CONNECT_MS,
      socketTimeout: CONNECT_MS,
    });
    const close = (): void => client.close();
    signal.addEventListener("abort", close, { once: true });
    // The command that is under way, or the next, fails with it.
    client.on("error", close).on("close", () => signal.removeEventListener("abort", close));
    try {
      await client.connect();
      return { client, state: await client.mailboxOpen("INBOX", { readOnly: true }) };
    } catch (error) {
      close();
      failure = error;
      // Anything else than a greeting in plain text would fail the next way too.
      if (!/^ERR_SSL_(WRONG_VERSION|PACKET_LENGTH)/.test(systemCode(error) ?? "")) break;
    }
  }
  signal.throwIfAborted();
  throw explain(failure, account);
}
