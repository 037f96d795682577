/** The rules of sender, recipient and freshness, for mail that is routed to the Worker and mail in a watched inbox. */
import { extractCode } from "./extract-code.ts";
import { parseMail, type RawMail } from "./read-mail.ts";

export const MOST_MAIL_BYTES = 2_000_000;
/** Longer than most codes last, and than a clock is likely to be wrong by. */
const STALE_MINUTES = 10;

export interface MailRules {
  /** The setting `mfa_senders`. */
  senders: string[];
  /** Every persona's address. */
  addresses: string[];
  /** The setting `mfa_code_pattern`. */
  pattern?: string | undefined;
}

/** A mail that has just come. Only what comes while a sign-in is waiting may be given to it. */
export interface Arrival {
  raw: RawMail;
  bytes: number;
  envelope?: { from: string; to: string };
}

/** A code with the personas' addresses that it is for, in lower case; or a reason, which quotes nothing of the body. */
export type Verdict = { code: string; addresses: string[] } | { reason: string };

/** A listed domain covers its subdomains. */
export function isListedSender(address: string, senders: string[]): boolean {
  const sender = address.trim().toLowerCase();
  const domain = sender.slice(sender.lastIndexOf("@") + 1);
  return senders.some((listed) =>
    listed.indexOf("@") > 0 ? listed === sender : `.${domain}`.endsWith(`.${listed.replace("@", "")}`),
  );
}

/**
 * The personas in the surest list that has any, so that mail delivered to one is for no other. But servers deliver
 * mail for base+buyer@ to base@, so a persona with a tag is preferred to the one without.
 */
function personasAmong(lists: string[][], addresses: string[]): string[] {
  const personas = new Set(addresses.map((address) => address.toLowerCase()));
  const found = lists.map((list) => [...new Set(list)].filter((address) => personas.has(address)));
  const chosen = (found.find((list) => list.length > 0) ?? []).flatMap((address) => {
    const tagged = found.flat().filter((other) => other !== address && other.replace(/\+.*@/, "@") === address);
    return tagged.length > 0 ? tagged : [address];
  });
  return [...new Set(chosen)];
}

export async function judgeMail({ raw, bytes, envelope }: Arrival, rules: MailRules): Promise<Verdict> {
  const unlisted = (role: string, address: string | undefined): Verdict | undefined =>
    address === undefined || isListedSender(address, rules.senders)
      ? undefined
      : { reason: `The ${role} at ${address.split("@").at(-1)} is not covered by mfa_senders.` };

  const early = unlisted("envelope sender", envelope?.from);
  if (early) return early;
  if (bytes > MOST_MAIL_BYTES) return { reason: `It is larger than ${MOST_MAIL_BYTES / 1e6} MB.` };
  const mail = await parseMail(raw).catch(() => undefined);
  if (!mail) return { reason: "It could not be read as mail." };
  const late = unlisted("envelope sender", envelope?.from ?? mail.returnPath) ?? unlisted("From address", mail.from);
  if (late) return late;
  if (Date.now() - mail.sentAt > STALE_MINUTES * 60_000) {
    return { reason: `It is dated more than ${STALE_MINUTES} minutes ago. If it is new, a clock is wrong.` };
  }
  const code = extractCode(mail.parts, rules.pattern);
  if (!code)
    return { reason: rules.pattern ? "Nothing in it matches mfa_code_pattern." : "No single code was found in it." };
  const delivered = envelope ? [envelope.to.toLowerCase()] : [];
  return { code, addresses: personasAmong([delivered, ...mail.recipients], rules.addresses) };
}
