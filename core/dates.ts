/** Dates as ISO text, `2026-03-07` or `2026-03-07T09:30:00-05:00`. Nothing here reads this machine's clock or zone. */

const DAY_MS = 86_400_000;
const ISO = /^(\d{4}-\d\d-\d\d)(?:[T ](\d\d:\d\d(?::\d\d)?)(?:\.\d+)?(Z|[+-]\d\d:\d\d)?)?$/;

export const UTC = "UTC";

/** What a calendar and a clock on the wall show, held in a Date's UTC fields. */
export interface WallTime {
  wall: Date;
  hasTime: boolean;
}

export function isTimeZone(name: string): boolean {
  try {
    return Boolean(new Intl.DateTimeFormat("en-US", { timeZone: name }));
  } catch {
    return false;
  }
}

function offsetAt(instant: number, timeZone: string): number {
  const named = new Intl.DateTimeFormat("en-US", { timeZone, timeZoneName: "longOffset" }).format(instant);
  const [, sign, hours, minutes] = /GMT([+-])(\d\d):(\d\d)/.exec(named) ?? [];
  return sign ? Number(`${sign}1`) * (Number(hours) * 60 + Number(minutes)) * 60_000 : 0;
}

/** `+05:30`, or `Z`. */
function offsetText(ms: number): string {
  return ms === 0 ? "Z" : (ms < 0 ? "-" : "+") + new Date(Math.abs(ms)).toISOString().slice(11, 16);
}

export function isoAt(instant: number, zone: string): string {
  const offset = offsetAt(instant, zone);
  return new Date(instant + offset).toISOString().slice(0, 19) + offsetText(offset);
}

/** A time that the clocks skip is read as the hour after, and one that they repeat as its first coming. */
function instantOf(wall: number, zone: string): number {
  const before = wall - offsetAt(wall - DAY_MS, zone);
  const after = wall - offsetAt(wall + DAY_MS, zone);
  return [before, after].find((instant) => instant + offsetAt(instant, zone) === wall) ?? before;
}

/** A time with an offset is moved into the zone. Undefined for text that is no ISO date. */
export function readDate(text: string, zone: string): WallTime | undefined {
  const [, day, time, offset] = ISO.exec(text.trim()) ?? [];
  const written = new Date(`${day}T${time ?? "00:00"}Z`);
  // A Date would take 30 February for 2 March.
  if (written.toJSON()?.slice(0, 10) !== day || !day) return undefined;
  const instant = offset ? Date.parse(`${day}T${time}${offset}`) : undefined;
  if (Number.isNaN(instant)) return undefined;
  return { wall: instant === undefined ? written : new Date(instant + offsetAt(instant, zone)), hasTime: !!time };
}

/** Calendar days: the time of day stays, though the clocks change in between. */
export function addDays({ wall, hasTime }: WallTime, days: number): WallTime {
  return { wall: new Date(wall.getTime() + days * DAY_MS), hasTime };
}

export function toIso({ wall, hasTime }: WallTime, zone: string): string {
  return hasTime ? isoAt(instantOf(wall.getTime(), zone), zone) : wall.toISOString().slice(0, 10);
}
