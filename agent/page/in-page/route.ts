/** Moves a single-page app to another of its addresses, as Back and Forward do. */
import { stopwatch } from "../../../core/timing.ts";
import { textOf } from "./dom.ts";
import { attribute, beginWork } from "./work.ts";

const IN_TIME_MS = 1_000;

let move: { url: string; text: string; age(): number } | undefined;

/** False if the tab is there already. */
export function planRoute(url: string): boolean {
  move = { url, text: textOf(document.body), age: stopwatch() };
  return url !== location.href;
}

/** False if it comes too late. */
export function pushRoute(): boolean {
  if (!move || move.age() > IN_TIME_MS) return false;
  const oldURL = location.href;
  beginWork();
  attribute();
  history.pushState(null, "", move.url);
  dispatchEvent(new PopStateEvent("popstate", { state: null }));
  if (oldURL.split("#")[0] === move.url.split("#")[0])
    dispatchEvent(new HashChangeEvent("hashchange", { oldURL, newURL: move.url }));
  return true;
}

/** A clock or a counter changes only digits, which counts only where they are the ones in the address. */
export function hasFollowed(): boolean {
  if (!move) return false;
  const [before, now] = [move.text, textOf(document.body)];
  const words = (text: string): string => text.replace(/[\d\s]+/g, "");
  const numbers = new URL(move.url).pathname.match(/[^/]*\d[^/]*/g) ?? [];
  return words(before) !== words(now) || numbers.some((each) => now.includes(each) && !before.includes(each));
}
