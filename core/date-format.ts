/** Formats such as `MM/DD/YYYY` and `dddd [the] Do`. Names are English. */
import { own } from "./data.ts";

type Part = (wall: Date) => string | number;

const ENDINGS: Record<string, string> = { one: "st", two: "nd", few: "rd", other: "th" };

const two = (value: number): string => String(value).padStart(2, "0");
const hour12 = (wall: Date): number => wall.getUTCHours() % 12 || 12;
const named =
  (options: Intl.DateTimeFormatOptions): Part =>
  (wall) =>
    wall.toLocaleDateString("en-US", { ...options, timeZone: "UTC" });

const DATE_PARTS: Record<string, Part> = {
  YYYY: (wall) => wall.getUTCFullYear(),
  YY: (wall) => two(wall.getUTCFullYear() % 100),
  MMMM: named({ month: "long" }),
  MMM: named({ month: "short" }),
  MM: (wall) => two(wall.getUTCMonth() + 1),
  M: (wall) => wall.getUTCMonth() + 1,
  DD: (wall) => two(wall.getUTCDate()),
  D: (wall) => wall.getUTCDate(),
  Do: (wall) =>
    `${wall.getUTCDate()}${ENDINGS[new Intl.PluralRules("en-US", { type: "ordinal" }).select(wall.getUTCDate())]}`,
  dddd: named({ weekday: "long" }),
  ddd: named({ weekday: "short" }),
};

const TIME_PARTS: Record<string, Part> = {
  HH: (wall) => two(wall.getUTCHours()),
  H: (wall) => wall.getUTCHours(),
  hh: (wall) => two(hour12(wall)),
  h: hour12,
  mm: (wall) => two(wall.getUTCMinutes()),
  ss: (wall) => two(wall.getUTCSeconds()),
  A: (wall) => (wall.getUTCHours() < 12 ? "AM" : "PM"),
  a: (wall) => (wall.getUTCHours() < 12 ? "am" : "pm"),
};

const PARTS: Record<string, Part> = { ...DATE_PARTS, ...TIME_PARTS, T: () => "T" };

/** Words in brackets, or a run of one letter. */
const TOKEN = /\[([^\]]*)\]|Do|([A-Za-z])\2*/g;

/** Why the format can't be used, if so. A stray letter is refused: `dd/mm/yyyy` must never type a wrong date. */
export function formatFault(format: string, hasTime: boolean): string | undefined {
  const tokens = Array.from(format.matchAll(TOKEN), ([token]) => token).filter((token) => !token.startsWith("["));
  const stray = tokens.find((token) => !own(PARTS, token));
  if (stray !== undefined || tokens.length === 0) {
    const known = Object.keys({ ...DATE_PARTS, ...TIME_PARTS }).join(" ");
    return `"${stray ?? format}" is no part of a date format. Use ${known}, and put other words in [brackets].`;
  }
  const timed = hasTime ? undefined : tokens.find((token) => own(TIME_PARTS, token));
  return (
    timed && `"${timed}" is part of a time of day, and this is a date alone. The month is MM; for a time, use now.`
  );
}

export function formatDate(wall: Date, format: string): string {
  return format.replace(TOKEN, (token, words?: string) => words ?? String(own(PARTS, token)?.(wall) ?? token));
}
