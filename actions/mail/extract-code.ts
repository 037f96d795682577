/** Picks the sign-in code by its place in the mail. Each candidate is judged by a fixed stretch of text round it. */

import { matchCode } from "../../core/code-pattern.ts";
import * as words from "../../strings/mail.ts";
import { type Shape, shapesIn } from "./code-shapes.ts";
import { plainText, prose } from "./text.ts";

/** How well a place vouches for what stands in it. */
const PLACE = { none: 0, bare: 1, near: 2, doubtful: 3, named: 4, namedAsYours: 5 };
/** Letters alone rank below any code with a digit that is named or stands in its own paragraph. */
const LETTERS_HANDICAP = 3.5;
/** Of candidates, and of words for a code, in one part. Only a list or a statement has more. */
const MOST = 100;
const NEAR = 300;
const SENTENCE = 120;
const SENTENCE_END = /[.!?]\s|[。\n]/;
const YEAR = /^(19|20)\d\d$/;

interface Topic {
  isCodeInSubject: boolean;
  isSignIn: boolean;
  isBusiness: boolean;
  isKnownLanguage: boolean;
}

interface Span {
  start: number;
  end: number;
}

/** A part in lower case, and the nearest words for a code on either side of a candidate. */
interface Setting {
  text: string;
  topic: Topic;
  last: Span | undefined;
  next: Span | undefined;
}

const sentenceBefore = (text: string, at: number): string =>
  text
    .slice(Math.max(0, at - SENTENCE), at)
    .split(SENTENCE_END)
    .at(-1) ?? "";
const sentenceAfter = (text: string, at: number): string => text.slice(at, at + SENTENCE).split(SENTENCE_END)[0] ?? "";

/** Several words, or a stretch of a script that has no spaces. */
const isSentence = (text: string): boolean => text.trim().split(" ").length > 3 || /[\u0E00-\u9FFF]{6}/.test(text);
const isNoWord = (letters: string): boolean => /[^aeiouy]{4}|-/i.test(letters);

function codeWordsIn(text: string, topic: Pick<Topic, "isBusiness">): Span[] {
  return Array.from(text.matchAll(words.CODE_WORD))
    .slice(0, MOST)
    .flatMap(({ 0: word, index: start }) => {
      const end = start + word.length;
      const [before, after] = [sentenceBefore(text, start), sentenceAfter(text, end)];
      if (words.BEFORE_OTHER_CODE.test(before.slice(-20)) || words.AFTER_OTHER_CODE.test(after)) return [];
      if (words.OF_SIGN_IN.test(before + word + after)) return [{ start, end }];
      // Orders and invoices have more kinds of code than any list could hold.
      const isSomeKind = word === "code" && /[a-z] ?$/.test(before) && !words.YOURS.test(before);
      const isOffer = words.OF_OFFER.test(before + after);
      return isOffer || (isSomeKind && topic.isBusiness) ? [] : [{ start, end }];
    });
}

/** "Your code is X", "Type this code in your browser: X" or "X is your code". */
function rankByName({ code, kind, start, end }: Shape, { text, last, next }: Setting, isAlone: boolean): number {
  if (last && start - last.end <= SENTENCE) {
    const gap = text.slice(last.end, start);
    const isLed = words.LEADS_TO_CODE.test(gap) && !SENTENCE_END.test(gap.trimEnd());
    const isNextTo = words.RIGHT_AFTER_WORD.test(gap) && (kind !== "letters" || isLed);
    const endsSentence = /^\W{0,2}$/.test(sentenceAfter(text, end));
    const isOwnLine = !gap.includes("\n") || isAlone || (kind === "digits" && code.length >= 6);
    const isFar = isLed && (!YEAR.test(code) || isAlone) && (endsSentence || (kind === "digits" && code.length >= 6));
    if (isOwnLine && (isNextTo || isFar)) {
      const label = sentenceBefore(text, last.start) + text.slice(last.start, start);
      if (words.YOURS.test(label)) return isNextTo || isAlone ? PLACE.namedAsYours : PLACE.named;
      return words.DOUBTFUL_LABEL.test(label) || !(isNextTo || isAlone) ? PLACE.doubtful : PLACE.named;
    }
  }
  const gap = next && next.start - end <= SENTENCE / 2 ? text.slice(end, next.start) : "";
  const isFirst = /^\W*$/.test(sentenceBefore(text, start)) || (kind === "digits" && code.length >= 6);
  const isWord = kind === "letters" && !isNoWord(code);
  return isFirst && !isWord && words.CODE_IS.test(gap) && !SENTENCE_END.test(gap) ? PLACE.namedAsYours : PLACE.none;
}

