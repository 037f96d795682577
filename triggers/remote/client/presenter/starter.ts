/** Choosing a playbook, and the form for its values. */
import { own } from "../../../../core/data.ts";
import { element, part, titleOf } from "../dom.ts";
import { AS_TYPED } from "../fields.ts";
import { onTap } from "../hold.ts";
import type { Playbook } from "../listings.ts";
import { ask } from "../sheet.ts";

type Values = Record<string, string>;

const shelf = part("shelf", HTMLElement);
/** What was last changed, by playbook, so that a second start for one prospect needs no typing. */
const drafts = new Map<string, Values>();
let drawn = "";

part("to-shelf", HTMLButtonElement).addEventListener("click", () => shelf.scrollIntoView());

export function drawShelf(playbooks: Playbook[], choose: (playbook: Playbook) => Promise<void>): void {
  if (drawn === JSON.stringify(playbooks)) return;
  drawn = JSON.stringify(playbooks);
  const buttons = playbooks.map((playbook) => {
    const { title, cues, allowed } = playbook;
    const about = `${cues.length} cue${cues.length === 1 ? "" : "s"}${allowed ? "" : ". This key may run only some"}`;
    const words = [element("b", {}, title), element("small", {}, about), element("span", { class: "asks" }, "Start…")];
    const button = element("button", { type: "button", class: "tile", "aria-haspopup": "dialog" }, ...words);
    onTap(button, () => choose(playbook));
    return button;
  });
  shelf.replaceChildren(...buttons);
}

/** Gives only the values that were changed, since a default may be a template. Undefined if the presenter backs out. */
export async function askValues({ id, title, values }: Playbook, warning?: string): Promise<Values | undefined> {
  const fields = Object.entries(values).map(([name, written], index) => {
    const isTemplate = written.includes("{{");
    const attributes = { ...AS_TYPED, id: `value-${index}`, placeholder: isTemplate && "Worked out at the start" };
    const control = element(written.includes("\n") ? "textarea" : "input", attributes);
    control.value = isTemplate ? "" : written;
    const untouched = control.value;
    control.value = own(drafts.get(id) ?? {}, name) ?? untouched;
    const row = element("div", {}, element("label", { for: control.id }, titleOf(name)), control);
    return { name, control, untouched, row };
  });
  const text = "It goes to the first cue. Nothing runs until you press Next.";
  const isWanted = await ask({ title, text, warning, rows: fields.map(({ row }) => row), yes: "Start" });
  const changed = fields.filter(({ control, untouched }) => control.value !== untouched);
  drafts.set(id, Object.fromEntries(changed.map(({ name, control }) => [name, control.value])));
  return isWanted ? drafts.get(id) : undefined;
}
