/** What a sign-in types that nobody may see. Each is got as late as it can be, and remembered only to be hidden. */
import { type Environment, readEnv } from "../../core/env.ts";
import { GuideError } from "../../core/errors.ts";
import type { SignIn } from "../../core/tunnel.ts";

const MASK = "•••";
/** A code with less time left than this would be stale on arrival. */
const TOTP_MARGIN_MS = 3_000;
/** Where a message can hold the page's own words: in the path of a URL, and in quotes. */
const PAGE_WORDS = /(?<=https?:\/\/[^/\s]*)\/\S*|"(?:[^"\\]|\\.)*"/g;

/** By variable, the last code that was typed: a server takes each only once. */
const spentTotps = new Map<string, string>();

export class Secrets {
  readonly #persona: SignIn;
  readonly #env: Environment;
  readonly #known = new Set<string>();

  constructor(persona: SignIn, env: Environment) {
    this.#persona = persona;
    this.#env = env;
  }

  password(): string {
    return this.#variable(this.#persona.password_env, "the password");
  }

  mailboxPassword(): string {
    return this.#variable(this.#persona.mailbox?.password_env, "the mailbox's password");
  }

  /** Gives a function for the current code, which is undefined while there is none that will do. */
  async totp(): Promise<() => string | undefined> {
    const name = this.#persona.totp_env ?? "";
    const base32 = this.#variable(name, "the authenticator's secret").replace(/[\s=-]/g, "");
    if (!/^[A-Z2-7]{8,}$/i.test(base32)) {
      const fix = "Set it to the key that the tenant shows beside its QR code, and restart `guide agent`.";
      throw new GuideError("PERSONA_ERROR", `${name} is not a base32 secret. ${fix}`);
    }
    const { TOTP } = await import("otpauth");
    const totp = new TOTP({ secret: base32.toUpperCase() });
    return () => {
      const code = totp.generate();
      if (totp.remaining() < TOTP_MARGIN_MS || spentTotps.get(name) === code) return undefined;
      spentTotps.set(name, code);
      return this.note(code);
    };
  }

  note(secret: string): string {
    this.#known.add(secret);
    return secret;
  }

  mask(text: string): string {
    const forms = [...this.#known].flatMap((secret) => [
      secret,
      secret.trim(),
      encodeURI(secret),
      encodeURIComponent(secret),
      JSON.stringify(secret).slice(1, -1),
    ]);
    return forms.sort((a, b) => b.length - a.length).reduce((rest, form) => rest.replaceAll(form, MASK), text);
  }

  /** Our own words are left alone: a gap in them would give a password such as "password" away. */
  maskMessage(message: string): string {
    return message.replace(PAGE_WORDS, (words) => this.mask(words));
  }

  #variable(name = "", what: string): string {
    // Read as it stands: a password may end in a space.
    if (readEnv(this.#env, name)) return this.note(String(this.#env[name]));
    const message = `${name} is not set on the agent's machine. Set it to ${what} of "${this.#persona.persona_id}"`;
    throw new GuideError("PERSONA_ERROR", `${message}, and restart \`guide agent\`.`);
  }
}
