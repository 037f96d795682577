import { judgeMail } from "../../actions/mail/judge-mail.ts";
import { log } from "../../core/log.ts";
import { deliverCode } from "../codes.ts";
import type { Gateway } from "../gateway.ts";

/** Email Routing's way in. Mail is never bounced, since a bounce can put a persona on the tenant's suppression list. */
export async function handleMail(gateway: Gateway, message: ForwardableEmailMessage): Promise<void> {
  const { settings, personas } = gateway.config;
  const ignore = (reason: string): void => log("mail_ignored", { reason });

  const verdict = await judgeMail(
    { raw: message.raw, bytes: message.rawSize, envelope: { from: message.from, to: message.to } },
    {
      senders: settings.mfa_senders,
      pattern: settings.mfa_code_pattern,
      addresses: Object.values(personas).flatMap(({ email }) => email ?? []),
    },
  );
  if ("reason" in verdict) return ignore(verdict.reason);

  const signIn = await deliverCode(gateway, verdict.code, ({ persona_id }) =>
    verdict.addresses.includes(personas[persona_id]?.email?.toLowerCase() ?? ""),
  );
  if (!signIn) return ignore("No sign-in was waiting for its recipient.");
  log("code_delivered", {
    persona_id: signIn.persona_id,
    browser_host_id: signIn.host_id,
    correlation_id: signIn.run_id,
  });
}
