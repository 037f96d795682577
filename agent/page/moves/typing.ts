/** The ways to get text into a field that has the focus. Each replaces all that was there. */
import { stopwatch } from "../../../core/timing.ts";
import type { Tab } from "../../browser/tab.ts";
import type { Doc } from "../doc.ts";
import { chord, insertion, oneAfterOther, selectAll, type Typing } from "../hands.ts";
import type { Ahead } from "../in-page/ahead.ts";
import type { Readiness } from "../in-page/field.ts";
import { isDate } from "../in-page/same-text.ts";
import type { Wake } from "../wake.ts";
import { sendKeys } from "./keys.ts";

/**
 * `whole` is inserted at once, and `pasted` offered to an editor. `keys` is what a person types, which `paced` takes a
 * person's time over.
 */
export type Way = "whole" | "pasted" | "keys" | "paced";

export const KEYSTROKE_MS = 45;
const LONGEST_TYPING_MS = 1_800;
/** A longer text is no mask's or code's, and may go in several characters at a time. */
const MOST_SINGLE_KEYS = 40;
const MOST_TAG_KEYS = 120;
/** A mask may move the caret, or a code the focus, a moment after each key. */
const BETWEEN_KEYS = { timerMs: 20, animations: true };

export interface Field extends Readiness {
  doc: Doc;
  name: string;
}

/** A mask for money or a phone number may work its value out from keys alone, and merely show inserted text. */
export function isNumeric(text: string): boolean {
  return /\d/.test(text) && !/\p{L}|[\r\n]/u.test(text) && !isDate(text) && text.length <= MOST_SINGLE_KEYS;
}

/** A tag field ends a tag at the key, not the character. */
function endsTag(text: string): boolean {
  return /[,;]$/.test(text) && text.length <= MOST_TAG_KEYS;
}

/** For a text whose first way, in a plain field, is sure to be `whole`. */
export function aheadFor(tab: Tab, name: string, text: string, isNatural: boolean): Ahead | undefined {
  if (isNatural || text === "" || /[\r\n]/.test(text) || endsTag(text) || isNumeric(text)) return undefined;
  const { keys } = insertion(tab, text);
  return { fill: { name, text, line: { keys, text }, area: { keys: [...selectAll(tab, false).keys, ...keys], text } } };
}

/** In the order to try them. Some fields take only a whole value, and others only keys. */
export function waysFor(field: Field, text: string, isNatural: boolean): Way[] {
  if (text === "") return ["whole"];
  const atOnce: Way[] = field.isDrawn ? ["pasted", "whole"] : field.hasLines ? ["whole", "pasted"] : ["whole"];
  // A box that edits a date part by part takes a whole one only as a paste.
  const last: Way[] = !field.hasLines && isDate(text) ? ["pasted"] : [];
  if (isNatural && !(endsTag(text) && text.length > MOST_SINGLE_KEYS)) return ["paced", ...atOnce, ...last];
  const needsKeys =
    field.code !== null ||
    endsTag(text) ||
    (isNumeric(text) && !field.hasLines) ||
    (field.isRich && !field.isDrawn && text.includes("\n"));
  return needsKeys ? ["keys", ...atOnce] : [...atOnce, "keys", ...last];
}

/** By the clock where it is paced, taking several characters at once where it must to end in time. */
async function* piecesOf(field: Field, text: string, way: Way): AsyncGenerator<string> {
  if (way === "whole") return yield text;
  const characters = Array.from(new Intl.Segmenter().segment(text), ({ segment }) => segment);
  const eachMs = way === "paced" ? Math.min(KEYSTROKE_MS, LONGEST_TYPING_MS / characters.length) : 0;
  const elapsed = stopwatch();
  for (let typed = 0; typed < characters.length; ) {
    if (typed * eachMs > elapsed()) await field.doc.tab.pause(typed * eachMs - elapsed());
    const isSingle =
      eachMs > 0 ? characters.length <= MOST_SINGLE_KEYS : characters.length <= MOST_TAG_KEYS && !text.includes("\n");
    const byClock = eachMs > 0 ? Math.floor(elapsed() / eachMs) : characters.length;
    const lineEnd = field.isRich ? characters.indexOf("\n", typed) : -1;
    const due = Math.max(typed + 1, Math.min(isSingle ? 0 : byClock, lineEnd < 0 ? characters.length : lineEnd));
    yield characters.slice(typed, due).join("");
    typed = due;
  }
}

function typingOf({ doc, isRich }: Field, piece: string, way: Way): Typing {
  const { tab } = doc.tab;
  if (piece === "") return chord(tab, "Delete");
  // A mask that goes by key codes would take the dollar's key for a 4.
  if (way !== "whole" && /^[ -#%-~]$/.test(piece)) return chord(tab, piece);
  // Enter alone could submit the form.
  return way !== "whole" && isRich && piece === "\n" ? chord(tab, "Shift+Enter") : insertion(tab, piece);
}

/** How far it got before the focus left the field, if it did. */
export async function typeIn(field: Field, text: string, way: Way, wake: Wake): Promise<"none" | "some" | "all"> {
  const { doc, name } = field;
  if (way === "pasted") return paste(field, text);
  let isFirst = true;
  for await (const piece of piecesOf(field, text, way)) {
    if (!isFirst) await wake.timers(BETWEEN_KEYS);
    const own = typingOf(field, piece, way);
    const typing =
      isFirst && field.isEditor ? oneAfterOther(doc.tab.tab, selectAll(doc.tab.tab, field.isMac), own) : own;
    const isAimed =
      (way === "whole" && field.isAimed) ||
      (await doc.call("aimText", { keys: typing.keys, text: typing.text }, name, isFirst));
    if (!isAimed || !(await sendKeys(doc, typing, `the typing in ${name}`))) return isFirst ? "none" : "some";
    isFirst = false;
  }
  return "all";
}

async function paste({ doc, name, isMac }: Field, text: string): Promise<"none" | "all"> {
  const all = selectAll(doc.tab.tab, isMac);
  const isAimed = await doc.call("aimText", { keys: all.keys }, name, true);
  if (!isAimed || !(await sendKeys(doc, all, `the typing in ${name}`))) return "none";
  await doc.call("planPaste", text);
  return (await doc.tab.act(() => doc.ask("makeChange"))) === false ? "none" : "all";
}
