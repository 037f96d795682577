/** Shares a date or time out among the sections of a field. */
import type { Section } from "../in-page/sections.ts";

type Shape = Pick<Section, "unit" | "isNumber">;

const DATE_UNITS = ["year", "month", "day"] as const;

function monthNamed(word: string): string | undefined {
  const names = Array.from({ length: 12 }, (_, index) => new Date(2000, index).toLocaleString("en", { month: "long" }));
  const index = names.findIndex((name) => word.length >= 3 && name.toLowerCase().startsWith(word.toLowerCase()));
  return index < 0 ? undefined : String(index + 1);
}

/**
 * What to type into each section; undefined if the text doesn't fit them. An ISO date, and a month's name, go by their
 * meaning. Anything else goes in the order that it is written.
 */
export function partsFor(text: string, sections: Shape[]): string[] | undefined {
  const parts: (string | undefined)[] = sections.map(() => undefined);
  const give = (unit: Section["unit"], value: string | undefined): void => {
    const index = sections.findIndex((section) => section.unit === unit);
    if (index >= 0) parts[index] = value;
  };
  const iso = /^\s*(\d{4})-(\d\d)-(\d\d)T?/.exec(text);
  if (iso) for (const [index, unit] of DATE_UNITS.entries()) give(unit, iso[index + 1]);
  const rest = iso && parts.some(Boolean) ? text.slice(iso[0].length) : text;
  const words = rest.match(/\p{L}+/gu) ?? [];
  const month = words.map(monthNamed).find(Boolean);
  if (month) give("month", month);
  let numbers: string[] = [...(rest.match(/\d+/g) ?? [])];
  const open = sections.flatMap((section, index) => (section.isNumber && parts[index] === undefined ? index : []));
  const widthOf = (index: number): number => (sections[index]?.unit === "year" ? 4 : 2);
  if (numbers.length === 1 && open.length > 1) {
    numbers =
      new RegExp(`^${open.map((index) => `(\\d{${widthOf(index)}})`).join("")}$`).exec(rest.trim())?.slice(1) ?? [];
  }
  if (numbers.length !== open.length) return undefined;
  for (const [place, index] of open.entries()) parts[index] = numbers[place];
  const half = sections.findIndex(({ isNumber }) => !isNumber);
  if (half >= 0) {
    const hour = sections.findIndex(({ unit, isNumber }) => isNumber && !unit);
    const written = words.find((word) => /^[ap]m?$/i.test(word));
    parts[half] = written?.slice(0, 1).toLowerCase() ?? (Number(parts[hour]) < 12 ? "a" : "p");
    if (!written) parts[hour] = String(Number(parts[hour]) % 12 || 12);
  }
  return parts.map((part = "", index) => {
    if (!sections[index]?.isNumber) return part;
    return sections[index].unit === "year" && part.length === 2 ? `20${part}` : part.padStart(2, "0");
  });
}
