/**
 * Translates the Recorder's selectors into Playwright's. A fallback may find the same thing by another way, never
 * another thing: so each alternative bears the recorded name or text, and a position is kept only if it is all.
 */
import { placeholdersIn } from "../../strings/placeholders.ts";
import { jsonQuoted, safeCss, safeXpath } from "../quote.ts";
import { ariaAncestor, ariaElement, byLabel, controlAround, type Hints, isCapitals, whole } from "./aria.ts";
import { ariaOf, leafOf, type Part, partOf, RANK, rankOf, tagOf, type Wording, wordingOf } from "./clues.ts";
import type { Chain } from "./recording.ts";

/** Each unknown role in a chain multiplies the guesses. The likeliest come first. */
const MOST_GUESSES = 48;
const TAGS_WITH_ROLES = /^(a|button|h[1-6]|img|t[dhr])$/;
const FIELD_TAGS = ["input", "select", "textarea"];

export type Use = "point" | "type" | "count";

export interface Translation {
  /** Empty if none of the recorded selectors can be translated. */
  alternatives: string[];
  /** Why they could find another element all the same. */
  doubt?: "position" | "generated" | "cut";
}

/** What was recorded of one element, the sturdiest first. */
interface Subject extends Wording {
  chains: Chain[];
  use: Use;
  tag?: string;
  isField: boolean;
}

function byText(text: string): string {
  return `internal:text=${jsonQuoted(text)}s`;
}

