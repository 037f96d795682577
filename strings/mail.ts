/** How sign-in mail speaks of its code, and of numbers that are something else. */
const CODE = "code|\\b(?:otp|pin|one-time password|c[oó]digo|codice)|コード|验证码|驗證碼";
const OTHER_CODES = "zip|postal|post|promo|discount|area|tax|cost|colou?r|sort|error|item|product|supplier|vendor";
const OTHER_THINGS = "order|po|invoice|ticket|ref|reference|case|suite|box|ext|call|phone|tel|fax|copyright";

/** Mail with none of this holds no code, whatever its numbers. */
export const CODE_WORD = new RegExp(
  `(?<!(?:${OTHER_CODES}) ?)(?:${CODE})(?![a-z])|\\b(?:verif\\w+|to (?:sign|log) ?in)\\b`,
  "gi",
);

/** The end of the text before a code: "code is", "code (". */
export const BEFORE_CODE = new RegExp(`(?:${CODE})(?: is| ist| est| es|は|是)?[\\s:：(*_"]*$`, "i");

/** The start of the text after one. */
export const AFTER_CODE = /^[*_]* is your\b/i;

/** A code that is the reader's own outranks a "Pin code" in the sender's address. */
export const YOURS = /\b(your|verification|security|sign-in|login)\b[^\n.]*\n?$/i;

/** The end of the text before a number that is something else. */
export const OTHER_NUMBER = new RegExp(
  `(\\b((${OTHER_CODES}) ?code|${OTHER_THINGS}|account (no|number))\\b( ?(us|at|on|no|number|id|is)\\b)*|©)[ .:#]*$`,
  "i",
);
