/** Keeps passwords and one-time codes out of what is written. A recording omits field types, so this guesses. */
import { CODE, PLAIN_CODE, SECRET, SIGN_IN_WORD, wordsOf } from "../secret-words.ts";
import { leafOf, tagOf, wordingOf } from "./clues.ts";
import { Elements } from "./elements.ts";
import { isCharacter } from "./keys.ts";
import { type Chain, chainsOf, type Entry, type Report } from "./recording.ts";

const ADVICE = "Sign in with a persona instead: see personas.yaml.";
const UNLABELLED =
  "Check: this field has no label, so its text was kept though it may be a password. Read it in the strings file.";

/** A shorter secret, such as one box of a code, would be found everywhere. */
const SHORTEST = 4;
const SHORTEST_WITHIN_TEXT = 6;

function wordsAbout(entry: Entry): string {
  return wordsOf(
    `${chainsOf(entry).flat().join(" ")} ${"attributes" in entry ? JSON.stringify(entry.attributes) : ""}`,
  );
}

function typedIn(entry: Entry): string | undefined {
  if (entry.type === "change") return entry.value;
  const value = entry.type === "waitForElement" ? (entry.properties.value ?? entry.attributes.value) : undefined;
  return value === undefined ? undefined : String(value);
}

/** Letters in the value, under a label that says which kind of code it is. */
function isKindOfCode(entry: Entry, typed: string): boolean {
  const label = wordingOf(chainsOf(entry)).name?.toLowerCase() ?? "";
  return /[A-Z]/.test(typed) && /\p{L} code\W*$/u.test(label) && !SIGN_IN_WORD.test(label);
}

function isUnlabelled(entry: Entry): boolean {
  const chains = chainsOf(entry);
  const hasLabel = wordingOf(chains).name !== undefined || /aria-label|placeholder/.test(chains.join());
  return entry.type === "change" && entry.value !== "" && !hasLabel && tagOf(chains) !== "select";
}

export class Secrets {
  readonly #signInFields: string[];
  readonly #kept: Set<number>;
  readonly #fields: Elements;
  readonly #typings: Set<Entry>;
  /** By their first characters, so that a text is read once however many there are. */
  readonly #values = new Map<string, Set<string>>();

  /**
   * `entries` is the whole recording: a password typed on another site is a secret too. `kept` numbers the steps that
   * the user says hold none.
   */
  constructor(entries: Entry[], signInFields: string[], kept: number[]) {
    this.#signInFields = signInFields.map((selector) => selector.replace(/["']/g, ""));
    this.#kept = new Set(kept);
    const named = new Elements(entries.filter((entry) => this.#looksSecret(entry)));
    const typings = entries.filter(
      (entry) => typedIn(entry) !== undefined && !this.#kept.has(entry.number) && named.has(entry),
    );
    this.#typings = new Set(typings);
    this.#fields = new Elements(typings);
    for (const value of typings.flatMap((entry) => typedIn(entry) ?? []).filter(({ length }) => length >= SHORTEST)) {
      const start = value.slice(0, SHORTEST);
      this.#values.set(start, (this.#values.get(start) ?? new Set<string>()).add(value));
    }
  }

  foundIn(text: string): boolean {
    for (let at = 0; at + SHORTEST <= text.length; at++) {
      for (const value of this.#values.get(text.slice(at, at + SHORTEST)) ?? []) {
        if (value.length < SHORTEST_WITHIN_TEXT ? text === value : text.startsWith(value, at)) return true;
      }
    }
    return false;
  }

  /** Whether the step's text is written out with nothing to say that it is no secret. */
  warningOf(entry: Entry): string | undefined {
    return isUnlabelled(entry) && !this.#kept.has(entry.number) ? UNLABELLED : undefined;
  }

  /** The entries without any that typed a secret, and without any selector that shows one. */
  withhold(entries: Entry[], report: Report): Entry[] {
    let isFocusSecret = false;
    let isFocusUnknown = false;
    let afterKeys = 0;
    return entries.flatMap((entry, index): Entry[] => {
      if ("key" in entry) {
        if (entry.key === "Tab") isFocusUnknown = true;
        if (!isCharacter(entry)) return [entry];
        afterKeys = Math.max(afterKeys, index);
        while (isCharacter(entries[afterKeys])) afterKeys++;
        const next = entries[afterKeys];
        const field = next?.type === "change" ? next : undefined;
        if (isFocusSecret || (field && this.#typings.has(field))) {
          report(entry, `Left out: a keystroke in what looks like a password or one-time code. ${ADVICE}`);
        } else if (isFocusUnknown && !field && entry.key !== "Space") {
          report(entry, "Left out: a keystroke in a field that the recording doesn't name, which may be a password.");
        } else return [entry];
        return [];
      }
      const typed = typedIn(entry);
      const isSecretField = this.#fields.has(entry) && !this.#kept.has(entry.number);
      if (["click", "doubleClick", "change", "navigate"].includes(entry.type)) {
        isFocusSecret = isSecretField || this.#looksSecret(entry);
        isFocusUnknown = false;
      }
      if (typed !== undefined && (isSecretField || this.foundIn(typed))) {
        const keep = isSecretField ? ` If it is neither, add --keep ${entry.number}.` : "";
        report(entry, `Left out: it holds what looks like a password or one-time code. ${ADVICE}${keep}`);
        return [];
      }
      if (isSecretField && (entry.type === "click" || entry.type === "doubleClick")) {
        report(entry, "Left out: a click in a password or code field, where nothing will be typed.");
        return [];
      }
      if (!("selectors" in entry) || !entry.selectors) return [entry];
      // A password that the browser filled in was never typed, and shows only as its field's text.
      const withoutText = { ...entry, selectors: entry.selectors.filter((chain) => leafOf(chain).kind !== "text") };
      const selectors = this.#looksSecret(withoutText) ? withoutText.selectors : entry.selectors;
      return [{ ...entry, selectors: selectors.filter((chain) => !this.#isShownBy(chain)) }];
    });
  }

  #looksSecret(entry: Entry): boolean {
    const words = wordsAbout(entry);
    const typed = typedIn(entry) ?? "";
    const isCode = /^(?=.*\d)[\dA-Z -]{4,9}$|^\d$/.test(typed) && !isKindOfCode(entry, typed);
    const isSignInField = chainsOf(entry).some((chain) =>
      this.#signInFields.includes(chain.join(" >> ").replace(/["']/g, "")),
    );
    return isSignInField || SECRET.test(words) || (isCode && CODE.test(words) && !PLAIN_CODE.test(words));
  }

  /** The Recorder takes a field's value as its text, even a password's, and may keep only the start of it. */
  #isShownBy(chain: Chain): boolean {
    return chain.some((part) => {
      const text = part.replace(/^(text|aria)\//, "");
      const values = part.startsWith("text/") ? [...(this.#values.get(text.slice(0, SHORTEST)) ?? [])] : [];
      return values.some((value) => value.startsWith(text)) || this.foundIn(text);
    });
  }
}
