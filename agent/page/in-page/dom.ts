/** Plain questions about the page's nodes, which are taken as they are drawn: into shadow roots, and through slots. */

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
  if (!isComposed(element)) return element instanceof HTMLElement ? element.innerText : (element.textContent ?? "");
  const textIn = (node: Node): string => {
    if (!(node instanceof Element))
      return node instanceof Text && !isUnslotted(node) ? node.data.replace(/\s+/g, " ") : "";
    const { display } = getComputedStyle(node);
    if (display !== "contents" && !node.checkVisibility({ visibilityProperty: true })) return "";
    return /^(inline|contents)/.test(display) ? drawnText(node) : `\n${drawnText(node)}\n`;
  };
  return childrenOf(element).map(textIn).join("");
}

export function isVisible(element: Element): boolean {
  const { display, visibility } = getComputedStyle(element);
  if (display === "contents") return childrenOf(element).some((each) => each instanceof Element && isVisible(each));
  const { width, height } = element.getBoundingClientRect();
  return width > 0 && height > 0 && visibility === "visible" && element.checkVisibility();
}

export function isDisabled(element: Element): boolean {
  return (nearest(element, "button") ?? element).matches(":disabled") || !!nearest(element, '[aria-disabled="true"]');
}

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

/** The element itself, or else its nearest ancestor, that matches. */
export function nearest(element: Element, selector: string): Element | undefined {
  return [element, ...ancestorsOf(element)].find((each) => each.matches(selector));
}

function isUnslotted(node: Element | Text): boolean {
  return !!node.parentElement?.shadowRoot && !node.assignedSlot;
}

/** A host's children that no slot takes are never drawn. They come last, since one may be a file input. */
function childrenOf(element: Element): Node[] {
  const slotted = element instanceof HTMLSlotElement ? element.assignedNodes() : [];
  if (slotted.length > 0) return slotted;
  const own = [...element.childNodes];
  if (!element.shadowRoot) return own;
  const spare = own.filter((each) => (each instanceof Element || each instanceof Text) && isUnslotted(each));
  return [...element.shadowRoot.childNodes, ...spare];
}

/** Whether a shadow root or a slot has a part in it. Where none has, the browser's own faster answers are right. */
function isComposed(element: Element): boolean {
  const isJoint = (each: Element): boolean => each.shadowRoot !== null || each instanceof HTMLSlotElement;
  return isJoint(element) || Array.prototype.some.call(element.getElementsByTagName("*"), isJoint);
}

function nodesIn(element: Element, nodes: Node[] = []): Node[] {
  for (const child of childrenOf(element)) {
    nodes.push(child);
    if (child instanceof Element) nodesIn(child, nodes);
  }
  return nodes;
}

export function inside(element: Element, selector: string): Element[] {
  if (!isComposed(element)) return [...element.querySelectorAll(selector)];
  return nodesIn(element).filter((each): each is Element => each instanceof Element && each.matches(selector));
}

export function focused(): Element | null {
  let active = document.activeElement;
  while (active?.shadowRoot?.activeElement) active = active.shadowRoot.activeElement;
  return active;
}

/** The text nodes in or under a node that aren't blank. */
export function textsIn(node: Node): Text[] {
  const nodes = node instanceof Element ? nodesIn(node) : [node];
  return nodes.filter((each): each is Text => each instanceof Text && each.data.trim() !== "");
}

/** Whether one piece of its text is `wanted` (already folded), whole or before a separator. */
export function shows(node: Node, wanted: string): boolean {
  const text = fold(node.textContent);
  const isWhole = text.startsWith(wanted) && /^( ?[(|·•:]| [-–—] |$)/.test(text.slice(wanted.length));
  return isWhole || (text.includes(wanted) && [...node.childNodes].some((child) => shows(child, wanted)));
}
