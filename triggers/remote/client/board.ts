/** The buttons, by category, in the gateway's order. */
import { type Outcome, STATE_WORDS } from "../../common/outcome.ts";
import { element, part, titleOf } from "./dom.ts";
import { needsForm } from "./fields.ts";
import { onTap } from "./hold.ts";
import type { Action, Listings } from "./listings.ts";

export interface Tile {
  action: Action;
  title: string;
  /** An action that needs a persona has a tile for each. */
  personaId?: string;
  mark(state: Outcome["state"]): void;
}

type Press = (tile: Tile) => Promise<void>;

const board = part("board", HTMLElement);

/** Only the latest tap's outcome stays on its tile, with any run that is still going. */
function clearMarks(): void {
  for (const button of board.querySelectorAll('button:not([data-state="running"])')) {
    button.removeAttribute("data-state");
  }
}

function tileButton(action: Action, press: Press, personaId?: string): HTMLButtonElement {
  const asksFirst = needsForm(action) || action.destructive;
  const word = element("span", { class: "unseen state" });
  const classes = ["tile", action.destructive && "destructive", personaId && "persona"].filter(Boolean).join(" ");
  const button = element(
    "button",
    { type: "button", class: classes, "aria-haspopup": asksFirst && "dialog" },
    element("b", {}, titleOf(personaId ?? action.id)),
    element("small", {}, personaId ? titleOf(action.id) : action.description),
    asksFirst && element("span", { class: "asks" }, "Asks first"),
    element("span", { class: "mark", "aria-hidden": "true" }),
    word,
  );
  const mark = (state: Outcome["state"]): void => {
    if (state === "running" || state === "unsent") clearMarks();
    button.dataset.state = state;
    word.textContent = STATE_WORDS[state];
  };
  const title = personaId ? `${titleOf(action.id)} (${personaId})` : titleOf(action.id);
  onTap(button, () => press({ action, title, personaId, mark }));
  return button;
}

export class Board {
  readonly #press: Press;
  /** By what each is drawn from. A redraw reuses them, so that a running tile stays held. */
  #buttons = new Map<string, HTMLButtonElement>();
  #drawn: string | undefined;

  constructor(press: Press) {
    this.#press = press;
  }

  update({ actions, personas }: Listings): void {
    const people = personas.filter(({ email, login_method }) => email && login_method !== "none").map(({ id }) => id);
    const drawn = JSON.stringify([actions, people]);
    if (drawn === this.#drawn) return;
    this.#drawn = drawn;

    const earlier = this.#buttons;
    this.#buttons = new Map();
    const categories = new Map<string, HTMLButtonElement[]>();
    for (const action of actions) {
      for (const person of action.needs_persona ? people : [undefined]) {
        const source = JSON.stringify([action, person]);
        const button = earlier.get(source) ?? tileButton(action, this.#press, person);
        this.#buttons.set(source, button);
        categories.set(action.category, [...(categories.get(action.category) ?? []), button]);
      }
    }
    const sections = [...categories].map(([category, buttons]) =>
      element("section", {}, element("h2", {}, titleOf(category)), element("div", { class: "tiles" }, ...buttons)),
    );
    const nothing = element("p", { class: "hint" }, "This key may run no action. Pair with another.");
    board.replaceChildren(...(sections.length > 0 ? sections : [nothing]));
  }
}
