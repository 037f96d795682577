/** Tells from a mutation's reply whether it did anything. Row security refuses with nulls, and no error. */
import { type Data, isData } from "../../core/data.ts";
import { ASIDE_FIELDS, ROW_FIELDS, VERDICT_FIELDS } from "../../strings/replies.ts";

/** A reply's fields, without those that say nothing of a record. */
export function fieldsOf(reply: Data): [string, unknown][] {
  return Object.entries(reply).filter(([name]) => !ASIDE_FIELDS.includes(name));
}

function leavesOf(value: unknown): unknown[] {
  if (Array.isArray(value)) return value.flatMap(leavesOf);
  if (!isData(value)) return [value];
  return fieldsOf(value).flatMap(([name, inner]) =>
    inner === false && VERDICT_FIELDS.includes(name) ? [] : leavesOf(inner),
  );
}

/** Whether a value is null, or holds nulls and nothing else, however deep. */
export function isOnlyNulls(value: unknown): boolean {
  const leaves = leavesOf(value);
  return leaves.length > 0 && leaves.every((leaf) => leaf === null);
}

/** Whether a change of many rows met none. */
export function metNoRow(value: unknown): boolean {
  const counts = isData(value) ? Object.entries(value).filter(([name]) => ROW_FIELDS.includes(name)) : [];
  return counts.length > 0 && counts.every(([, rows]) => rows === 0 || (Array.isArray(rows) && rows.length === 0));
}

export function didNothing(value: unknown): boolean {
  return isOnlyNulls(value) || metNoRow(value);
}
