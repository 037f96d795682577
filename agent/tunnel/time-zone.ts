import { isTimeZone } from "../../core/dates.ts";

/** Where the laptop is now. Undefined if its system doesn't say. */
export function laptopTimeZone(): string | undefined {
  // Node keeps the zone that it started in until TZ is touched, and an agent outlasts a flight.
  if (process.env.TZ === undefined) delete process.env.TZ;
  const { timeZone } = new Intl.DateTimeFormat().resolvedOptions();
  return timeZone && isTimeZone(timeZone) ? timeZone : undefined;
}
