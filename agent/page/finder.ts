/**
 * One look for an element. The waiting is done by search.ts, not by Playwright, so every alternative gets each chance.
 */
import type { Target } from "../../actions/page.ts";
import { ActionError, type GuideError, isGuideError, reasonOf } from "../../core/errors.ts";
import { seconds } from "../../core/timing.ts";
import type { Selector } from "../../strings/index.ts";
import type { Doc, Held, Started } from "./doc.ts";
import type { Ahead } from "./in-page/ahead.ts";
import type { Query, Seen } from "./in-page/sight.ts";

export interface Found extends Seen, Held, Started {
  /** Which of the selector's alternatives matched, from 0. */
  alternative: number;
}

/** What was found, or else what was wrong with which selector. */
export type Look = { found: Found } | { found?: undefined; name: string; problem: string };

export interface Question extends Omit<Query, "origins" | "showing"> {
  /** Whether the first alternative with any match will do, and not only one with a single match. */
  several?: boolean;
  /** The first calls of the move that is sure to follow. They are made where the first alternative is plain CSS. */
  ahead?: Ahead;
}

export const NOT_FOUND = "was not found";
const INVALID = /pars(e|ing)|selector|Unknown engine|Unexpected token|SyntaxError|Unknown attribute|not a valid/i;

export async function look(page: Doc, target: Target, question: Question = {}): Promise<Look> {
  let doc = page;
  for (const frame of target.frames ?? []) {
    const holder = await lookIn(doc, frame);
    if (!holder.found) return holder;
    const inner = await doc.inside(holder.found.ref).catch((error: unknown) => {
      if (isGuideError(error)) throw error;
    });
    if (!inner) return { name: frame.name, problem: "is not a frame" };
    doc = inner;
  }
  return lookIn(doc, target, question, target.showing);
}

export async function lookIn(doc: Doc, selector: Selector, question: Question = {}, showing?: string): Promise<Look> {
  const { name, alternatives } = selector;
  const { tab } = doc;
  const { several, ahead, ...rest } = question;
  const query = { ...rest, showing, origins: doc.holder && !tab.framesToo ? undefined : tab.origins };
  const invalid: string[] = [];
  let count = 0;
  for (const [alternative, text] of alternatives.entries()) {
    const sighting = await doc.sight(text, query, alternative === 0 ? ahead : undefined).catch((error: unknown) => {
      if (isGuideError(error)) throw error;
      if (/crashed/i.test(reasonOf(error))) throw new ActionError("The tenant tab has crashed. Reload it.");
      if (INVALID.test(reasonOf(error))) invalid.push(text);
    });
    if (invalid.includes(text)) continue;
    // With no answer, the document was replaced under the call.
    tab.loading = sighting?.loading ?? true;
    const { seen, aim, ready, outcome } = sighting ?? {};
    if (seen && (seen.count === 1 || several)) return { found: { ...seen, doc, alternative, aim, ready, outcome } };
    count ||= seen?.count ?? 0;
  }
  if (invalid.length > 0 && invalid.length === alternatives.length) {
    const message = `selectors.${name} is not a valid selector: ${invalid.join(", ")}. Correct it in strings.yaml.`;
    throw new ActionError(message, { string: name });
  }
  return { name, problem: count > 1 ? `matches ${count} visible elements, not one,` : NOT_FOUND };
}

export function failure(url: string, name: string, problem: string, waitedMs = 0): GuideError {
  const correct = `correct selectors.${name} in strings.yaml with \`guide pick ${name}\``;
  const fix = `Check that the tab shows the right screen, or ${correct}.`;
  const waited = waitedMs > 0 ? ` after ${seconds(waitedMs)}` : "";
  return new ActionError(`${name} ${problem} on ${url}${waited}. ${fix}`, { string: name });
}
