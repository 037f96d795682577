/** The words by which a field is known to take a password or a one-time code. */

/** Matched against lower-case words without accents. */
function anyOf(...patterns: string[]): RegExp {
  return new RegExp(patterns.join("|").normalize("NFKD").replace(/\p{M}/gu, ""), "u");
}

export const SECRET = anyOf(
  "pass ?(word|wd|code|phrase|wort)|kennwort|mot de passe|contrasena|palavra passe|wachtwoord|losenord|passord",
  "adgangskode|salasana|hasło|jelszo|пароль|パスワード|暗証番号|密码|密碼|비밀번호|كلمة المرور|סיסמה|••",
  "\\b(pass|pwd?|psw|passwd|mdp|senha|clave|heslo|parola|sifre|pin|secret|token|cvv|cvc)\\b|(api|access|private) ?key",
  "\\b(t?otp|mfa|2 fa|tan)\\b|one ?time (code|pin)|two factor|authenticator|einmal(code|kennwort)|验证码|驗證碼|인증 ?번호",
  "(verification|security|auth\\w*|login|sign in|access|sms|recovery|backup|digit) ?code|(認証|確認)コード",
  "(bestatigungs|sicherheits|verifizierungs|verificatie)code|код подтверждения",
  "(code|codigo|codice) (de |di |a )?(verifica|securite|seguridad|seguranca|sicurezza|acces|usage unique)",
);
/** These name a secret only when what was typed looks like one. */
export const CODE = anyOf("\\b([ck]ode?|codigo|codice|digit)\\b|код|コード");
export const PLAIN_CODE = anyOf(
  "\\b(zip|post|postal|area|cost|tax|gl|account|product|item|commodity|supplier|vendor|country)\\b",
  "\\b(project|promo(tion(al)?)?|coupon|discount|voucher|referral|campaign|budget|department|dept|cent(er|re)) code",
  "\\b(category|contract|order|invoice|billing|expense|ledger|job|part|material|asset|tariff|hs|unspsc|sku) code",
  "\\b(company|customer|entity|unit|site|plant|location|warehouse|region|state|currency|sort|swift|bank|reason) code",
);
/** "Promo code" is a kind of code. With one of these words before it, it is still the one that signs in. */
export const SIGN_IN_WORD = anyOf(
  "\\b(enter|type|paste|the|your|a|e ?mail\\w*|text|phone|mobile|app)\\b",
  "\\b(confirm\\w*|verif\\w*|activation|reset|temp\\w*)\\b",
);
/** Everyday things that share a word with a secret. */
const HARMLESS = new RegExp(
  [
    /\b(pass|token|pin|secret)[ _-]?(name|type|holder|label|title)\b/.source,
    /\b(visitor|boarding|parking|day)[ _-]?pass(?!\w| ?(word|code|phrase))/.source,
  ].join("|"),
  "gi",
);

export function wordsOf(text: string): string {
  return text
    .replace(HARMLESS, " ")
    .normalize("NFKD")
    .replace(/\p{M}/gu, "")
    .replace(/(?<=[a-z])(?=[A-Z\d])|(?<=\d)(?=[a-zA-Z])|(?<=[A-Z])(?=[A-Z][a-z])/g, " ")
    .replace(/[^\p{L}\d•]+/gu, " ")
    .toLowerCase();
}

/** `about` is all that the field is called, its label first. A bare "code" is a secret if `typed` looks like one. */
export function namesSecret(about: string, typed: string): boolean {
  const words = wordsOf(about);
  const isKindOfCode = /[A-Z]/.test(typed) && /\p{L} code\b/u.test(words.split(" ", 3).join(" "));
  const isCode = /^(?=.*\d)[\dA-Z -]{4,9}$/.test(typed) && CODE.test(words) && !PLAIN_CODE.test(words);
  return SECRET.test(words) || (isCode && (!isKindOfCode || SIGN_IN_WORD.test(words)));
}
