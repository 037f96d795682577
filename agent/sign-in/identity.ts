/** Whom the texts of selectors.AUTH.CURRENT_USER stand for. */

export interface Person {
  email: string;
  shown_as?: string;
}

/** `email` is in lower case, and need not be a persona's. `nobody` is signed out; `several` can't be told apart. */
export type Who = { email: string } | "nobody" | "several";

const ADDRESS = /[\p{L}\p{N}_][\p{L}\p{N}_.%+'-]*@[\p{L}\p{N}.-]*[\p{L}\p{N}]/gu;
/** What would make a name part of a longer word. Scripts that put no spaces between words don't count. */
const WORD = "(?![\\p{sc=Han}\\p{sc=Hiragana}\\p{sc=Katakana}\\p{sc=Thai}])[\\p{L}\\p{N}_@]";

function fold(text: string): string {
  return text.normalize("NFKC").replace(/\s+/g, " ").trim().toLowerCase();
}

function whole(name: string): RegExp {
  const literal = name.replace(/[\\^$.*+?()[\]{}|/]/g, "\\$&");
  return new RegExp(`(?<!${WORD}[-.]?)${literal}(?![-.]?${WORD})`, "gu");
}

export function isPerson(who: Who | undefined, email: string): boolean {
  return typeof who === "object" && who.email === email.toLowerCase();
}

/** Undefined where they name nobody that can be recognised, as a placeholder does while the user loads. */
export function identify(texts: string[], people: Person[]): Who | undefined {
  // The longest name goes first and uses its text up, so that "Buyer Two" isn't also "Buyer".
  const names = people
    .flatMap(({ email, shown_as }) => (shown_as ? { email: email.toLowerCase(), name: fold(shown_as) } : []))
    .sort((a, b) => b.name.length - a.name.length);
  const found = new Set<string>();
  for (let text of texts.map(fold)) {
    for (const { email, name } of names) {
      const rest = text.replace(whole(name), " ");
      if (rest !== text) found.add(email);
      text = rest;
    }
    for (const address of text.match(ADDRESS) ?? []) found.add(address);
  }
  const [email] = found;
  if (found.size > 1) return "several";
  return email === undefined ? undefined : { email };
}
