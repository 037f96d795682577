/** Plain questions about the page's nodes. */

export type Field = HTMLInputElement | HTMLTextAreaElement;

export function tidy(text: string | null | undefined): string {
  return (text ?? "").replace(/\s+/g, " ").trim();
}

export function fold(text: string | null | undefined): string {
  return tidy(text).toLowerCase();
}

export function isField(node: unknown): node is Field {
  return node instanceof HTMLInputElement || node instanceof HTMLTextAreaElement;
}

export function textOf(element: Element): string {
  if (isField(element)) return element.type === "password" ? "" : tidy(element.value);
  return tidy(drawnText(element));
}

/** As it is laid out: with its line breaks, and without what is hidden. */
export function drawnText(element: Element): string {
  return element instanceof HTMLElement ? element.innerText : (element.textContent ?? "");
}

export function isVisible(element: Element): boolean {
  const { display, visibility } = getComputedStyle(element);
  if (display === "contents") return [...element.children].some(isVisible);
  const { width, height } = element.getBoundingClientRect();
  return width > 0 && height > 0 && visibility === "visible" && element.checkVisibility();
}

export function isDisabled(element: Element): boolean {
  return (element.closest("button") ?? element).matches(":disabled") || !!element.closest('[aria-disabled="true"]');
}

/** As the page is drawn: through slots, and out of shadow roots. */
export function parentOf(node: Node): Element | null {
  const parent = (node instanceof Element ? node.assignedSlot : null) ?? node.parentNode;
  return parent instanceof ShadowRoot ? parent.host : parent instanceof Element ? parent : null;
}

/** Nearest first, and at most `most` of them. */
export function ancestorsOf(node: Node, most = Number.POSITIVE_INFINITY): Element[] {
  const all: Element[] = [];
  for (let each = parentOf(node); each && all.length < most; each = parentOf(each)) all.push(each);
  return all;
}

export function isWithin(node: Node | null, outer: Node): boolean {
  return node !== null && (node === outer || ancestorsOf(node).some((each) => each === outer));
}

export function inside(element: Element, selector: string): Element[] {
  return [...(element.shadowRoot?.querySelectorAll(selector) ?? []), ...element.querySelectorAll(selector)];
}

export function focused(): Element | null {
  let active = document.activeElement;
  while (active?.shadowRoot?.activeElement) active = active.shadowRoot.activeElement;
  return active;
}

/** The text nodes in or under a node that aren't blank. */
export function textsIn(node: Node): Text[] {
  if (node instanceof Text) return node.data.trim() ? [node] : [];
  const walker = document.createTreeWalker(node, NodeFilter.SHOW_TEXT);
  const texts: Text[] = [];
  for (let each = walker.nextNode(); each; each = walker.nextNode()) texts.push(...textsIn(each));
  return texts;
}

/** Whether one piece of its text is `wanted` (already folded), whole or before a separator. */
export function shows(node: Node, wanted: string): boolean {
  const text = fold(node.textContent);
  const isWhole = text.startsWith(wanted) && /^( ?[(|·•:]| [-–—] |$)/.test(text.slice(wanted.length));
  return isWhole || (text.includes(wanted) && [...node.childNodes].some((child) => shows(child, wanted)));
}
