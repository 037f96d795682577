/** Turns a mail's bodies into plain lines. Each pass takes time in proportion to the text. */
import { own } from "../../core/data.ts";
import { GLUED_WORD } from "../../strings/mail.ts";

const ENTITIES: Record<string, string> = { copy: "©", amp: "&", ndash: "-", euro: "€", pound: "£", zwnj: "", shy: "" };
const ACCENTS: Record<string, string> = { acute: "\u0301", grave: "\u0300", uml: "\u0308", tilde: "\u0303" };
const INLINE_TAGS = /(?:<\/?(?:span|b|strong|i|em|u|font|a|code)\b[^<>]*>)+/gi;
/** A code set as a row of cells. */
const CELLS = /^(?:(?:\d{1,3}|[A-Z])\n(?:-\n)?){2,10}/gm;

function characterOf(_entity: string, numeric: string | undefined, name: string): string {
  if (numeric) return String.fromCharCode(Number.parseInt(name, numeric === "#" ? 10 : 16));
  const accent = own(ACCENTS, name.slice(1));
  return accent ? `${name[0]}${accent}`.normalize() : (own(ENTITIES, name) ?? " ");
}

/** The text that a reader would see. Styles and attributes go, and with them colours and links. */
export function visibleText(html: string): string {
  const isWithinCode = (tags: string, at: number, all: string): boolean =>
    /^[\dA-Z-]{2}(?![a-z])/.test(`${all[at - 1]}${all.slice(at + tags.length, at + tags.length + 2)}`);
  return html
    .replace(/<(style|script|head)\b[\s\S]*?(<\/\1\s*>|$)|<!--[\s\S]*?(-->|$)/gi, " ")
    .replace(/\s+/g, " ")
    .replace(INLINE_TAGS, (tags, at: number, all: string) => (isWithinCode(tags, at, all) ? "" : " "))
    .replace(/<[^<>]*>|$/g, "\n")
    .replace(/&(#x?)?(\w{1,8});/gi, characterOf)
    .replace(/\s+/g, (gap) => (gap.includes("\n") ? "\n" : " "))
    .replace(CELLS, (cells) => `${cells.replaceAll("\n", "")}\n`);
}

/** The zeros of the Arabic, Persian, Indian, Thai, Lao, Tibetan, Burmese and Khmer digits. */
const ZEROS = [
  0x660, 0x6f0, 0x966, 0x9e6, 0xa66, 0xae6, 0xb66, 0xbe6, 0xc66, 0xce6, 0xd66, 0xe50, 0xed0, 0xf20, 0x1040, 0x17e0,
];
const DIGITS = new Map(
  ZEROS.flatMap((zero) => Array.from({ length: 10 }, (_, digit) => [String.fromCharCode(zero + digit), `${digit}`])),
);
const OTHER_DIGIT = new RegExp(`[${[...DIGITS.keys()].join("")}]`, "g");

/** One way of writing each digit, dash and space; nothing invisible; no empty line, and no mark of quotation. */
export function plainText(text: string): string {
  return text
    .replace(/[\uFF01-\uFF5E]/g, (wide) => String.fromCharCode(wide.charCodeAt(0) - 0xfee0))
    .replace(OTHER_DIGIT, (digit) => DIGITS.get(digit) ?? digit)
    .replace(/[\u200B-\u200F\u202A-\u202E\u2060-\u2069\u061C\u00AD\uFEFF]|\u034F/g, "")
    .replace(/[\u2010-\u2013]/g, "-")
    .replace(/[^\S\n]+/g, " ")
    .replace(/ ?\n[\s>]*/g, "\n")
    .trim();
}

/** Plain text without links, addresses or emphasis, and with each wrapped sentence on one line again. */
export function prose(text: string): string {
  return plainText(
    text
      .replace(/(?:https?:\/\/|www\.)[^\s<>]+/g, " ")
      .replace(/(?<![\w.+-])[\w.+-]+@[\w.-]*\w/g, "@")
      .replace(GLUED_WORD, "$& ")
      .replace(/[*`|]|(?<![a-z\d])_|_(?![a-z\d])/gi, " "),
  ).replace(/\n(?<=[^\n]{50}[^\n.:!?]\n)(?=[a-z]+[ :])/g, " ");
}
