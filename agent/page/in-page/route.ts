/** Moves a single-page app to another of its addresses, as Back and Forward do. */
import { textOf } from "./dom.ts";
import { plan } from "./plan.ts";

let move: { url: string; text: string } | undefined;

/** False if the tab is there already. */
export function planRoute(url: string): boolean {
  const oldURL = location.href;
  move = { url, text: textOf(document.body) };
  plan(() => {
    history.pushState(null, "", url);
    dispatchEvent(new PopStateEvent("popstate", { state: null }));
    if (oldURL.split("#")[0] === url.split("#")[0])
      dispatchEvent(new HashChangeEvent("hashchange", { oldURL, newURL: url }));
  });
  return url !== oldURL;
}

/** A clock or a counter changes only digits, which counts only where they are the ones in the address. */
export function hasFollowed(): boolean {
  if (!move) return false;
  const [before, now] = [move.text, textOf(document.body)];
  const words = (text: string): string => text.replace(/[\d\s]+/g, "");
  const numbers = new URL(move.url).pathname.match(/[^/]*\d[^/]*/g) ?? [];
  return words(before) !== words(now) || numbers.some((each) => now.includes(each) && !before.includes(each));
}
