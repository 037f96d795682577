/** A browser passes a label's click on to its control, and the Recorder logs both. Twice would untick a box. */
import { leafOf, tagOf, wordingOf } from "./clues.ts";
import { isSameElement } from "./elements.ts";
import { chainsOf, type Entry } from "./recording.ts";

type Click = Entry & { type: "click" | "doubleClick" };

const CONTROL_TAGS = /^(input|button|select|textarea)$/;

/** The recorded paths that pass through a label, each cut off there. */
function labelPaths(entry: Entry): string[] {
  return chainsOf(entry)
    .map(leafOf)
    .filter(({ kind }) => kind === "xpath" || kind === "css")
    .flatMap(({ body }) => /^(.*[/ ])?label(?![\w-])[^/ ]*/.exec(body.trim())?.[0] ?? []);
}

/** The echo of a control with no box of its own is logged on the nearest thing around it that has one. */
function isWithinLabel(first: Click, second: Click): boolean {
  const labels = labelPaths(first);
  if (!labelPaths(second).some((path) => labels.includes(path))) return false;
  if (isSameElement(first, second)) return first.offsetX === second.offsetX && first.offsetY === second.offsetY;
  const tag = tagOf(chainsOf(second)) ?? "";
  return CONTROL_TAGS.test(tag) || tag === "label";
}

export function isEchoOfLabel(first: Click, second: Click): boolean {
  const [firstTag, secondTag] = [first, second].map((entry) => tagOf(chainsOf(entry)));
  if (CONTROL_TAGS.test(firstTag ?? "") || `${first.frame}` !== `${second.frame}`) return false;
  if (isWithinLabel(first, second)) return true;
  if (isSameElement(first, second)) return false;
  const label = wordingOf(chainsOf(first));
  const control = wordingOf(chainsOf(second));
  const isInLabel = labelPaths(first).length > 0;
  if (!isInLabel && label.name !== undefined && label.role === undefined) return false;
  // The echo has the pointer's place, which is off the control. No real click is.
  if ((second.offsetX ?? 0) < -1 || (second.offsetY ?? 0) < -1) return true;
  if (secondTag !== undefined && !CONTROL_TAGS.test(secondTag)) return false;
  if (label.text === undefined) {
    const mayBeBox = secondTag === "input" || (control.name !== undefined && control.text === undefined && !secondTag);
    return isInLabel && mayBeBox && labelPaths(second).length === 0;
  }
  const isNamedByIt = isInLabel || label.mayBeCut ? control.name?.startsWith(label.text) : control.name === label.text;
  // A button that shows the same words is named by its own text.
  return isNamedByIt === true && control.text !== label.text && (isInLabel || secondTag !== "button");
}
