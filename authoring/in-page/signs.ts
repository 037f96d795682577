/** Watches for what the page shows after an act that it didn't show before. */
import { ancestorsOf, isVisible, nearest } from "../../agent/page/in-page/dom.ts";
import type { Act, Named, Sign } from "../live/messages.ts";
import { quoted } from "../quote.ts";
import { matchesOf } from "./engine.ts";
import { later, send, signal } from "./link.ts";
import { anchorsOf, ownText, shapeOf, steadyParts, varies } from "./marks.ts";
import { nameBy } from "./name.ts";
import { DIALOG, HEADING, rowOf } from "./rows.ts";
import { BUTTON } from "./target.ts";
import { FIELD } from "./ways.ts";

const NOTICE = "[role=status], [role=alert], output, [aria-live]:not([aria-live=off])";
const PASSING = `${FIELD}, [role=tooltip], [role=listbox], [role=progressbar], [aria-busy=true], script, style`;
const UNDER_WAY = /(…|\.\.\.)$|^(loading|saving|sending|working|please wait)\b/i;
const RANKS = { notice: 6, ownRow: 5, heading: 4, typed: 3, marked: 3, gone: 2, text: 1 };
const LOOK_MS = 120;
const LONGEST = 160;
const MOST_TRIED = 6;

interface Before {
  at: number;
  texts: Set<string>;
  target?: Named;
  row?: Element;
  rowTexts?: Set<string>;
}

let before: Before | undefined;
let isDue = false;
const typed = new Map<number | undefined, string>();
const arrivals = new WeakMap<Node, number>();
const firstSeen = new Map<string, number>();

function everything(root: Element | ShadowRoot | null): Element[] {
  return [...(root?.querySelectorAll("*") ?? [])].flatMap((each) => [each, ...everything(each.shadowRoot)]);
}

function piecesIn(root: Element | null): [Element, string][] {
  const pieces = everything(root).map((each): [Element, string] => [each, ownText(each)]);
  return pieces.filter(([each, text]) => text && text.length <= LONGEST && isVisible(each));
}

function textsIn(root: Element | null): Set<string> {
  return new Set(piecesIn(root).map(([, text]) => text));
}

/** The words to wait for: all of a text, or its longest stretch with no number or date. */
function wordsOf(text: string): string {
  if (!varies(text) || [...typed.values()].includes(text)) return text;
  return steadyParts(text).reduce((best, part) => (part.length > best.length ? part : best), "");
}

function rankOf(piece: Element, text: string, { row }: Before): number {
  if (nearest(piece, NOTICE)) return RANKS.notice;
  if (row?.contains(piece)) return RANKS.ownRow;
  if ([...typed.values()].includes(text)) return RANKS.typed;
  // What a list happens to hold today proves nothing next week.
  if (rowOf(piece, true)) return 0;
  if (nearest(piece, HEADING)) return rowOf(piece) && !nearest(piece, "h1") ? RANKS.text : RANKS.heading;
  if (nearest(piece, BUTTON)) return RANKS.text;
  return anchorsOf(piece).length > 0 ? RANKS.marked : Number(!rowOf(piece));
}

function signOf(piece: Element, text: string, rank: number, now: Before): Sign | undefined {
  const words = wordsOf(text);
  const test = `:${words === text ? "text-is" : "text"}(${quoted(words)})`;
  const [shape = shapeOf(piece)] = anchorsOf(piece);
  const row = rank === RANKS.ownRow ? now.row : undefined;
  const target = nameBy(piece, { selectors: [shape + test], name: words }, row);
  // A title that stands for the row would tie the check to today's other rows.
  if (!target || target.alternatives.some((each) => !row && each.includes(":has("))) return undefined;
  target.suffix = nearest(piece, HEADING) ? "HEADING" : rank === RANKS.notice ? "MESSAGE" : "TEXT";
  const afterMs = (firstSeen.get(text) ?? performance.now()) - now.at;
  return { target, rank, afterMs, isLandmark: rank >= RANKS.marked };
}

