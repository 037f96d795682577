/** What in a text is shaped like a code, whatever stands round it. */
import { PLAIN_WORD } from "../../strings/mail.ts";

export interface Shape {
  /** As it is typed: without spaces, and with hyphens only if it has letters. */
  code: string;
  start: number;
  end: number;
  /** `letters` could be a word or a name, and `reference` is cut like REQ-204817. Both need more to vouch for them. */
  kind: "digits" | "mixed" | "letters" | "reference";
}

/** Letters and digits, with whatever joins a code, a phone number, a date, an amount or a file name. */
const TOKEN = new RegExp(
  [
    /[A-Z\d](?: [A-Z\d]){5,9}(?![\w-]| \d)/,
    /(?=\d{0,3}[A-Z])(?:[A-Z\d]{3} [A-Z\d]{3}|[A-Z\d]{4} [A-Z\d]{4})(?=\.?$)/,
    /\d+(?:(?:[ \-.,:/]|\) ?)\d+)*(?!\w|-[A-Z\d])/,
    /\w+(?:[-./]\w+)*/,
  ]
    .map(({ source }) => source)
    .join("|"),
  "gm",
);
/** Together or in equal groups, before nothing or before another number. */
const DIGITS =
  /^(?:\d{3}(?:[ -]\d{3}){1,2}|\d{4}[ -]\d{4}|\d{5}[ -]\d{5}|\d\d(?: \d\d){2,3}|\d(?: \d){3,9}|\d{4,10})(?=$| \d\d?$)/;
const LONGEST = 32;

function kindOf(token: string): Shape["kind"] | undefined {
  if (!/^[a-z\d -]+$/i.test(token) || !/[a-z]/i.test(token) || /^\d{1,3}-?[a-z]+$/.test(token)) return undefined;
  const groups = token.replaceAll(" ", "").split("-");
  const [first = ""] = groups;
  if (groups.length === 1 && (first.length < 4 || first.length > 12)) return undefined;
  const isEven = groups.every(({ length }) => length === first.length && length >= 3);
  if (/\d/.test(token)) return isEven ? "mixed" : /[a-z]/.test(token) ? undefined : "reference";
  const isOddlyWritten = !/[a-z]/.test(token) || /[a-z][A-Z]/.test(token) || groups.length > 2;
  return isEven && isOddlyWritten && !PLAIN_WORD.test(token.toLowerCase()) ? "letters" : undefined;
}

/** The first `most` of them. */
export function shapesIn(text: string, most: number): Shape[] {
  const shapes: Shape[] = [];
  for (const { 0: token, index } of text.matchAll(TOKEN)) {
    if (token.length < 4 || token.length > LONGEST || /^[A-Z]?[a-z]+$/.test(token)) continue;
    // The letter of G-048213 names the sender, and is not typed.
    const prefix = /^[A-Z]-\d{6}$/.test(token) ? 2 : 0;
    const digits = DIGITS.exec(token.slice(prefix))?.[0];
    const kind = digits ? "digits" : kindOf(token);
    const code = digits?.replace(/[ -]/g, "") ?? token.replaceAll(" ", "");
    if (kind) shapes.push({ code, kind, start: index, end: index + prefix + (digits ?? token).length });
    if (shapes.length === most) break;
  }
  return shapes;
}
