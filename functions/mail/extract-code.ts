import { own } from "../../core/data.ts";
import { AFTER_CODE, BEFORE_CODE, CODE_WORD, OTHER_NUMBER, YOURS } from "../../strings/mail.ts";

/** Capitals mixed with digits; or a whole run of digits, with whatever joins a phone number, date or amount. */
const TOKEN = /\b(?=[A-Z]*\d)(?=\d*[A-Z])[A-Z\d]{6,8}\b|\d+(?:(?:[ \-.,:/]|\) ?)\d+)*/g;
/** Four to eight digits: together, or in equal groups. */
const DIGITS = /^(\d{3}[ -]\d{3}|\d{4}[ -]\d{4}|\d{2}( \d{2}){2}|\d( \d){5,7}|\d{4,8})(?!\d)/;
const NEAR = 120;

const ENTITIES: Record<string, string> = { copy: "©", amp: "&", ndash: "-", zwnj: "", shy: "" };
const INLINE_TAGS = /(?:<\/?(?:span|b|strong|i|em|u|font|a|code)\b[^<>]*>)+/gi;

/** The text that a reader would see. Styles and attributes go, and with them colours and links. */
export function visibleText(html: string): string {
  const betweenDigits = (tags: string, at: number, all: string): boolean =>
    /^\d\d$/.test(`${all[at - 1]}${all[at + tags.length]}`);
  return (
    html
      .replace(/<(style|script|head)\b[\s\S]*?(<\/\1\s*>|$)|<!--[\s\S]*?(-->|$)/gi, " ")
      .replace(/\s+/g, " ")
      .replace(INLINE_TAGS, (tags, at: number, all: string) => (betweenDigits(tags, at, all) ? "" : " "))
      .replace(/<[^<>]*>/g, "\n")
      .replace(/&(#x?)?(\w{1,8});/gi, (_entity, numeric: string | undefined, name: string) =>
        numeric ? String.fromCharCode(Number.parseInt(name, numeric === "#" ? 10 : 16)) : (own(ENTITIES, name) ?? " "),
      )
      // A code set as a row of cells.
      .replace(/(?<=^|\n)( *\d{1,3} *\n\s*){2,8}/g, (cells) => `${cells.replace(/\s/g, "")}\n`)
  );
}

function tidy(text: string): string {
  return text
    .replace(/[\u200B-\u200D\u2060\u00AD]/g, "")
    .replace(/[\u2010-\u2013]/g, "-")
    .replace(/https?:\/\/\S+/g, " ")
    .replace(/[^\S\n]+/g, " ")
    .replace(/ ?\n\s*/g, "\n");
}

interface Candidate {
  code: string;
  score: number;
}

function candidatesIn(text: string): Candidate[] {
  const words = Array.from(text.matchAll(CODE_WORD), ({ index }) => index);
  return Array.from(text.matchAll(TOKEN)).flatMap(({ 0: token, index }) => {
    const before = text.slice(Math.max(0, index - 40), index);
    const after = text.slice(index + token.length, index + token.length + 12);
    const isIntroduced = BEFORE_CODE.test(before) || AFTER_CODE.test(after);
    const digits = DIGITS.exec(token)?.[0];
    const written = /[A-Z]/.test(token) ? token : digits;
    if (!written || OTHER_NUMBER.test(before) || /^[^ ]/.test(token.slice(written.length))) return [];
    const code = written.replace(/[ -]/g, "");
    const near = words.reduce((best, at) => Math.max(best, NEAR - Math.abs(index - at)), 0);
    if (isIntroduced) return [{ code, score: near + (YOURS.test(before) || AFTER_CODE.test(after) ? 4 : 3) * NEAR }];
    // With nothing to call it a code, it must stand alone and look like one.
    const isPartOfSomething = /([a-z#+$€£(]|[a-z]-)$/i.test(before) || /^([a-z%@]|-[a-z])/i.test(after);
    const isLikely = code.length === 6 || (near > NEAR / 2 && !/^(19|20)\d\d$/.test(code));
    return token === digits && isLikely && !isPartOfSomething
      ? [{ code, score: near + (code.length === 6 ? NEAR : 0) }]
      : [];
  });
}

/** The sign-in code in a mail's subject and bodies; undefined if it speaks of none, or two are as likely. */
export function extractCode(parts: string[]): string | undefined {
  const texts = parts.map(tidy);
  if (!texts.some((text) => text.search(CODE_WORD) >= 0)) return undefined;
  const [best, ...others] = texts.flatMap(candidatesIn).sort((a, b) => b.score - a.score);
  return others.some(({ code, score }) => score === best?.score && code !== best.code) ? undefined : best?.code;
}
