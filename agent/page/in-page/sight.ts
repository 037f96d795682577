/** This folder's functions run inside the tenant's page. Each is sent as text, so it can use only its arguments. */
import type { guardClick, guardTyping } from "./guards.ts";
import type { Point, reach } from "./reach.ts";

export interface Query {
  /** `type` also focuses the field and selects its text. `point` finds where the mouse can reach it. */
  intent: "look" | "focus" | "type" | "point" | "click";
  origins: string[];
  showing?: string;
  containing?: string;
}

export interface Sighting {
  loading: boolean;
  /** How many matches are visible. The rest is about the first of them. */
  count: number;
  /** Its place among all matches, hidden ones included. */
  index: number;
  text?: string;
  /** `text` takes typed characters; `picker` is an input, such as a date, that is set as a whole. */
  control?: "text" | "picker" | "select";
  checked?: boolean;
  obstacle?: "disabled" | "read-only" | "covered by another element" | "unable to take the focus";
  point?: Point;
  animating?: boolean;
  inFrame?: boolean;
}

export interface Helpers {
  reach: typeof reach;
  guardClick: typeof guardClick;
  guardTyping: typeof guardTyping;
}

export function sight(matches: Element[], query: Query, helpers: Helpers): Sighting {
  const { intent, origins, showing, containing } = query;
  const inFrame = window !== window.top;
  // The tab may have left the tenant since the agent last heard. Then there is nothing here for us.
  if (!inFrame && !origins.includes(location.origin)) return { loading: true, count: 0, index: -1 };
  const tidy = (text: string | null): string => (text ?? "").replace(/\s+/g, " ").trim();
  const fold = (text: string | null): string => tidy(text).toLowerCase();
  const isField = (each: unknown): each is HTMLInputElement | HTMLTextAreaElement =>
    each instanceof HTMLInputElement || each instanceof HTMLTextAreaElement;
  const textOf = (each: Element): string =>
    tidy(isField(each) ? each.value : each instanceof HTMLElement ? each.innerText : each.textContent);
  const isVisible = (each: Element): boolean => {
    const { display, visibility } = getComputedStyle(each);
    if (display === "contents") return [...each.children].some(isVisible);
    const { width, height } = each.getBoundingClientRect();
    return width > 0 && height > 0 && visibility === "visible" && each.checkVisibility();
  };
  const shows = (node: Node, wanted: string): boolean => {
    const text = fold(node.textContent);
    const isWhole = text.startsWith(wanted) && /^( ?[(|·•:]| [-–—] |$)/.test(text.slice(wanted.length));
    return isWhole || (text.includes(wanted) && [...node.childNodes].some((child) => shows(child, wanted)));
  };
  const visible = matches.filter(
    (each) =>
      isVisible(each) &&
      (showing === undefined || shows(each, fold(showing))) &&
      (containing === undefined || fold(textOf(each)).includes(fold(containing))),
  );
  const [element] = visible;
  const loading = document.readyState !== "complete";
  if (!element) return { loading, count: 0, index: -1 };

  // Component kits put their test ids on a wrapper or a label as often as on the control itself.
  const controls =
    "input:not([type=hidden], [aria-hidden=true]), textarea:not([aria-hidden=true]), select, [aria-checked]";
  const inner = element.matches(controls) ? [] : [...(element.shadowRoot ?? element).querySelectorAll(controls)];
  const labelled = element instanceof HTMLLabelElement ? element.control : null;
  const control = labelled ?? (inner.length === 1 ? inner[0] : undefined) ?? element;
  const input = control instanceof HTMLInputElement ? control : undefined;
  const isTyped = input ? /^(text|search|email|url|tel|password|number)$/.test(input.type) : isField(control);
  const isEditable = isTyped || (control instanceof HTMLElement && !input && control.isContentEditable);
  const isTicked = input && /^(checkbox|radio)$/.test(input.type) ? input.checked : undefined;
  const ticked = control.getAttribute("aria-checked") ?? control.getAttribute("aria-pressed");
  const seen: Sighting = {
    loading,
    count: visible.length,
    index: matches.indexOf(element),
    text: input?.type === "password" ? "" : textOf(element).slice(0, 2_000),
    control: control instanceof HTMLSelectElement ? "select" : isEditable ? "text" : input && "picker",
    checked: isTicked ?? (ticked === null ? undefined : ticked === "true"),
    inFrame,
  };
  if (intent === "look" || visible.length > 1) return seen;

  const isDisabled = (each: Element): boolean =>
    (each.closest("button") ?? each).matches(":disabled") || each.closest('[aria-disabled="true"]') !== null;
  if (intent === "type" || intent === "focus") {
    if (isDisabled(control)) return { ...seen, obstacle: "disabled" };
    if (intent === "type" && isField(control) && control.readOnly) return { ...seen, obstacle: "read-only" };
    if (intent === "type" && !isEditable) return seen;
    const field = isEditable && !isField(control) ? (control.closest("[contenteditable]") ?? control) : control;
    if (field instanceof HTMLElement) field.focus();
    const root = field.getRootNode();
    const active = root instanceof Document || root instanceof ShadowRoot ? root.activeElement : null;
    // A modal that traps the focus would otherwise be given our text.
    if (!field.contains(active)) return { ...seen, obstacle: "unable to take the focus" };
    if (intent === "focus") return seen;
    if (isField(control)) control.select();
    else getSelection()?.selectAllChildren(control);
    if (!inFrame) helpers.guardTyping(field);
    return seen;
  }

  if (intent === "click" && isDisabled(element)) return { ...seen, obstacle: "disabled" };
  const receivers = [element.closest("button, a[href], [role=button]") ?? element, ...(input?.labels ?? [])];
  const point = helpers.reach(element, receivers);
  if (!point) return { ...seen, obstacle: "covered by another element" };
  const moves = ({ effect, playState }: Animation): boolean =>
    playState === "running" && effect instanceof KeyframeEffect && effect.target?.contains(element) === true;
  if (intent === "click" && !inFrame) helpers.guardClick(receivers, point, () => isDisabled(element));
  return { ...seen, point, animating: document.getAnimations().some(moves) };
}

/** What Playwright would match; undefined unless the browser is sure to agree: plain CSS, and no shadow root. */
export function matchNatively(selector: string): Element[] | undefined {
  try {
    const matches = [...document.querySelectorAll(selector)];
    return [...document.querySelectorAll("*")].some(({ shadowRoot }) => shadowRoot) ? undefined : matches;
  } catch {
    return undefined;
  }
}

export function holdsFocus(matches: Element[]): boolean {
  return matches.some((each) => each.matches(":focus-within") || each.closest("[contenteditable]:focus") !== null);
}
