/** What a press must carry for its persona to be signed in. */
import type { Action } from "../actions/define.ts";
import type { Config, Persona } from "../config/schema.ts";
import { own } from "../core/data.ts";
import { GuideError } from "../core/errors.ts";
import type { SignIn } from "../core/tunnel.ts";

/** Whether an agent that knows only the built-in form and the address would get this persona wrong. */
export function hasOwnShape({ email, login_method, steps, mailbox, shown_as = {} }: SignIn): boolean {
  return login_method === "manual" || [steps, mailbox, own(shown_as, email)].some((each) => each !== undefined);
}

export function signInOf({ personas, settings }: Config, personaId: string, persona: Persona): SignIn | undefined {
  const { email, login_method, password_env, totp_env, sign_in, mailbox } = persona;
  if (!email || login_method === "none") return undefined;
  const all = Object.values(personas);
  const shown = all.flatMap((each) => (each.email && each.shown_as ? [[each.email, each.shown_as] as const] : []));
  return {
    persona_id: personaId,
    email,
    login_method,
    password_env,
    totp_env,
    steps: sign_in,
    mailbox: mailbox && { ...mailbox, senders: settings.mfa_senders, pattern: settings.mfa_code_pattern },
    timeout_ms: settings.sign_in_timeout_ms,
    known_emails: all.flatMap((each) => each.email ?? []),
    shown_as: shown.length > 0 ? Object.fromEntries(shown) : undefined,
  };
}

export function signInFor(config: Config, action: Action, personaId: string | undefined): SignIn | undefined {
  const persona = personaId === undefined ? undefined : own(config.personas, personaId);
  const signIn = personaId && persona && signInOf(config, personaId, persona);
  if (signIn || !action.needsPersona) return signIn || undefined;
  const reason = persona ? `"${personaId}" has login_method: none` : "the press named none";
  throw new GuideError("PERSONA_ERROR", `${action.id} needs a persona_id that can sign in, and ${reason}.`);
}
