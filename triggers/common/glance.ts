/** Cuts a failure's message down to what a presenter can read while talking. */
const MOST_CHARACTERS = 90;
const STRING_NAME = /\b[A-Z][A-Z\d_]*\.[A-Z][A-Z\d_]*\b/g;

/** Each is tried in turn on the first sentence. */
const PLAINER: [pattern: RegExp, plain: string][] = [
  [/^(selectors|paths)\./, ""],
  [/ on https?:\S+/, ""],
  [/ after [\d.]+ s$/, ""],
  [/^https?:\S+/, "The page"],
  [/^(\S+) was not found$/, "$1 isn't on this screen"],
  [/^(\S+) matches (\d+) visible elements.*/, "$1 is on this screen $2 times"],
  [/^(\S+) is not a valid selector.*/, "$1 has a broken selector"],
  [/^(\S+ did not keep the \w+):.*/, "$1"],
];

/** "SOURCING.SUPPLIER_SEARCH_INPUT" becomes "supplier search", and "INTAKE.NEXT_BUTTON" becomes "next button". */
function plainName(name: string): string {
  const words = name.replace(/^.*\./, "").toLowerCase().split("_");
  const endsInKind = words.length > 2 && /^(input|field|select|box)$/.test(words.at(-1) ?? "");
  return (endsInKind ? words.slice(0, -1) : words).join(" ").replace(/\binput$/, "field");
}

export function clip(text: string, most: number): string {
  const characters = [...text];
  return characters.length > most ? `${characters.slice(0, most - 1).join("")}…` : text;
}

export function glanceAt(message: string): string {
  // A full stop within quotes, as in "Acme, Inc. Ltd", ends no sentence.
  const sentence = /^(?:"[^"\n]*"|[^.\n]|\.(?=\S))*/.exec(message)?.[0] ?? "";
  const plain = PLAINER.reduce((text, [pattern, plainer]) => text.replace(pattern, plainer), sentence);
  const named = plain.replace(STRING_NAME, (name, at: number) =>
    at === 0 ? plainName(name).replace(/^./, (first) => first.toUpperCase()) : plainName(name),
  );
  return clip(named, MOST_CHARACTERS);
}
