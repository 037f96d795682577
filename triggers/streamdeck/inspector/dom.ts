/** Form parts. All text goes in as text, never as markup. */
export type Control = HTMLInputElement | HTMLSelectElement | HTMLTextAreaElement;

export interface Choice {
  value: string;
  text: string;
  group?: string;
}

export interface Field<T extends Control> {
  row: HTMLElement;
  control: T;
  hint: HTMLElement;
}

export function byId<T extends HTMLElement>(id: string, type: new () => T): T {
  const found = document.getElementById(id);
  if (found instanceof type) return found;
  throw new Error(`index.html must have a ${type.name} with the id "${id}".`);
}

/** `id` must be unique on the page and hold no space. */
export function field<T extends Control>(id: string, name: string, control: T, hintText = ""): Field<T> {
  const row = Object.assign(document.createElement("div"), { className: "field" });
  const label = Object.assign(document.createElement("label"), { htmlFor: id, textContent: name });
  const hint = Object.assign(document.createElement("small"), { id: `${id}-hint`, textContent: hintText });
  control.id = id;
  control.setAttribute("aria-describedby", hint.id);
  row.append(label, control, hint);
  return { row, control, hint };
}

export function plain(values: string[]): Choice[] {
  return values.map((value) => ({ value, text: value }));
}

/** A `selected` value that isn't among the choices is added, so that a key keeps it while the gateway is away. */
export function fill(select: HTMLSelectElement, choices: Choice[], selected: string): void {
  const isListed = choices.some(({ value }) => value === selected);
  const all: Choice[] = isListed ? choices : [...choices, { value: selected, text: `${selected} (not listed)` }];
  const groups = new Map<string, HTMLOptGroupElement>();
  select.replaceChildren();
  for (const { value, text, group } of all) {
    if (group !== undefined && !groups.has(group)) {
      groups.set(group, select.appendChild(Object.assign(document.createElement("optgroup"), { label: group })));
    }
    const parent = group === undefined ? undefined : groups.get(group);
    (parent ?? select).append(new Option(text, value));
  }
  select.value = selected;
}
