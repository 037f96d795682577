/**
 * What is done by script, and not by input, is planned in one call and made in the next. That holds it to a deadline as
 * a guard does input: a call that a frozen agent sends late does nothing.
 */
import { stopwatch } from "../../../core/timing.ts";
import { attribute, beginWork } from "./work.ts";

const IN_TIME_MS = 1_000;

let planned: { change(): unknown; age(): number } | undefined;

export function plan(change: () => unknown): void {
  planned = { change, age: stopwatch() };
}

/** False if it comes too late. */
export function makeChange(): boolean {
  const { change, age } = planned ?? {};
  planned = undefined;
  if (!change || !age || age() > IN_TIME_MS) return false;
  beginWork();
  attribute();
  change();
  return true;
}
