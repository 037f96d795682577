import type { ActionList, HostList, PersonaList } from "../../../core/listings.ts";
import type { PlaybookList } from "../../../core/playhead.ts";
import type { Knowledge } from "../../common/knowledge.ts";

export type Action = ActionList[number];
export type Host = HostList["browser_hosts"][string];
export type Persona = PersonaList["personas"][string];
export type Playbook = PlaybookList[number];

/** All that the gateway has listed for this key. */
export interface Listings {
  actions: Action[];
  hosts: Host[];
  defaultHost: string | null;
  personas: Persona[];
  playbooks: Playbook[];
}

/** Undefined until every list has been answered. */
export function listingsOf({ actions, hosts, personas, playbooks }: Knowledge): Listings | undefined {
  if (!actions || !hosts || !personas) return undefined;
  return {
    actions: actions.filter(({ allowed }) => allowed),
    hosts: Object.values(hosts.browser_hosts),
    defaultHost: hosts.default_browser_host_id,
    personas: Object.values(personas),
    playbooks: playbooks ?? [],
  };
}