/** On a line of its own. */
function rankAlone({ code, kind, start, end }: Shape, { text, topic, last, next }: Setting): number {
  const lead = text.slice(Math.max(0, start - SENTENCE), start).trimEnd();
  const line = lead.slice(lead.lastIndexOf("\n") + 1);
  const distance = last ? start - last.end : Infinity;
  const isUnderWord = distance <= line.length + 1;
  if (kind === "reference" || YEAR.test(code)) return PLACE.none;
  if (kind === "letters" && !isNoWord(code) && !(isUnderWord && words.POINTS_DOWN.test(line))) return PLACE.none;
  const isAsked = isUnderWord || words.OF_SIGN_IN.test(line) || words.POINTS_DOWN.test(line);
  // A short label of its own, such as "Device:", names something else.
  if (line.endsWith(":") && !isAsked && !isSentence(line)) return PLACE.none;
  if (isUnderWord || (distance <= NEAR && /[.:!?。]$/.test(line))) return PLACE.named;
  // Under a few bare words it may be the end of an address.
  const isApart =
    isAsked || distance <= SENTENCE / 6 || /(^|[.,:!?。])$/.test(line) || (isSentence(line) && !line.includes(","));
  if (code.length < 6 || code.length > 8 || !isApart) return PLACE.none;
  if (next && next.start - end <= SENTENCE && (kind === "digits" || !topic.isBusiness)) return PLACE.near;
  if (kind !== "digits") return PLACE.none;
  if (distance <= NEAR && (topic.isSignIn || !topic.isBusiness)) return PLACE.near;
  const isExpected = topic.isCodeInSubject || (line.endsWith(":") ? !topic.isKnownLanguage : !line && topic.isSignIn);
  return !topic.isBusiness && (isExpected || words.OF_SIGN_IN.test(lead)) ? PLACE.bare : PLACE.none;
}

/** Within a sentence that asks for it: "Enter X to sign in". */
function rankInSentence({ code, kind, start, end }: Shape, { text, topic, last, next }: Setting): number {
  const [before, after] = [sentenceBefore(text, start), sentenceAfter(text, end)];
  const isWithWord = (last && start - last.start <= before.length) || (next && next.end - end <= after.length);
  const isSignIn = words.OF_SIGN_IN.test(before + after);
  if (kind === "letters" || kind === "reference") return PLACE.none;
  if (words.ENTER.test(before) && (isWithWord || isSignIn)) return PLACE.named;
  if (kind !== "digits" || code.length !== 6) return PLACE.none;
  const isOpening = before === "" && last !== undefined && start - last.end <= SENTENCE / 2;
  const isLed = /: ?$/.test(before) && after.length <= 1 && isSentence(before);
  const isAsked = isLed && (isSignIn || (last ? start - last.end <= SENTENCE : !topic.isKnownLanguage));
  if (isWithWord && (isSignIn || !topic.isBusiness)) return PLACE.near;
  return !topic.isBusiness && (isOpening || isAsked) ? PLACE.bare : PLACE.none;
}

function rankOf(shape: Shape, setting: Setting): number {
  const { text } = setting;
  const before = text.slice(Math.max(0, shape.start - 40), shape.start);
  const after = text.slice(shape.end, shape.end + 40);
  const isAlone = /(^|\n)\W{0,2}$/.test(before) && /^\W{0,2}(\n|$)/.test(after);
  const rank =
    rankByName(shape, setting, isAlone) || (isAlone ? rankAlone(shape, setting) : rankInSentence(shape, setting));
  if (!rank || words.OTHER_LABEL.test(before) || words.AFTER_OTHER_NUMBER.test(after)) return PLACE.none;
  const isForIt = rank >= PLACE.named && shape.code.length <= 8 && words.PURPOSE.test(before);
  if (words.OTHER_NUMBER.test(before) && !isForIt) return PLACE.none;
  return shape.kind === "letters" ? rank - LETTERS_HANDICAP : rank;
}

function candidatesIn(part: string, text: string, topic: Topic): { code: string; rank: number }[] {
  const shapes = shapesIn(part, MOST);
  const spans = shapes.length > 0 ? codeWordsIn(text, topic) : [];
  let passed = 0;
  let previous = { code: "", kind: "", end: 0, rank: 0 };
  return shapes.map((shape) => {
    while ((spans[passed]?.end ?? Infinity) <= shape.start) passed++;
    // "111111 or 222222" offers two.
    const isAlike = shape.kind === previous.kind && shape.code.length === previous.code.length;
    const isTwin = isAlike && /^,? ?\S{0,4} ?$|^\n$/.test(text.slice(previous.end, shape.start));
    const rank = rankOf(shape, { text, topic, last: spans[passed - 1], next: spans[passed] });
    previous = { ...shape, rank: isTwin ? Math.max(rank, previous.rank) : rank };
    return previous;
  });
}

/**
 * The sign-in code in a mail's subject and then its bodies; undefined if it has none, or two are as likely.
 * Where there is a `pattern`, that alone decides.
 */
export function extractCode(parts: string[], pattern?: string): string | undefined {
  if (pattern) return matchCode(parts.map(plainText), pattern);
  const written = parts.map(prose);
  // The dotted capital is the one letter whose lower case is longer.
  const texts = written.map((part) => part.replaceAll("İ", "i").toLowerCase());
  const speaks = (of: RegExp): boolean => texts.some((text) => of.test(text));
  const topic = {
    isCodeInSubject: codeWordsIn(texts[0] ?? "", { isBusiness: true }).length > 0 && texts.length > 1,
    isSignIn: speaks(words.OF_SIGN_IN),
    isBusiness: speaks(words.OF_BUSINESS),
    isKnownLanguage: speaks(words.OF_KNOWN_LANGUAGE),
  };
  const candidates = written.flatMap((part, index) => candidatesIn(part, texts[index] ?? "", topic));
  const top = candidates.reduce((most, { rank }) => Math.max(most, rank), 0);
  const best = new Set(candidates.filter(({ rank }) => rank > 0 && rank === top).map(({ code }) => code));
  return best.size === 1 ? [...best][0] : undefined;
}
