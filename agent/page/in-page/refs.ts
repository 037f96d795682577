/** The agent names an element by a number, which lasts as long as the run and the document. */
export type Ref = number;

const elements = new Map<Ref, Element>();
const refs = new Map<Element, Ref>();
// A number from an earlier document must name nothing in this one.
let next = Math.floor(Math.random() * 2 ** 40);

export function refOf(element: Element): Ref {
  const ref = refs.get(element) ?? next++;
  refs.set(element, ref);
  elements.set(ref, element);
  return ref;
}

/** Undefined once it has left the page. */
export function elementOf(ref: Ref | undefined): Element | undefined {
  const element = ref === undefined ? undefined : elements.get(ref);
  return element?.isConnected ? element : undefined;
}
