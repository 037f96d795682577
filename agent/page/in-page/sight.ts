/** What a selector's matches amount to. Looking changes nothing. */
import { type ControlKind, checkedOf, controlOf, kindOf, sectionsOf } from "./control.ts";
import { fold, inside, isField, isVisible, shows, textOf, tidy } from "./dom.ts";
import { belongsToList } from "./list.ts";
import { elementOf, type Ref, refOf } from "./refs.ts";

export interface Query {
  /** The document must be on one of these, if they are given. */
  origins?: string[];
  showing?: string;
  containing?: string;
  /** Which hidden matches count too: a file input, where nothing else shows, or all of them. */
  hidden?: "file inputs" | "all";
  /** Only what is in the list of the box that `beginChoice` was given. */
  inList?: boolean;
}

export interface Seen {
  ref: Ref;
  /** How many matches count. The rest is about the first of them, but for `refs`. */
  count: number;
  refs: Ref[];
  text: string;
  control?: ControlKind;
  checked?: boolean;
}

export interface Sighting {
  loading: boolean;
  seen?: Seen;
}

const MOST_REFS = 20;
const LONGEST_TEXT = 2_000;

export function describe(element: Element, all: Element[] = [element]): Seen {
  return {
    ref: refOf(element),
    count: all.length,
    refs: all.slice(0, MOST_REFS).map(refOf),
    text: textOf(element).slice(0, LONGEST_TEXT),
    control: kindOf(element),
    checked: checkedOf(controlOf(element)),
  };
}

export function sight(matches: Element[], { origins, showing, containing, hidden, inList }: Query): Sighting {
  // The tab may have left the tenant since the agent last heard. Then there is nothing here for us.
  if (origins && !origins.includes(self.origin)) return { loading: window === window.top };
  const wanted = matches.filter(
    (each) =>
      (showing === undefined || shows(each, fold(showing))) &&
      (containing === undefined || fold(textOf(each)).includes(fold(containing))) &&
      (!inList || belongsToList(each)),
  );
  // A date in sections may be named by an input that only holds its value.
  const isShown = (each: Element): boolean => isVisible(each) || (isField(each) && sectionsOf(each).some(isVisible));
  const shown = hidden === "all" ? wanted : wanted.filter(isShown);
  const all = shown.length === 0 && hidden ? wanted.filter((each) => kindOf(each) === "file") : shown;
  return { loading: document.readyState !== "complete", seen: all[0] && describe(all[0], all) };
}

/** As `sight`; null unless the browser is sure to match what Playwright would: plain CSS, and no shadow root. */
export function sightByCss(selector: string, query: Query): Sighting | null {
  let matches: Element[];
  try {
    matches = [...document.querySelectorAll(selector)];
  } catch {
    return null;
  }
  return [...document.querySelectorAll("*")].some(({ shadowRoot }) => shadowRoot) ? null : sight(matches, query);
}

/** Its attribute, its field's value or its text. Null where it has no such attribute. A password is never given. */
export function valueIn(ref: Ref, attribute?: string): string | null {
  const element = elementOf(ref);
  if (!element) return null;
  const control = controlOf(element);
  const isSecret = isField(control) && control.type === "password";
  if (attribute !== undefined) return isSecret && fold(attribute) === "value" ? "" : element.getAttribute(attribute);
  // A row that happens to hold one field is still read as text.
  const isWrapper = control === element || element instanceof HTMLLabelElement || !/\p{L}|\d/u.test(textOf(element));
  if (control instanceof HTMLSelectElement && (isWrapper || tidy(element.textContent) === tidy(control.textContent))) {
    return [...control.selectedOptions].map(({ label }) => tidy(label)).join(", ");
  }
  const hasValue = isField(control) && !/^(checkbox|radio|file)$/.test(control.type);
  if (!hasValue || !isWrapper) return textOf(element).replace(/[\u200b-\u200f\u2066-\u2069]/g, "");
  return isSecret ? "" : control.value;
}

/** Each text that the elements have for a reader: their own, shown or not, and `alt`, `title` and `aria-label`. */
export function wordsIn(refs: Ref[]): string[] {
  const names = ["alt", "title", "aria-label"];
  return refs
    .flatMap((ref) => elementOf(ref) ?? [])
    .flatMap((element) => {
      const parts = [element, ...inside(element, "*")];
      const pieces = parts.flatMap(({ childNodes }) => [...childNodes].filter((node) => node instanceof Text));
      // Hidden elements' text runs together, where shown ones' is laid out.
      const own = parts.every(isVisible) ? textOf(element) : pieces.map(({ data }) => data).join(" ");
      return [own, ...parts.flatMap((part) => names.map((name) => part.getAttribute(name)))];
    })
    .map((text) => tidy(text).slice(0, LONGEST_TEXT))
    .filter(Boolean);
}
