/** Translates the Recorder's selectors into Playwright's, the sturdiest first. */
import { placeholdersIn } from "../../strings/placeholders.ts";
import { pattern, quoted, safeCss, safeXpath } from "../quote.ts";
import { ariaAncestor, ariaElement, controlAround, type Hints } from "./aria.ts";
import { leafOf, type Part, partOf, RANK, rankOf, tagOf } from "./clues.ts";
import type { Chain } from "./recording.ts";

/** The Recorder gives a text of up to this length whole, and of a longer one only the start. */
const WHOLE_TEXT = 12;

export type Use = "point" | "type" | "count";

function plain({ kind, body }: Part, use: Use): string[] {
  const text = body.trim();
  if (text === "") return [];
  if (kind === "xpath") return [`xpath=${safeXpath(text)}`];
  if (kind === "text") {
    const exact = text.length <= WHOLE_TEXT && use !== "count" ? [`text=${quoted(text.replace(/\s+/g, " "))}`] : [];
    return [...exact, `text=${pattern(text)}`];
  }
  // Playwright has none of Puppeteer's pseudo-elements, and would take these beginnings for another engine.
  if (text.includes("::-p-") || /^([\w:*+-]+\s*=|["'‘’“”]|\.\.|\(*\/\/)/.test(text)) return [];
  // Its CSS reaches into open shadow roots by itself.
  return [safeCss(text).replace(/\\.|"[^"]*"|'[^']*'|(\s*>{3,4}\s*)/g, (match, deep) => (deep ? " >> " : match))];
}

function translate(chain: Chain, use: Use, hints: Hints): string[] {
  const parts = chain.map(partOf);
  const [outer, inner] = parts.slice(-2);
  const isAriaPair = outer?.kind === "aria" && inner?.kind === "aria" && use === "point";
  const control = isAriaPair ? controlAround(outer.body, inner.body) : undefined;
  const choices = (control ? parts.slice(0, -1) : parts).map((part, index, { length }) => {
    if (part.kind !== "aria") return plain(part, use);
    return index < length - 1 ? ariaAncestor(part.body) : (control ?? ariaElement(part.body, hints));
  });
  return choices.reduce((starts, ends) => starts.flatMap((start) => ends.map((end) => `${start} >> ${end}`)));
}

/** The Recorder repeats ids and test ids as XPath. */
function isRepeatOfCss(chain: Chain, all: Chain[]): boolean {
  const [, name, value] = /^xpath\/\/\/\*\[@([\w-]+)="([^"]*)"\]$/.exec(chain.join(" ")) ?? [];
  const css = name === "id" ? `#${value}` : `[${name}=${value}]`;
  return name !== undefined && all.some((other) => other.join(" ").replace(/["'\\]/g, "") === css);
}

/** Empty if none of the recorded selectors can be translated. */
export function alternativesFor(recorded: Chain[], use: Use): string[] {
  const chains = recorded.filter((chain) => chain.length > 0 && !isRepeatOfCss(chain, recorded));
  const tag = tagOf(chains);
  // The text of a field is whatever it held at the time.
  const lasting = chains.filter((chain) => leafOf(chain).kind !== "text");
  const isField = use === "type" || tag === "textarea";
  const usable = (isField && lasting.length > 0 ? lasting : chains).toSorted((a, b) => rankOf(a) - rankOf(b));
  const isOnlyHope = usable.map(rankOf).every((rank) => rank === RANK.aria || rank === RANK.generated);
  const all = usable.flatMap((chain) => translate(chain, use, { tag, isField, isOnlyHope }));
  return [...new Set(all)].filter((selector) => placeholdersIn(selector).length === 0);
}

/** The Recorder knows a frame only by its place among its parent's frames. */
export function frameSelector(index: number): string {
  return `iframe, frame >> nth=${index}`;
}
