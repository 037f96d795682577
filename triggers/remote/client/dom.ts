type Attributes = Record<string, string | boolean | undefined>;
type Child = Node | string | false | undefined;

/** A string child becomes a text node, never markup. A false or undefined attribute or child is left out. */
export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Attributes = {},
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const made = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (value !== undefined && value !== false) made.setAttribute(name, value === true ? "" : value);
  }
  for (const child of children) if (child) made.append(child);
  return made;
}

/** An element of page.html. */
export function part<Kind extends HTMLElement>(id: string, kind: new () => Kind): Kind {
  const found = document.getElementById(id);
  if (found instanceof kind) return found;
  throw new Error(`The page has no ${kind.name} with the id "${id}".`);
}

/** Leaves equal text alone, since a screen reader repeats a live region whenever it is written. */
export function setText(target: HTMLElement, text: string): void {
  if (target.textContent !== text) target.textContent = text;
}

export function onSubmit(form: HTMLFormElement, handle: () => void): void {
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    handle();
  });
}

/** "fill-intake-basic" becomes "Fill intake basic". */
export function titleOf(id: string): string {
  return id.replace(/[-_]+/g, " ").replace(/^./u, (first) => first.toUpperCase());
}
