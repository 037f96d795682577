/** Where in its element a click landed, for the elements whose middle may be something else. */
import { tagOf, wordingOf } from "./clues.ts";
import { chainsOf, type Entry } from "./recording.ts";

/** These do the same wherever they are clicked, and hold no control of their own. */
const PLAIN_TAGS = /^(a|button|input|select|textarea|option|summary|label|span|b|i|em|strong|img|svg|path|use|h[1-6])$/;
const PLAIN_ROLES = /^(button|link|checkbox|radio|switch|tab|menuitem\w*|(text|search|combo)box|image|img)$/;

function isPlain(entry: Entry, isField: boolean): boolean {
  const chains = chainsOf(entry);
  const tag = tagOf(chains);
  const { name, role = "", text } = wordingOf(chains);
  // A field's text is its value, and a slider's is a number.
  const maySlide = tag === "input" && !isField && /^-?[\d.]+$/.test(text ?? "");
  if (maySlide || /slider|range\b/i.test(`${role} ${chains.flat().filter((part) => !/^(aria|text)\//.test(part))}`))
    return false;
  if (isField) return true;
  return tag ? PLAIN_TAGS.test(tag) : PLAIN_ROLES.test(role) || (name !== undefined && name === text);
}

/** The Recorder measures from the innermost element under the pointer, so the point is on none of its children. */
export function offsetOf(entry: Entry, isField: boolean): { x: number; y: number } | undefined {
  if (!("offsetX" in entry)) return undefined;
  const { offsetX: x = -1, offsetY: y = -1 } = entry;
  return x < 0 || y < 0 || isPlain(entry, isField) ? undefined : { x: Math.round(x), y: Math.round(y) };
}
