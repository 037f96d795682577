/** Where and as whom a tap runs. Native selects lie unseen over their faces, so each phone shows its own picker. */
import { part, setText } from "./dom.ts";
import type { Host, Listings, Persona } from "./listings.ts";
import { recall, remember } from "./memory.ts";

type Choice = [value: string, label: string];

const NO_PERSONA = "As it is";

const hostSelect = part("host", HTMLSelectElement);
const personaSelect = part("persona", HTMLSelectElement);
const light = part("light", HTMLElement);

/** Rewrites only what differs, since new options would close a picker that is open. */
function offer(select: HTMLSelectElement, choices: Choice[], chosen: string): void {
  select.length = choices.length;
  for (const option of select.options) {
    const [value, label] = choices[option.index] ?? ["", ""];
    if (option.getAttribute("value") !== value) option.value = value;
    setText(option, label);
  }
  if (select.value !== chosen) select.value = chosen;
}

/** The gateway's own rule: the machine that was picked, else the persona's, else the default. */
export function hostIn({ hosts, defaultHost }: Listings, persona?: Persona): Host | undefined {
  const listed = (wanted: string | null | undefined): Host | undefined => hosts.find(({ id }) => id === wanted);
  return listed(recall().host) ?? listed(persona?.browser_host_id) ?? listed(defaultHost) ?? hosts[0];
}

export class Pickers {
  #listings: Listings = { actions: [], hosts: [], defaultHost: null, personas: [], playbooks: [] };
  #isReachable = true;
  #usesPersona = true;

  constructor(onHostPicked: () => void) {
    hostSelect.addEventListener("change", () => {
      remember({ host: hostSelect.value || undefined });
      onHostPicked();
    });
    personaSelect.addEventListener("change", () => this.choosePersona(personaSelect.value || undefined));
  }

  get persona(): Persona | undefined {
    return this.#listings.personas.find(({ id }) => id === recall().persona);
  }

  get host(): Host | undefined {
    return hostIn(this.#listings, this.#usesPersona ? this.persona : undefined);
  }

  choosePersona(id: string | undefined): void {
    remember({ persona: id });
    this.#draw();
  }

  /** A playbook's cues name their own personas, so the picked one has no say in its machine. */
  update(listings: Listings, isReachable: boolean, usesPersona: boolean): void {
    this.#usesPersona = usesPersona;
    this.#listings = listings;
    this.#isReachable = isReachable;
    this.#draw();
  }

  #stateOf(host: Host | undefined): string {
    if (!host || !this.#isReachable) return "unknown";
    return host.online ? "online" : "offline";
  }

  #draw(): void {
    const { hosts, personas, defaultHost } = this.#listings;
    const { host } = this;
    const state = this.#stateOf(host);
    const canFollow =
      this.#usesPersona && personas.some(({ browser_host_id: own }) => own !== null && own !== defaultHost);
    const isFollowing = canFollow && host?.id !== recall().host;
    const hostChoices = hosts.map((each): Choice => [each.id, `${each.id} (${this.#stateOf(each)})`]);
    if (canFollow) hostChoices.unshift(["", "The persona's own, else the default"]);
    offer(hostSelect, hostChoices, isFollowing ? "" : (host?.id ?? ""));
    setText(part("host-name", HTMLElement), host?.id ?? "None");
    setText(part("host-news", HTMLElement), host && this.#isReachable ? `${host.id} is ${state}` : "");
    setText(light, state);
    light.dataset.state = state;

    const personaChoices = personas.map(({ id }): Choice => [id, id]);
    offer(personaSelect, [["", NO_PERSONA], ...personaChoices], this.persona?.id ?? "");
    setText(part("persona-name", HTMLElement), this.persona?.id ?? NO_PERSONA);
  }
}
