/** Functions that run inside the tenant's page. Each is sent as text, so none may use anything outside itself. */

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
  point?: { x: number; y: number };
  animating?: boolean;
  inFrame?: boolean;
}

export function sight(matches: Element[], { intent, origins, showing, containing }: Query): Sighting {
  const inFrame = window !== window.top;
  // The tab may have left the tenant since the agent last heard. Then there is nothing here for us.
  if (!inFrame && !origins.includes(location.origin)) return { loading: true, count: 0, index: -1 };
  const tidy = (text: string | null): string => (text ?? "").replace(/\s+/g, " ").trim();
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
    const text = tidy(node.textContent).toLowerCase();
    const isWhole = text.startsWith(wanted) && /^( ?[(|·•:]| [-–—] |$)/.test(text.slice(wanted.length));
    return isWhole || (text.includes(wanted) && [...node.childNodes].some((child) => shows(child, wanted)));
  };
  const visible = matches.filter(
    (each) =>
      isVisible(each) &&
      (showing === undefined || shows(each, tidy(showing).toLowerCase())) &&
      (containing === undefined || textOf(each).includes(tidy(containing))),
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
    if (intent === "type" && isField(control)) control.select();
    else if (intent === "type") getSelection()?.selectAllChildren(control);
    return seen;
  }

  if (intent === "click" && isDisabled(element)) return { ...seen, obstacle: "disabled" };
  const receivers = [element.closest("button, a[href], [role=button]") ?? element, ...(input?.labels ?? [])];
  const isWithin = (node: Node | null, holders: Node[]): boolean => {
    if (!node) return false;
    const slot = node instanceof Element ? node.assignedSlot : null;
    return (
      holders.includes(node) || isWithin(slot ?? (node instanceof ShadowRoot ? node.host : node.parentNode), holders)
    );
  };
  const reach = (): Sighting["point"] => {
    const box =
      [...element.getClientRects()].find(({ width, height }) => width * height > 0) ?? element.getBoundingClientRect();
    const x = (Math.max(box.left, 0) + Math.min(box.right, innerWidth)) / 2;
    const y = (Math.max(box.top, 0) + Math.min(box.bottom, innerHeight)) / 2;
    let hit = document.elementFromPoint(x, y);
    for (let deeper = hit?.shadowRoot?.elementFromPoint(x, y); deeper && deeper !== hit; ) {
      hit = deeper;
      deeper = hit.shadowRoot?.elementFromPoint(x, y);
    }
    // Slotted text is reported as its host, though the click goes to what the host's shadow puts around it.
    const isSlotted = hit?.shadowRoot?.elementsFromPoint(x, y).includes(element) === true;
    return isSlotted || isWithin(hit, receivers) ? { x, y } : undefined;
  };
  let point = reach();
  if (!point) {
    element.scrollIntoView({ block: "center", inline: "center", behavior: "instant" });
    point = reach();
  }
  if (!point) return { ...seen, obstacle: "covered by another element" };
  const animating = document
    .getAnimations()
    .some(
      ({ effect, playState }) =>
        playState === "running" && effect instanceof KeyframeEffect && effect.target?.contains(element),
    );
  if (intent === "click" && !inFrame) {
    // The page can change before the click arrives. If its first event is then aimed elsewhere, all of it is swallowed.
    const armed = new AbortController();
    const key = Symbol.for("guide.click");
    let missed: boolean | undefined;
    const disarm = (): boolean => {
      armed.abort();
      clearTimeout(timer);
      Reflect.deleteProperty(window, key);
      return missed === true;
    };
    const watch = (event: Event): void => {
      if (!event.isTrusted) return;
      missed ??= isDisabled(element) || !receivers.some((each) => event.composedPath().includes(each));
      if (!missed) return;
      event.preventDefault();
      event.stopImmediatePropagation();
    };
    Reflect.get(window, key)?.();
    // If the agent dies now, the presenter's own clicks must soon get through again.
    const timer = setTimeout(() => armed.abort(), 1_000);
    for (const type of [
      "pointerdown",
      "mousedown",
      "pointerup",
      "mouseup",
      "click",
      "auxclick",
      "dblclick",
      "contextmenu",
    ]) {
      addEventListener(type, watch, { capture: true, signal: armed.signal });
    }
    Reflect.set(window, key, disarm);
  }
  return { ...seen, point, animating };
}

/** Removes what `sight` set up for a click, and tells whether the click was swallowed. */
export function clickWasSwallowed(): boolean {
  return Reflect.get(window, Symbol.for("guide.click"))?.() === true;
}

/** An animation, unlike a style or an overlay, leaves nothing in the page. */
export function highlight(element: Element, ms: number): void {
  element.scrollIntoView({ block: "nearest", inline: "nearest", behavior: "smooth" });
  const ring = { outline: "3px solid rgb(37 99 235 / 90%)", outlineOffset: "2px" };
  const faded = { outline: "3px solid rgb(37 99 235 / 0%)", outlineOffset: "6px" };
  element.animate([faded, ring, ring, faded], ms);
}

export function scrollTo(element: Element, smooth: boolean): void {
  element.scrollIntoView({ block: "center", behavior: smooth ? "smooth" : "instant" });
}

export function holdsFocus(matches: Element[]): boolean {
  return matches.some((each) => each.matches(":focus-within") || each.closest("[contenteditable]:focus") !== null);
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