export function lookForSigns(): void {
  isDue = false;
  const now = before;
  if (!now) return;
  const row = now.target?.row
    ? matchesOf(now.target.alternatives[0]?.split(" >> ").slice(0, -1).join(" >> ") ?? "")
    : [];
  // An app may draw the row afresh.
  if (now.row && !now.row.isConnected && row.length === 1) now.row = row[0];
  const old = [...now.texts].join("\n").toLowerCase();
  const isNew = (piece: Element, text: string): boolean => {
    if (now.row?.contains(piece) && !varies(text)) return !now.rowTexts?.has(text);
    const words = wordsOf(text);
    return words === text ? !now.texts.has(text) : words.length > 3 && !old.includes(words.toLowerCase());
  };
  const fresh = piecesIn(document.body).filter(
    ([piece, text]) =>
      /\p{L}{2}/u.test(text) && isNew(piece, text) && !UNDER_WAY.test(text) && !nearest(piece, PASSING),
  );
  for (const [, text] of fresh) if (!firstSeen.has(text)) firstSeen.set(text, performance.now());
  const ranked = fresh
    // What only a screen reader is told is drawn a pixel wide.
    .filter(([piece]) => [piece, ...ancestorsOf(piece, 2)].every((each) => each.getBoundingClientRect().width !== 1))
    .map(([piece, text]) => ({ piece, text, rank: rankOf(piece, text, now) }))
    .filter(({ rank }) => rank > 0)
    .sort((a, b) => b.rank - a.rank);
  const { target } = now;
  const isGone = target?.alternatives.every((each) => !matchesOf(each).some(isVisible));
  if (target && isGone)
    send({ type: "sign", sign: { target, rank: RANKS.gone, afterMs: 0, isGone, isLandmark: false } });
  for (const { piece, text, rank } of ranked.slice(0, MOST_TRIED)) {
    const sign = signOf(piece, text, rank, now);
    if (!sign) continue;
    send({ type: "sign", sign });
    break;
  }
}

function lookSoon(): void {
  if (!isDue) later(LOOK_MS, lookForSigns);
  isDue = true;
}

/** For a document that an act in another has led to. */
export function recall(texts: string[], agoMs: number): void {
  before ??= { at: performance.now() - agoMs, texts: new Set(texts) };
  lookSoon();
}

/** Reports an act, and from then on what comes of it. */
export function report(act: Act, element?: Element): void {
  const isTyping = act.kind === "fill" && typed.has(act.group) && before?.target?.ref === act.target?.ref;
  if (act.kind === "fill") typed.set(act.group, act.text?.trim() ?? "");
  if (isDue && !isTyping) lookForSigns();
  let cameAt = 0;
  for (let node: Node | null = element ?? null; node; node = node.parentNode) {
    cameAt = Math.max(cameAt, arrivals.get(node) ?? 0);
  }
  send({ type: "act", act: { ...act, waitedMs: before && cameAt - before.at } });
  if (isTyping && before) {
    before.at = performance.now();
    return;
  }
  // A dialog's button speaks for the row that opened it.
  const row = element && (act.target?.row ? rowOf(element) : nearest(element, DIALOG) && before?.row);
  before = { at: performance.now(), texts: textsIn(document.body), target: act.target, row };
  before.rowTexts = row && textsIn(row);
  firstSeen.clear();
  send({ type: "showing", texts: [...before.texts] });
  lookSoon();
}

export function watchSigns(): void {
  const observer = new MutationObserver((changes) => {
    for (const { addedNodes, target, attributeName } of changes) {
      for (const node of addedNodes) arrivals.set(node, performance.now());
      if (attributeName === "disabled" || attributeName === "hidden") arrivals.set(target, performance.now());
    }
    lookSoon();
  });
  observer.observe(document, { subtree: true, childList: true, characterData: true, attributes: true });
  signal.addEventListener("abort", () => observer.disconnect());
}
