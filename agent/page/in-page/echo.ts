/** Whether an app that took text out of its field now shows that text itself: as tags, or as an editor's lines. */
import { ancestorsOf, drawnText, fold, isVisible, textsIn } from "./dom.ts";
import { lettersAndDigits } from "./same-text.ts";
import { changedNodes } from "./work.ts";

/** `rest` is what is still in the field. */
function areTags(text: string, rest: string, nodes: Node[]): boolean {
  const shown = new Set([rest, ...nodes.map(({ textContent }) => textContent ?? "")].map(lettersAndDigits));
  const areShown = (pieces: string[]): boolean =>
    pieces.map(lettersAndDigits).every((piece) => !piece || shown.has(piece));
  const isPartial = lettersAndDigits(rest) !== lettersAndDigits(text);
  return isPartial && [/\n/, /[\n,;]/, /[\s,;]/].some((separator) => areShown(text.split(separator)));
}

/** An editor draws only the lines near its caret, which ends at the last, and keeps them in any order. */
function areLines(text: string, part: Element): boolean {
  const line = ancestorsOf(part, 3).findLast(({ textContent }) => textContent === part.textContent) ?? part;
  if (getComputedStyle(line).display === "inline") return false;
  // A tab is drawn with no fixed width.
  const bare = (each: string): string => (text.includes("\t") ? fold(each) : each.replace(/\u00a0/g, " ").trimEnd());
  const linesOf = (each: string): string[] => each.split("\n").map(bare).filter(Boolean);
  const isAlike = (each: Element): boolean =>
    each === line || (line.className !== "" && each.className === line.className);
  const drawn = [...(line.parentElement?.children ?? [])].filter(isAlike).flatMap((each) => linesOf(drawnText(each)));
  return drawn.length > 0 && drawn.sort().join("\n") === linesOf(text).slice(-drawn.length).sort().join("\n");
}

export function isShownElsewhere(control: Element, text: string, rest: string): boolean {
  const isEcho = ({ parentElement: parent }: Node): boolean =>
    !!parent &&
    isVisible(parent) &&
    !control.contains(parent) &&
    !parent.closest("[role=alert], [aria-live=assertive]");
  const texts = changedNodes().flatMap(textsIn).filter(isEcho);
  const around = [...new Set(texts.flatMap((node) => ancestorsOf(node, 3)))].filter((each) => !each.contains(control));
  const isInput = control instanceof HTMLInputElement;
  if (texts.length === 0) return false;
  if (!isInput && around.some((each) => areLines(text, each))) return true;
  return (isInput || /^[^{}()]*[,;]$/.test(text)) && areTags(text, rest, [...texts, ...around]);
}
