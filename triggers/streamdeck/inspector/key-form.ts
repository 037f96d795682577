/** The form for one key's own settings. */
import { type Data, mapValues } from "../../../core/data.ts";
import type { ActionList } from "../../../core/listings.ts";
import type { View } from "../messages.ts";
import { AUTOMATIC, type KeySettings, type Kind } from "../settings.ts";
import { byId, type Choice, type Field, field, fill, plain } from "./dom.ts";
import { paramRows } from "./params.ts";

type Action = ActionList[number];

type Name = "action" | "playbook" | "cue" | "host" | "persona" | "pace" | "label";

const FIELDS: Record<Kind, Name[]> = {
  run: ["action", "host", "persona", "pace", "label"],
  switch: ["host", "label"],
  stop: ["host", "label"],
  next: ["host", "pace"],
  back: ["host", "label"],
  skip: ["host", "label"],
  retry: ["host", "pace", "label"],
  jump: ["cue", "host", "label"],
  start: ["playbook", "host", "label"],
  reset: ["host", "pace", "label"],
};

const HOST_HINT = "Automatic: the Switch key's machine, else the default.";
const HOST_HINTS: Partial<Record<Kind, string>> = {
  run: "Automatic: the Switch key's machine, else the persona's, else the default.",
  switch: "For every key whose machine is Automatic.",
};

function hostChoices(kind: Kind, view: View): Choice[] {
  const hosts = view.hosts.map(({ id, online }) => ({ value: id, text: online ? id : `${id} (offline)` }));
  if (kind !== "switch") return [{ value: "", text: "Automatic" }, ...hosts];
  return [{ value: "", text: "The next one, in turn" }, ...hosts, { value: AUTOMATIC, text: "Back to automatic" }];
}

function describe({ id, description, destructive, allowed }: Action): string {
  if (!allowed) return `${description}. It is destructive, and needs a key made with --actions ${id}.`;
  return destructive ? `${description}. Destructive: a press runs it with no confirmation.` : description;
}

/** A playbook's values as a schema of params, all of them text. */
function valuesSchema({ values }: View["playbooks"][number]): Data {
  return { properties: mapValues(values, (text) => ({ type: "string", default: text })) };
}

/** Builds the form, and returns the way to give it new lists. Those never disturb what is being typed. */
export function keyForm(kind: Kind, initial: KeySettings, save: (settings: KeySettings) => void): (view: View) => void {
  let settings = initial;
  let view: View | undefined;
  let shownParams = "";

  // Saved at each keystroke: the app closes the inspector without a blur when another key is clicked.
  const change = (changes: Partial<KeySettings>): void => {
    settings = { ...settings, ...changes };
    save(settings);
  };
  const select = (name: Name, title: string): Field<HTMLSelectElement> => {
    const made = field(name, title, document.createElement("select"));
    made.control.addEventListener("change", () => {
      change({ [name]: made.control.value, ...((name === "action" || name === "playbook") && { params: {} }) });
      render();
    });
    return made;
  };
  const action = select("action", "Action");
  const playbook = select("playbook", "Playbook");
  const cue = field("cue", "Cue", Object.assign(document.createElement("input"), { type: "number", min: "1" }));
  cue.control.value = settings.cue ?? "";
  cue.control.addEventListener("input", () => {
    change({ cue: cue.control.value });
    render();
  });
  const host = select("host", "Machine");
  const persona = select("persona", "Persona");
  const pace = select("pace", "Pace");
  const label = field("label", "Label", document.createElement("input"));
  Object.assign(label.control, { value: settings.label, placeholder: "Optional" });
  label.control.addEventListener("input", () => change({ label: label.control.value }));
  const fields = FIELDS[kind].map((name) => ({ action, playbook, cue, host, persona, pace, label })[name]);

  function render(): void {
    if (!view) return;
    const chosen = view.actions.find(({ id }) => id === settings.action);
    const actions = view.actions.map(({ id, category }) => ({ value: id, text: id, group: category }));
    fill(action.control, [{ value: "", text: "Choose…" }, ...actions], settings.action);
    fill(host.control, hostChoices(kind, view), settings.host);
    fill(persona.control, [{ value: "", text: "None" }, ...plain(view.personas)], settings.persona);
    fill(pace.control, [{ value: "", text: "The gateway's" }, ...plain(["instant", "natural"])], settings.pace);
    host.control.disabled = pace.control.disabled = chosen?.kind === "api";
    action.hint.textContent = chosen ? describe(chosen) : "";
    host.hint.textContent = host.control.disabled ? "This action needs no machine." : (HOST_HINTS[kind] ?? HOST_HINT);
    persona.hint.textContent = chosen?.needs_persona ? "Required for this action." : "";

    const started = view.playbooks.find(({ id }) => id === settings.playbook);
    const playbooks = view.playbooks.map(({ id, title }) => ({ value: id, text: title }));
    fill(playbook.control, [{ value: "", text: "Choose…" }, ...playbooks], settings.playbook ?? "");
    playbook.hint.textContent = started?.allowed === false ? "The gateway's key may run only some of its cues." : "";
    cue.hint.textContent = view.cues[Number(settings.cue) - 1] ?? "Its number, from 1.";

    const schema = started ? valuesSchema(started) : (chosen?.params ?? {});
    const wanted = JSON.stringify([chosen?.id, started?.id, schema]);
    if (wanted === shownParams) return;
    shownParams = wanted;
    const rows = paramRows(schema, settings.params, (params) => change({ params }));
    byId("params", HTMLElement).replaceChildren(...rows);
  }

  return (next): void => {
    if (!view) byId("fields", HTMLElement).append(...fields.map(({ row }) => row));
    view = next;
    render();
  };
}
