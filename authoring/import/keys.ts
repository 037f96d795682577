/** Turns the Recorder's key-down and key-up events into whole presses. */
import { own } from "../../core/data.ts";
import type { Entry } from "./recording.ts";

const MODIFIERS = ["Control", "Meta", "Alt", "Shift"];
/** What a keyboard layout or an input method sends while it composes a character. */
const COMPOSING = /^(Dead|Process|Unidentified|Compose|AltGraph|CapsLock|NumLock|)$/;
const ALIASES: Record<string, string> = { " ": "Space", "\r": "Enter", "\n": "Enter", "\t": "Tab" };
const NAMED = /^(Enter|NumpadEnter|Tab|Escape|Insert|ContextMenu|Page(Up|Down)|Arrow(Up|Down)|F([1-9]|1[0-2]))$/;
const EDITING = /^(Backspace|Delete|Home|End|Arrow(Left|Right))$/;
const CHARACTER_CODE =
  /^(Space|Key[A-Z]|(Digit|Numpad)\d|Minus|Equal|Comma|Period|Slash|Backslash|Semicolon|Quote|Backquote|Bracket\w+)$/;

function nameOf(key: string): string {
  return own(ALIASES, key) ?? key.replace(/^(Control|Meta|Alt|Shift)(Left|Right)$/, "$1");
}

/** Leaves one `keyDown` for each press, with the modifiers under `held`. Clicks get `held` too. */
export function foldKeys(entries: Entry[]): Entry[] {
  const folded: Entry[] = [];
  const down = new Set<string>();
  // For each modifier, whether each of its events still to come is a release. The next one is last.
  const coming = new Map(
    MODIFIERS.map((modifier) => [
      modifier,
      entries
        .flatMap((each) => ("key" in each && nameOf(each.key) === modifier ? each.type === "keyUp" : []))
        .reverse(),
    ]),
  );
  for (const entry of entries) {
    const held = (): string[] => MODIFIERS.filter((modifier) => down.has(modifier));
    if ("key" in entry) {
      const key = nameOf(entry.key);
      const last = folded.at(-1);
      coming.get(key)?.pop();
      if (entry.type === "keyUp") down.delete(key);
      else if (MODIFIERS.includes(key)) down.add(key);
      else if (!COMPOSING.test(key)) folded.push({ ...entry, key, held: held() });
      // The Recorder hangs a navigation on whichever event came last, which is often the key's release.
      if (last && last === folded.at(-1) && entry.assertedEvents) {
        folded[folded.length - 1] = { ...last, assertedEvents: entry.assertedEvents };
      }
    } else {
      // A release goes unrecorded when it comes during typing, or in another window.
      for (const modifier of down) if (entry.type === "change" || !coming.get(modifier)?.at(-1)) down.delete(modifier);
      folded.push({ ...entry, held: held() });
    }
    if (entry.assertedEvents?.length) down.clear();
  }
  return folded;
}

/** The press as a step file writes it; undefined for a key that the driver's US keyboard lacks. */
export function chordOf(key: string, held: string[] = []): string | undefined {
  const isKnown = [/^[!-~]$/, NAMED, EDITING, CHARACTER_CODE].some((pattern) => pattern.test(key));
  return isKnown ? [...held, key].join("+") : undefined;
}

/** Whether the press would put a character into a field. Control with Alt is AltGr on Windows. */
export function isCharacter(entry: Entry | undefined): boolean {
  if (!entry || !("key" in entry) || !([...entry.key].length === 1 || CHARACTER_CODE.test(entry.key))) return false;
  const { held = [] } = entry;
  return !held.includes("Meta") && (!held.includes("Control") || held.includes("Alt"));
}

/** Whether all that the press does in a field is to change its text or selection. */
export function isEditing(entry: Entry): boolean {
  return "key" in entry && (isCharacter(entry) || EDITING.test(entry.key) || /^(Key)?[avxyz]$/i.test(entry.key));
}

/** Whether the press is a character that this text has. */
export function isTypedIn(text: string, entry: Entry): boolean {
  return "key" in entry && isCharacter(entry) && text.includes(entry.key === "Space" ? " " : entry.key);
}
