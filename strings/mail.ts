const OTHER_CODES = "zip|postal|post|promo|discount|area|tax|cost|colou?r|sort|error";
const OTHER_THINGS = "order|invoice|ticket|ref|reference|case|suite|box|ext|call|phone|tel|fax|id|copyright";

/** How sign-in mail speaks of its code. */
export const CODE_WORD = /code\b|\b(password|otp|pin|token|c[oó]digo|codice|verif\w+|sign[ -]?in|log[ -]?in)\b/gi;

/** The end of the text before a number that is something else. */
export const OTHER_NUMBER = new RegExp(
  `(\\b((${OTHER_CODES}) ?code|${OTHER_THINGS}|account (no|number))\\b( ?(us|at|on|no|number|is)\\b)*|©)[ .:#]*$`,
  "i",
);
