import type { ActionList, HostList, PersonaList } from "../../../core/listings.ts";

export type Action = ActionList[number];
export type Host = HostList["browser_hosts"][string];
export type Persona = PersonaList["personas"][string];

/** All that the gateway has listed for this key. */
export interface Listings {
  actions: Action[];
  hosts: Host[];
  defaultHost: string | null;
  personas: Persona[];
}
