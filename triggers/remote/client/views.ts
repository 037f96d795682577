/** Which screen shows: the actions, the presenter view, or neither while the phone isn't paired. */
import { part } from "./dom.ts";
import { recall, remember } from "./memory.ts";

export type View = "actions" | "playbook";

const machine = part("machine", HTMLElement);
const tabs = { actions: part("to-actions", HTMLButtonElement), playbook: part("to-playbook", HTMLButtonElement) };

export function onViewChosen(redraw: () => void): void {
  for (const [view, tab] of Object.entries(tabs)) {
    tab.addEventListener("click", () => {
      remember({ view });
      redraw();
    });
  }
}

export function chosenView(): View | undefined {
  const { view } = recall();
  return view === "actions" || view === "playbook" ? view : undefined;
}

export function showView(view: View | undefined, hasPlaybooks: boolean): void {
  const shown = { board: view === "actions", presenter: view === "playbook", dock: !!view, tabs: hasPlaybooks };
  for (const [id, isShown] of Object.entries(shown)) part(id, HTMLElement).hidden = !isShown;
  if (document.body.dataset.view === (view ?? "")) return;
  document.body.dataset.view = view ?? "";
  for (const [name, tab] of Object.entries(tabs)) tab.setAttribute("aria-pressed", String(name === view));
  // The presenter view keeps its dock for Next.
  part(view === "playbook" ? "setting" : "pickers", HTMLElement).prepend(machine);
  window.scrollTo(0, 0);
}
