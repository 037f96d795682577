export interface Point {
  x: number;
  y: number;
}

/** Where the mouse would hit one of `receivers`, scrolling if it must; undefined if the element is covered. */
export function reach(element: Element, receivers: Node[]): Point | undefined {
  const isWithin = (node: Node | null): boolean => {
    if (!node) return false;
    const slot = node instanceof Element ? node.assignedSlot : null;
    return receivers.includes(node) || isWithin(slot ?? (node instanceof ShadowRoot ? node.host : node.parentNode));
  };
  // Each of these can leave it under a fixed header or footer that the next clears.
  for (const block of [undefined, "center", "end", "start"] as const) {
    if (block) element.scrollIntoView({ block, inline: "center", behavior: "instant" });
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
    if (isWithin(hit) || hit?.shadowRoot?.elementsFromPoint(x, y).includes(element)) return { x, y };
  }
  return undefined;
}
