/** Removes what the Recorder logs as a side effect of something else, which a replay would do twice. */
import { tagOf } from "./clues.ts";
import { isSameElement } from "./elements.ts";
import { isCharacter, isEditing, isTypedIn } from "./keys.ts";
import { isEchoOfLabel } from "./labels.ts";
import { chainsOf, type Entry } from "./recording.ts";

type Change = Entry & { type: "change" };

function isPlainClick(entry: Entry | undefined): entry is Entry & { type: "click" } {
  return entry?.type === "click" && entry.button === "primary" && !entry.held?.length && !entry.assertedEvents?.length;
}

/** Early Recorders logged a change after each click on a checkbox or radio. */
function isEchoOfTick(click: Entry | undefined, change: Entry): boolean {
  const isBox = /\[@?(type|role)=["']?(checkbox|radio|switch)\b/.test(chainsOf(change).join());
  return change.type === "change" && isBox && click?.type === "click" && isSameElement(click, change);
}

/**
 * Choosing from a native select, or moving a slider, ends in a click on it. In a replay that would open the list again,
 * or move the slider from the value that it was just given.
 */
function isEndOfChoice(change: Entry | undefined, click: Entry): boolean {
  if (change?.type !== "change" || click.type !== "click" || !isSameElement(change, click)) return false;
  const tag = tagOf(chainsOf(click)) ?? "select";
  return isPlainClick(click) && (tag === "select" || (tag === "input" && /^-?[\d.]+$/.test(change.value)));
}

/** The Recorder has already folded a double click's own clicks, so one that comes before it is kept. */
export function tidy(entries: Entry[]): Entry[] {
  const kept: Entry[] = [];
  let echoed: Entry | undefined;
  for (const entry of entries) {
    const last = kept.at(-1);
    if (last !== echoed && isPlainClick(last) && isPlainClick(entry) && isEchoOfLabel(last, entry)) {
      echoed = last;
      continue;
    }
    if (isEchoOfTick(last, entry) || isEndOfChoice(last, entry)) continue;
    if (entry.type === "change") dropLeadUp(kept, entry);
    kept.push(entry);
  }
  return kept;
}

/** A tag field takes its value at a key such as the comma, which then is not in the next value. */
function wasEntered(earlier: Change, keys: Entry[], later: Change): boolean {
  const isEnded = /[,;]$/.test(earlier.value) && !later.value.startsWith(earlier.value.slice(0, -1));
  return isEnded || keys.some((key) => isCharacter(key) && !isTypedIn(later.value, key));
}

/** A change holds the field's whole value, so the clicks, edits and earlier values that led up to it add nothing. */
function dropLeadUp(kept: Entry[], change: Change): void {
  const isFormField = /^(input|textarea|select)$/.test(tagOf(chainsOf(change)) ?? "input");
  for (;;) {
    const at = kept.findLastIndex((each) => !isEditing(each));
    const before = kept[at];
    if (!before || before.assertedEvents?.length || !isSameElement(before, change)) break;
    if (before.type === "change" && wasEntered(before, kept.slice(at + 1), change)) return;
    kept.length = at + 1;
    // Any other element may need its click to become editable.
    if (before.type !== "change" && !(isFormField && isPlainClick(before))) return;
    kept.pop();
  }
  // A character that didn't end up in the value may be the shortcut that opened the field.
  kept.length = kept.findLastIndex((entry) => !isTypedIn(change.value, entry)) + 1;
}
