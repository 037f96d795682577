/**
 * Whether a field holds the text that was typed. An app may dress it (a mask, a currency, another case, trimming), and
 * may not lose, merge, double or add to it. This file touches no page, so it is tested by itself.
 */

export type Fit = "exact" | "formatted" | "wrong";

const DATE = /^\d{1,4}([./-])\d{1,2}\1\d{1,4}(?!\d)/;
const ISO_DATE = /^\d{4}-\d\d-\d\d/;
const NUMBER = /^[\p{Sc}\s]*-?[\p{Sc}\s]*(0|[1-9][\d,.' ]*|0?[.,]\d+)[\p{Sc}%\s]*$/u;
/** A long document's editor draws only the lines near the caret. */
const FEWEST_DRAWN_LINES = 20;

/** Without what editors change as a matter of typography. */
function plain(text: string): string {
  return text
    .normalize("NFKC")
    .replace(/[\u200b\u200e\u200f\u2066-\u2069\ufeff]/g, "")
    .replace(/[‘’]/g, "'")
    .replace(/[“”]/g, '"')
    .replace(/[–—−]|--/g, "-")
    .toLowerCase();
}

export function lettersAndDigits(text: string): string {
  return plain(text).replace(/[^\p{L}\p{N}\p{M}\p{Extended_Pictographic}]/gu, "");
}

export function isDate(text: string): boolean {
  return DATE.test(text.trim());
}

/** Whether `before` is a date, and `now` has its year at the other end, or has lost its separators. */
export function isInAnotherForm(before: string, now: string): boolean {
  const isYearFirst = (date: string): boolean => /^\s*\d{4}/.test(date);
  return isDate(before) && (isDate(now) ? isYearFirst(before) !== isYearFirst(now) : /^\d+$/.test(now));
}

function linesOf(text: string): string[] {
  const lines = plain(text).split(/\r\n?|\n/);
  return lines.map((line) => line.replace(/\s+/g, " ").trim()).filter(Boolean);
}

/** What the one number in the text may mean, with a point or a comma for its decimals. Empty if there is none. */
function valuesIn(text: string): number[] {
  const [, before = "", digits] = /^(\D*?)([.,]?\d(?:[\d,.' ]*\d)?)\D*$/.exec(text) ?? [];
  if (digits === undefined) return [];
  const sign = /-\W*$/.test(before) && !/\p{L}-/u.test(before) ? -1 : 1;
  const conventions = [
    /^(\d*|\d{1,3}(?:[,' ]\d{2,3})*[,' ]\d{3})(?:\.(\d+))?$/,
    /^(\d*|\d{1,3}(?:[.' ]\d{3})+)(?:,(\d+))?$/,
  ];
  return conventions.flatMap((convention) => {
    const [, whole, fraction = "0"] = convention.exec(digits) ?? [];
    return whole === undefined ? [] : sign * Number(`${whole.replace(/\D/g, "")}.${fraction}`);
  });
}

function monthsIn(text: string): number[] {
  const locales = ["en", globalThis.document?.documentElement.lang || undefined];
  const nameOf = (month: number, locale: string | undefined): string =>
    lettersAndDigits(new Date(2000, month - 1).toLocaleString(locale, { month: "short" })).slice(0, 3);
  const words = text.match(/\p{L}{3,}/gu) ?? [];
  const months = Array.from({ length: 12 }, (_, index) => index + 1);
  return months.filter((month) => words.some((word) => locales.some((each) => word.startsWith(nameOf(month, each)))));
}

function isSameDate(wanted: string, shown: string): boolean {
  const numbersIn = (text: string): number[] => (text.match(/\d+/g) ?? []).map(Number);
  const [given, months] = [numbersIn(wanted), /\p{L}{3}/u.test(shown) ? monthsIn(shown) : []];
  const found = [...months, ...numbersIn(shown)];
  if (found.length === 1) return lettersAndDigits(wanted) === lettersAndDigits(shown);
  // A year may gain its century, and a date its midnight.
  while (found.length > given.length && found.at(-1) === 0) found.pop();
  const keys = (numbers: number[]): number[] =>
    numbers.map((each) => (each >= 2000 && each < 2100 ? each - 2000 : each));
  // Only where one side says which number is the month can the order differ.
  const mayReorder = ISO_DATE.test(wanted) !== ISO_DATE.test(shown) || months.length > 0;
  const [ours, theirs] = [given, found].map((numbers) => (mayReorder ? keys(numbers).sort() : keys(numbers)).join());
  return ours === theirs;
}

/** A mask may change or drop a separator beside a digit, and add its own. Every other character must be there. */
function isMasked(wanted: string, shown: string): boolean {
  const characters = Array.from(wanted);
  const hasWords = /\p{L}{2}/u.test(wanted);
  const filler = "[^\\p{L}\\p{N}]";
  const parts = characters.map((character, index) => {
    const literal = `\\u{${character.codePointAt(0)?.toString(16)}}`;
    if (lettersAndDigits(character)) return `${filler}*?${literal}`;
    const isByDigit = /\d/.test(`${characters[index - 1] ?? ""}${characters[index + 1] ?? ""}`);
    if (!hasWords || (isByDigit && /[\s\-/()]/.test(character))) return "";
    return character === " " ? filler : ` ?${literal}`;
  });
  // A country's code, a currency or a unit may stand round what has no words of its own.
  const [before, after] = hasWords ? ["", ""] : ["(?:\\+\\d{1,3}|\\p{L}{1,4}(?!\\p{N}))?", "(?:\\p{L}{1,4}\\.?)?"];
  const isProse = /\p{L} \p{L}/u.test(wanted) && !/\d/.test(wanted);
  if (isProse)
    return [shown, shown.replace(/^\W/, "")].some(
      (each) => each.replace(/[-_]/g, " ") === wanted.replace(/[-_]/g, " "),
    );
  return new RegExp(`^${before}${parts.join("")}${filler}*${after}$`, "u").test(shown);
}

const LONGEST_MASKED = 64;

/** For a field of one line. */
export function fitOfLine(text: string, value: string): Fit {
  if (text === value) return "exact";
  const [wanted = "", shown = ""] = [text, value].map((each) => linesOf(each).join(" "));
  const fits = (): boolean => {
    if (wanted === shown) return true;
    // An empty mask shows its own characters, and an empty amount may show as zero.
    if (wanted === "") return /^(\+\d{1,3})?[^\p{L}1-9]*$|^[dmyh\W]{8,}$/u.test(shown);
    if (lettersAndDigits(wanted) === "") return false;
    // A number field drops leading zeros.
    if (/^\d+$/.test(shown) && wanted.replace(/^0+/, "") === shown) return true;
    if (isDate(wanted)) return isSameDate(wanted, shown);
    const [ours, theirs] = [NUMBER.test(wanted) ? valuesIn(wanted) : [], valuesIn(shown)];
    if (ours.length > 0 && theirs.length > 0 && !shown.startsWith("+")) {
      return ours.some((each) => theirs.includes(each)) && !/\p{L}{5}|^\p{L}+\d/u.test(shown);
    }
    return wanted.length <= LONGEST_MASKED && !/^-\d/.test(wanted) && isMasked(wanted, shown);
  };
  return fits() ? "formatted" : "wrong";
}

/** For a text area or an editor, which keeps each line apart. */
export function fitOfLines(text: string, value: string): Fit {
  const bare = (each: string): string =>
    each
      .replace(/\u00a0/g, " ")
      .replace(/[\r\n]+/g, "\n")
      .trim();
  if (bare(text) === bare(value)) return "exact";
  const [wanted, shown] = [linesOf(text), linesOf(value)];
  const drawn = shown.length >= FEWEST_DRAWN_LINES ? wanted.slice(-shown.length) : wanted;
  return drawn.join("\n") === shown.join("\n") ? "formatted" : "wrong";
}
