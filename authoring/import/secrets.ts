/** Keeps passwords and one-time codes out of what is written. A recording omits field types, so this guesses. */
import { leafOf } from "./clues.ts";
import { isCharacter } from "./keys.ts";
import { type Chain, chainsOf, type Entry, isSameElement, type Report } from "./recording.ts";

const ADVICE = "Sign in with a persona instead: see personas.yaml.";

/** Matched against lower-case words without accents. */
function anyOf(...patterns: string[]): RegExp {
  return new RegExp(patterns.join("|").normalize("NFKD").replace(/\p{M}/gu, ""), "u");
}

const SECRET = anyOf(
  "pass ?(word|wd|code|phrase|wort)|kennwort|mot de passe|contrasena|palavra passe|wachtwoord|losenord|passord",
  "adgangskode|salasana|hasło|jelszo|пароль|パスワード|暗証番号|密码|密碼|비밀번호|كلمة المرور|סיסמה|••",
  "\\b(pass|pwd?|psw|passwd|mdp|senha|clave|heslo|parola|sifre|pin|secret|token|cvv|cvc)\\b|(api|access|private) ?key",
  "\\b(t?otp|mfa|2 fa|tan)\\b|one ?time (code|pin)|two factor|authenticator|einmal(code|kennwort)|验证码|驗證碼|인증 ?번호",
  "(verification|security|auth\\w*|login|sign in|access|sms|recovery|backup|digit) ?code|(認証|確認)コード",
  "(bestatigungs|sicherheits|verifizierungs|verificatie)code|код подтверждения",
  "(code|codigo|codice) (de |di |a )?(verifica|securite|seguridad|seguranca|sicurezza|acces|usage unique)",
);
/** These name a secret only when what was typed looks like one. */
const CODE = anyOf("\\b([ck]ode?|codigo|codice|digit)\\b|код|コード");
const PLAIN_CODE = anyOf(
  "\\b(zip|post|postal|area|cost|tax|gl|account|product|item|commodity|supplier|vendor|country)\\b",
);
/** A shorter secret, such as one box of a code, would be found everywhere. */
const SHORTEST = 4;
const SHORTEST_WITHIN_TEXT = 6;

function wordsOf(entry: Entry): string {
  const text = `${chainsOf(entry).flat().join(" ")} ${"attributes" in entry ? JSON.stringify(entry.attributes) : ""}`;
  return text
    .normalize("NFKD")
    .replace(/\p{M}/gu, "")
    .replace(/(?<=[a-z])(?=[A-Z\d])|(?<=\d)(?=[a-zA-Z])|(?<=[A-Z])(?=[A-Z][a-z])/g, " ")
    .replace(/[^\p{L}\d•]+/gu, " ")
    .toLowerCase();
}

function typedIn(entry: Entry): string | undefined {
  if (entry.type === "change") return entry.value;
  const value = entry.type === "waitForElement" ? (entry.properties.value ?? entry.attributes.value) : undefined;
  return value === undefined ? undefined : String(value);
}

export class Secrets {
  readonly #signInFields: string[];
  readonly #fields: Entry[];
  readonly #values: string[];

  /** `entries` is the whole recording: a password typed on another site is a secret too. */
  constructor(entries: Entry[], signInFields: string[]) {
    this.#signInFields = signInFields.map((selector) => selector.replace(/["']/g, ""));
    const named = entries.filter((entry) => this.#looksSecret(entry));
    this.#fields = entries.filter(
      (entry) => typedIn(entry) !== undefined && named.some((each) => each === entry || isSameElement(each, entry)),
    );
    this.#values = this.#fields.flatMap((entry) => typedIn(entry) ?? []).filter(({ length }) => length >= SHORTEST);
  }

  foundIn(text: string): boolean {
    return this.#values.some((value) => (value.length < SHORTEST_WITHIN_TEXT ? text === value : text.includes(value)));
  }

  /** The entries without any that typed a secret, and without any selector that shows one. */
  withhold(entries: Entry[], report: Report): Entry[] {
    let isFocusSecret = false;
    let isFocusUnknown = false;
    return entries.flatMap((entry, index): Entry[] => {
      if ("key" in entry) {
        if (entry.key === "Tab") isFocusUnknown = true;
        if (!isCharacter(entry)) return [entry];
        const next = entries.find((each, at) => at > index && !isCharacter(each));
        const field = next?.type === "change" ? next : undefined;
        if (isFocusSecret || (field && this.#fields.includes(field))) {
          report(entry, `Left out: a keystroke in what looks like a password or one-time code. ${ADVICE}`);
        } else if (isFocusUnknown && !field && entry.key !== "Space") {
          report(entry, "Left out: a keystroke in a field that the recording doesn't name, which may be a password.");
        } else return [entry];
        return [];
      }
      const typed = typedIn(entry);
      const isSecretField = this.#fields.some((field) => field === entry || isSameElement(field, entry));
      if (["click", "doubleClick", "change", "navigate"].includes(entry.type)) {
        isFocusSecret = isSecretField || this.#looksSecret(entry);
        isFocusUnknown = false;
      }
      if (typed !== undefined && (isSecretField || this.foundIn(typed))) {
        report(entry, `Left out: it holds what looks like a password or one-time code. ${ADVICE}`);
        return [];
      }
      if (isSecretField && (entry.type === "click" || entry.type === "doubleClick")) {
        report(entry, "Left out: a click in a password or code field, where nothing will be typed.");
        return [];
      }
      if (!("selectors" in entry) || !entry.selectors) return [entry];
      // A password that the browser filled in was never typed, and shows only as its field's text.
      const withoutText = { ...entry, selectors: entry.selectors.filter((chain) => leafOf(chain).kind !== "text") };
      const selectors = this.#looksSecret(withoutText) ? withoutText.selectors : entry.selectors;
      return [{ ...entry, selectors: selectors.filter((chain) => !this.#isShownBy(chain)) }];
    });
  }

  #looksSecret(entry: Entry): boolean {
    const words = wordsOf(entry);
    const isCode = /^(?=.*\d)[\dA-Z -]{4,9}$|^\d$/.test(typedIn(entry) ?? "");
    const isSignInField = chainsOf(entry).some((chain) =>
      this.#signInFields.includes(chain.join(" >> ").replace(/["']/g, "")),
    );
    return isSignInField || SECRET.test(words) || (isCode && CODE.test(words) && !PLAIN_CODE.test(words));
  }

  /** The Recorder takes a field's value as its text, even a password's, and may keep only the start of it. */
  #isShownBy(chain: Chain): boolean {
    return chain.some((part) => {
      const text = part.replace(/^(text|aria)\//, "");
      const isStart = part.startsWith("text/") && this.#values.some((value) => value.startsWith(text));
      return (isStart && text.length >= SHORTEST) || this.foundIn(text);
    });
  }
}
