/** `today`, `now` and `unique`: what any template may name, unless its file has a value of that name. */
import * as z from "zod";
import { type Data, own } from "./data.ts";
import { isoAt, UTC } from "./dates.ts";

export const DATE_VALUES = ["today", "now"];
export const RUN_VALUES = [...DATE_VALUES, "unique"];

/** Fixed once for a run, and given to both of its halves. */
export const momentSchema = z.object({
  /** Unix milliseconds, by the gateway's clock. */
  at: z.number(),
  unique: z.string().optional(),
  /** Left out until it is known. The agent then uses its own. */
  time_zone: z.string().optional(),
});
export type Moment = z.infer<typeof momentSchema>;

/** No template can spell this. */
const ZONE = "(time zone)";

/** The outermost scope of a run's templates. Spread any other values over it. */
export function runValues({ at, unique, time_zone = UTC }: Moment): Data {
  const now = isoAt(at, time_zone);
  return { today: now.slice(0, 10), now, unique, [ZONE]: time_zone };
}

export function zoneOf(scope: Data): string {
  return String(own(scope, ZONE) ?? UTC);
}
