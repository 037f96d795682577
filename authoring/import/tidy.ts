/** Removes what the Recorder logs as a side effect of something else, which a replay would do twice. */
import { leafOf, type Part, tagOf } from "./clues.ts";
import { isCharacter, isEditing } from "./keys.ts";
import { chainsOf, type Entry, isSameElement } from "./recording.ts";

function isPlainClick(entry: Entry | undefined): boolean {
  return entry?.type === "click" && entry.button === "primary" && !entry.held?.length && !entry.assertedEvents?.length;
}

function bodiesOf(entry: Entry, kind: Part["kind"]): string[] {
  return chainsOf(entry)
    .map(leafOf)
    .flatMap((part) => (part.kind === kind ? [part.body.trim()] : []));
}

/** The recorded paths that pass through a label, each cut off there. */
function labelPaths(entry: Entry): string[] {
  const paths = [...bodiesOf(entry, "xpath"), ...bodiesOf(entry, "css")];
  return paths.flatMap((path) => /^(.*[/ ])?label(?![\w-])[^/ ]*/.exec(path)?.[0] ?? []);
}

/** A browser passes a label's click on to its control, and the Recorder logs both. Twice would untick a box. */
function isEchoOfLabel(label: Entry | undefined, control: Entry): boolean {
  if (!label || !isPlainClick(label) || !isPlainClick(control) || isSameElement(label, control)) return false;
  const labels = labelPaths(label);
  const [firstTag, secondTag] = [label, control].map((entry) => tagOf(chainsOf(entry)));
  if (firstTag === "input" || (labels.length === 0 && (firstTag || secondTag !== "input"))) return false;
  const texts = bodiesOf(label, "text");
  const isNamedByIt = bodiesOf(control, "aria").some((name) => texts.some((text) => name.startsWith(text)));
  return isNamedByIt || (secondTag === "input" && labelPaths(control).some((path) => labels.includes(path)));
}

/** Early Recorders logged a change after each click on a checkbox or radio. */
function isEchoOfTick(click: Entry | undefined, change: Entry): boolean {
  const isBox = /\[@?(type|role)=["']?(checkbox|radio|switch)\b/.test(chainsOf(change).join());
  return change.type === "change" && isBox && click?.type === "click" && isSameElement(click, change);
}

export function tidy(entries: Entry[]): Entry[] {
  const kept: Entry[] = [];
  for (const entry of entries) {
    const last = kept.at(-1);
    if (isEchoOfLabel(last, entry) || isEchoOfTick(last, entry)) continue;
    const tag = tagOf(chainsOf(entry));
    // Choosing from a native select ends in a click on it, which in a replay would open its list again.
    const closesList = last?.type === "change" && (tag ?? "select") === "select" && isSameElement(last, entry);
    if (closesList && isPlainClick(entry)) continue;
    if (entry.type === "doubleClick") while (isPlainClick(kept.at(-1)) && isSameElement(kept.at(-1), entry)) kept.pop();
    if (entry.type === "change") dropLeadUp(kept, entry, /^(input|textarea|select)$/.test(tag ?? "input"));
    kept.push(entry);
  }
  return kept;
}

/** A change holds the field's whole value, so the clicks, edits and earlier values that led up to it add nothing. */
function dropLeadUp(kept: Entry[], change: Entry & { type: "change" }, isFormField: boolean): void {
  for (;;) {
    const at = kept.findLastIndex((each) => !isEditing(each));
    const before = kept[at];
    if (!before || before.assertedEvents?.length || !isSameElement(before, change)) break;
    kept.length = at + 1;
    // Any other element may need its click to become editable.
    if (before.type !== "change" && !(isFormField && isPlainClick(before))) return;
    kept.pop();
  }
  // A character that didn't end up in the value may be the shortcut that opened the field.
  const isTyped = (entry: Entry | undefined): boolean =>
    entry !== undefined && "key" in entry && isCharacter(entry) && change.value.includes(entry.key);
  while (isTyped(kept.at(-1))) kept.pop();
}
