import { fieldsOf, needsForm } from "./fields.ts";
import type { Action } from "./listings.ts";
import { ask } from "./sheet.ts";

/** What was last typed, by action, so that a mistake can be corrected rather than typed again. */
const drafts = new Map<string, Map<string, string>>();

/** Asks for required params and confirms a destructive action, in one sheet. Undefined if the presenter backs out. */
export async function askParams(action: Action, title: string): Promise<Record<string, unknown> | undefined> {
  if (!needsForm(action) && !action.destructive) return {};
  const fields = fieldsOf(action);
  for (const { name, control } of fields) control.value = drafts.get(action.id)?.get(name) ?? "";
  const isWanted = await ask({
    title,
    text: action.description,
    warning: action.destructive ? "This can't be undone." : undefined,
    rows: fields.map(({ row }) => row),
    yes: action.destructive ? "Yes, run it" : "Run",
  });
  if (!action.destructive) drafts.set(action.id, new Map(fields.map(({ name, control }) => [name, control.value])));
  return isWanted ? Object.fromEntries(fields.map(({ name, value }) => [name, value()])) : undefined;
}