function plain({ kind, body }: Part): string[] {
  const text = body.trim();
  if (text === "") return [];
  if (kind === "xpath") return [`xpath=${safeXpath(text)}`];
  if (kind === "text") return [byText(text.replace(/\s+/g, " "))];
  // Playwright has none of Puppeteer's pseudo-elements, and would take these beginnings for another engine.
  if (text.includes("::-p-") || /^([\w:*+-]+\s*=|["'‘’“”]|\.\.|\(*\/\/)/.test(text)) return [];
  // Its CSS reaches into open shadow roots by itself.
  return [safeCss(text).replace(/\\.|"[^"]*"|'[^']*'|(\s*>{3,4}\s*)/g, (match, deep) => (deep ? " >> " : match))];
}

function joined(choices: string[][]): string[] {
  const [first = [], ...rest] = choices;
  return rest.reduce(
    (starts, ends) => starts.flatMap((start) => ends.map((end) => `${start} >> ${end}`)).slice(0, MOST_GUESSES),
    first,
  );
}

function ancestors(parts: Part[]): string[][] {
  return parts.map((part) => (part.kind === "aria" ? ariaAncestor(part.body) : plain(part)));
}

function translate(chain: Chain, use: Use, hints: Hints): string[] {
  const parts = chain.map(partOf);
  const [outer, inner] = parts.slice(-2);
  const isAriaPair = outer?.kind === "aria" && inner?.kind === "aria" && use === "point";
  const control = isAriaPair ? controlAround(outer.body, inner.body) : undefined;
  if (control) return joined([...ancestors(parts.slice(0, -2)), control]);
  const leaf = leafOf(chain);
  return joined([...ancestors(parts.slice(0, -1)), leaf.kind === "aria" ? ariaElement(leaf.body, hints) : plain(leaf)]);
}

/** The translations of the selectors that have one of these ranks. */
function ranked({ chains, use, tag, isField }: Subject, ...ranks: number[]): string[] {
  const hints = { tag, isField, isOnlyHope: true };
  return chains.filter((chain) => ranks.includes(rankOf(chain))).flatMap((chain) => translate(chain, use, hints));
}

/** The one best id or class. It tells namesakes apart, and finds an element whose role was guessed wrong. */
function idOf(subject: Subject): string[] {
  return ranked(subject, RANK.testId, RANK.stableId, RANK.css).slice(0, 1);
}

function both(selector: string, other: string): string {
  return `${selector} >> internal:and=${jsonQuoted(other)}`;
}

function ofTag(selector: string, tag: string | undefined): string {
  return tag ? `${selector} >> :scope:is(${tag})` : selector;
}

/** An icon or box with no name, in a row, dialog or control that has one. Only there will its position do. */
function withinName(subject: Subject, chain: Chain, isLastResort: boolean): Translation {
  const parts = chain.map(partOf);
  const named = parts.slice(0, parts.findLastIndex(({ kind, body }) => kind === "aria" && ariaOf(body).name) + 1);
  const outers = joined(ancestors(named));
  const [id] = idOf(subject);
  const [place] = isLastResort && !id ? ranked(subject, RANK.bare, RANK.position) : [];
  const inside = (inner: string | undefined): string[] =>
    inner ? outers.map((each) => both(inner, `${each} >> *`)) : [];
  const byTag = subject.tag && !place ? joined([outers, [subject.tag]]) : [];
  return { alternatives: [...inside(id), ...byTag, ...inside(place)], doubt: place ? "position" : undefined };
}

/** A guess at a role must not find a namesake of another kind, such as a filter's button for a row's link. */
function byRoles({ use, tag, role, isField }: Subject, chain: Chain, isOnlyHope: boolean): string[] {
  const guesses = translate(chain, use, { tag, isField, isOnlyHope });
  if (role || isField) return guesses;
  return guesses.map((each, index) => (index === 0 && TAGS_WITH_ROLES.test(tag ?? "") ? each : ofTag(each, tag)));
}

/** Where the name is the text, or says what the element is for while the text says which one it is. */
function textBesideName({ name = "", text, tag, role = "", isField, mayBeCut }: Subject): "same" | "more" | undefined {
  if (text === undefined || isField || FIELD_TAGS.includes(tag ?? "")) return undefined;
  const [named, shown] = [name.toLowerCase(), text.toLowerCase()];
  if (named === shown || (mayBeCut && named.startsWith(shown))) return "same";
  // A count, or a picker's value, changes while the element stays what it was.
  const isValue = !/\p{L}/u.test(text) || (!tag && !role) || /box$/.test(role);
  return isValue || named.includes(shown) ? undefined : "more";
}

function bearingName(subject: Subject, name: string): Translation {
  const { chains, tag, role, isField, text = "", mayBeCut } = subject;
  const chain = chains.find((each) => leafOf(each).kind === "aria") ?? [];
  const names = chain.map(partOf).map(({ kind, body }) => (kind === "aria" ? ariaOf(body).name : ""));
  const beside = textBesideName(subject);
  // A name further out, such as a row's, says which element is meant, and only the whole chain bears it.
  const isOwnName = !names.slice(0, -1).some(Boolean);
  const asText = whole(name) + (isCapitals(name) || (beside === "same" && !name.startsWith(text)) ? "i" : "");
  const ids = isOwnName ? idOf(subject) : [];
  // Some elements that Chrome names, such as a summary, have no role for Playwright.
  const byTag = chain.length === 1 && beside === "same" && tag ? [ofTag(`text=${asText}`, tag)] : [];
  const hasText = byTag.length > 0 || (ids.length > 0 && beside === "same");
  const byRole = byRoles(subject, chain, isOwnName && !hasText);
  const withIds = ids.flatMap((id) => {
    if (beside === "same") return `${id} >> internal:has-text=${asText}`;
    return role ? byRole.map((each) => both(id, each)) : both(id, byLabel(name));
  });
  const inner = names.at(-1) ? undefined : withinName(subject, chain, byRole.length === 0);
  // A role that is known finds it soonest. Among guesses, the id does.
  const own = tag || role || isField ? [...byRole, ...withIds] : [...withIds, ...byRole];
  const all = [...own, ...(inner?.alternatives ?? []), ...byTag];
  const more = beside === "more" ? ` >> internal:has-text=${whole(text, mayBeCut)}` : "";
  return { alternatives: all.map((each) => each + more), doubt: inner?.doubt };
}

function bearingText(subject: Subject, text: string): Translation {
  const { chains, use, tag, mayBeCut } = subject;
  const outer = ancestors((chains.find((each) => leafOf(each).kind === "text") ?? []).slice(0, -1).map(partOf));
  const ids = idOf(subject);
  const ways = (mayGoOn: boolean): string[] => [
    ...ids.map((id) => `${id} >> internal:has-text=${whole(text, mayGoOn)}`),
    ...joined([...outer, [ofTag(mayGoOn ? `text=${whole(text, true)}` : byText(text), tag)]]),
  ];
  // A wait counts by the first alternative that matches at all.
  const texts = mayBeCut ? [...(use === "count" ? [] : ways(false)), ...ways(true)] : ways(false);
  // With no tag recorded it may be a field, and then the text was only its value.
  const fields = tag ? [] : ids.map((id) => ofTag(id, FIELD_TAGS.join(", ")));
  return { alternatives: [...texts, ...fields], doubt: mayBeCut ? "cut" : undefined };
}

/** The best kind of selector that there is, and no weaker one behind it. */
function withoutWords(subject: Subject): Translation {
  const kinds: [number[], Translation["doubt"]][] = [
    [[RANK.testId, RANK.stableId], undefined],
    [[RANK.css], undefined],
    [[RANK.aria], "position"],
    [[RANK.bare], "position"],
    [[RANK.position], "position"],
    [[RANK.generated], "generated"],
  ];
  const translations = kinds.map(([ranks, doubt]) => ({ alternatives: ranked(subject, ...ranks), doubt }));
  return translations.find(({ alternatives }) => alternatives.length > 0) ?? { alternatives: [] };
}

/** The Recorder repeats ids and test ids as XPath. */
function isRepeatOfCss(chain: Chain, all: Chain[]): boolean {
  const [, name, value] = /^xpath\/\/\/\*\[@([\w-]+)="([^"]*)"\]$/.exec(chain.join(" ")) ?? [];
  const css = name === "id" ? `#${value}` : `[${name}=${value}]`;
  return name !== undefined && all.some((other) => other.join(" ").replace(/["'\\]/g, "") === css);
}

/** `isTypedIn` says that the element is a field, whose text is whatever it held at the time. */
export function alternativesFor(recorded: Chain[], use: Use, isTypedIn: boolean): Translation {
  const given = recorded.filter((chain) => chain.length > 0 && !isRepeatOfCss(chain, recorded));
  const tag = tagOf(given);
  const isField = isTypedIn || tag === "textarea";
  const lasting = given.filter((chain) => leafOf(chain).kind !== "text");
  const holdsValue = (isField || FIELD_TAGS.includes(tag ?? "")) && lasting.length > 0;
  const chains = (holdsValue ? lasting : given).toSorted((a, b) => rankOf(a) - rankOf(b));
  const subject = { ...wordingOf(chains), chains, use, tag, isField };
  const { name, text } = subject;
  const { alternatives, doubt } = name
    ? bearingName(subject, name)
    : text
      ? bearingText(subject, text)
      : withoutWords(subject);
  return { alternatives: [...new Set(alternatives)].filter((each) => placeholdersIn(each).length === 0), doubt };
}

/** The Recorder knows a frame only by its place among its parent's frames. */
export function frameSelector(index: number): string {
  return `iframe, frame >> nth=${index}`;
}
