import { log } from "../../core/log.ts";
import { deliverCode } from "../codes.ts";
import type { Gateway } from "../gateway.ts";
import { isListedSender, readMail } from "./read-mail.ts";

/** Email Routing's way in. Mail is never bounced, since a bounce can put a persona on the tenant's suppression list. */
export async function handleMail(gateway: Gateway, message: ForwardableEmailMessage): Promise<void> {
  const { settings, personas } = gateway.config;
  const ignore = (reason: string): void => log("mail_ignored", { reason });
  const unlisted = (address: string): string => `${address.split("@").at(-1)} is not covered by mfa_senders`;

  if (!isListedSender(message.from, settings.mfa_senders))
    return ignore(`The envelope sender at ${unlisted(message.from)}.`);
  const mail = await readMail(message.raw);
  if (!isListedSender(mail.from, settings.mfa_senders)) return ignore(`The From address at ${unlisted(mail.from)}.`);
  if (!mail.code) return ignore("No single code was found in it.");

  const personasAt = (addresses: string[]): string[] =>
    Object.keys(personas).filter((id) => addresses.includes(personas[id]?.email?.toLowerCase() ?? "none"));
  // Mail delivered to one persona is for no other, whatever its headers say.
  const direct = personasAt([message.to.toLowerCase()]);
  const addressed = direct.length > 0 ? direct : personasAt(mail.recipients);
  const signIn = await deliverCode(gateway, mail.code, ({ persona_id }) => addressed.includes(persona_id));
  if (!signIn) return ignore("No sign-in was waiting for its recipient.");
  log("code_delivered", {
    persona_id: signIn.persona_id,
    browser_host_id: signIn.host_id,
    correlation_id: signIn.run_id,
  });
}
