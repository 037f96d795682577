import { CODE_WORD, OTHER_NUMBER } from "../../strings/mail.ts";

/** A whole run of digits, with whatever joins the groups of a phone number, date or amount. */
const NUMBER = /\d+(?:(?:[ \-–.,:/]|\) ?)\d+)*/g;
/** Four to eight digits: together, in two equal groups, or one by one. */
const CODE_SHAPE = /^(\d{4,8}|\d{3}[ \-–]\d{3}|\d{4}[ \-–]\d{4}|\d( \d){5,7})$/;
const NEAR = 120;

const ENTITIES: Record<string, string> = { copy: "©", amp: "&", ndash: "–", zwnj: "", shy: "" };

/** The text that a reader would see. Styles and attributes go, and with them colours and links. */
export function visibleText(html: string): string {
  return (
    html
      .replace(/<(style|script|head)\b[\s\S]*?(<\/\1\s*>|$)|<!--[\s\S]*?(-->|$)/gi, " ")
      .replace(/\s+/g, " ")
      .replace(/<\/?(span|b|strong|i|em|u|font|a|code)\b[^<>]*>/gi, "")
      .replace(/<[^<>]*>/g, "\n")
      .replace(/&(#x?)?(\w{1,8});/gi, (_entity, numeric: string | undefined, name: string) => {
        if (numeric) return String.fromCharCode(Number.parseInt(name, numeric === "#" ? 10 : 16));
        return Object.hasOwn(ENTITIES, name) ? (ENTITIES[name] ?? "") : " ";
      })
      // A code set as a row of cells, one digit in each.
      .replace(/(?<=^|\n)( *\d *\n\s*){6,8}/g, (cells) => `${cells.replace(/\s/g, "")}\n`)
  );
}

interface Candidate {
  code: string;
  score: number;
}

function candidatesIn(written: string): Candidate[] {
  const text = written
    .replace(/[\u200B-\u200D\u2060\u00AD]/g, "")
    .replace(/https?:\/\/\S+/g, " ")
    .replace(/[^\S\n]+/g, " ")
    .replace(/ ?\n\s*/g, "\n");
  const words = Array.from(text.matchAll(CODE_WORD), (word) => ({ at: word.index, isCode: /code$/i.test(word[0]) }));
  return Array.from(text.matchAll(NUMBER)).flatMap(({ 0: number, index }) => {
    const before = text.slice(Math.max(0, index - 40), index);
    const after = text.slice(index + number.length, index + number.length + 2);
    const isPartOfSomething = /([\p{L}#+$€£_(]|\p{L}-)$/u.test(before) || /^([\p{L}%@_]|-\p{L})/u.test(after);
    if (!CODE_SHAPE.test(number) || isPartOfSomething || OTHER_NUMBER.test(before)) return [];
    const code = number.replace(/\D/g, "");
    const isIntroduced = /(code|pin|otp)( is)?:?\s*$/i.test(before);
    const nearness = words.map(({ at, isCode }) => (NEAR - Math.abs(index - at)) / (isCode ? 1 : 2));
    const near = nearness.reduce((a, b) => Math.max(a, b), 0);
    // Six digits are a code unless something says otherwise. Any other length must be called one.
    if (code.length !== 6 && !isIntroduced && (near < NEAR / 2 || /^(19|20)\d\d$/.test(code))) return [];
    return [{ code, score: near + (code.length === 6 ? NEAR : 0) + (isIntroduced ? 2 * NEAR : 0) }];
  });
}

/** The sign-in code in a mail's subject and bodies; undefined if there is none, or two are as likely. */
export function extractCode(parts: string[]): string | undefined {
  const [best, ...others] = parts.flatMap(candidatesIn).sort((a, b) => b.score - a.score);
  return others.some(({ code, score }) => score === best?.score && code !== best.code) ? undefined : best?.code;
}
