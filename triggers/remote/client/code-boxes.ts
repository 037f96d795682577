/** A box for each sign-in that is waiting for its emailed code. */
import type { Client } from "../../common/client.ts";
import { element, onSubmit, part } from "./dom.ts";
import { hold, isHeld } from "./hold.ts";
import type { Persona } from "./listings.ts";

const holder = part("codes", HTMLElement);
const boxes = new Map<string, HTMLFormElement>();

function boxFor(client: Client, { id, email }: Persona): HTMLFormElement {
  const inputId = `code-${id}`;
  // A code may hold letters, so the keyboard is not the numeric one.
  const input = element("input", {
    id: inputId,
    autocomplete: "one-time-code",
    autocapitalize: "off",
    spellcheck: "false",
    enterkeyhint: "send",
    required: true,
  });
  const button = element("button", { type: "submit", class: "primary" }, "Send code");
  const note = element("p", { class: "hint" }, email ? `Sent to ${email}.` : "");
  const form = element("form", {}, element("label", { for: inputId }, `Sign-in code for ${id}`), input, button, note);

  const send = async (): Promise<void> => {
    const { state, message, envelope } = await client.sendCode(id, input.value);
    if (state === "done") form.reset();
    if (!envelope) note.textContent = "No answer came back. Send it again.";
    else note.textContent = state === "done" ? "The code was passed on." : message;
  };
  onSubmit(form, () => {
    if (!isHeld(button)) void hold(button, send());
  });
  return form;
}

/** A box that is still wanted is left alone, with whatever has been typed in it. */
export function updateCodeBoxes(client: Client, personas: Persona[]): void {
  for (const [id, box] of boxes) {
    if (personas.some((persona) => persona.id === id && persona.awaiting_code)) continue;
    box.remove();
    boxes.delete(id);
  }
  for (const persona of personas) {
    if (persona.awaiting_code && !boxes.has(persona.id))
      boxes.set(persona.id, holder.appendChild(boxFor(client, persona)));
  }
}
