/** Which machine a key is about. */
import { own } from "../../../core/data.ts";
import type { Knowledge } from "../../common/knowledge.ts";
import type { KeySettings } from "../settings.ts";

/** The machine that a Switch key chose, else the gateway's default. */
export function currentHost(chosen: string, known: Knowledge): string | undefined {
  return chosen || (known.hosts?.default_browser_host_id ?? undefined);
}

/** For a Stop key, and for a playbook's. */
export function keyHost(settings: KeySettings, chosen: string, known: Knowledge): string | undefined {
  return settings.host || currentHost(chosen, known);
}

function needsNoBrowser(settings: KeySettings, known: Knowledge): boolean {
  return known.actions?.find(({ id }) => id === settings.action)?.kind === "api";
}

/** The machine that a Run key names in its request. With none, the gateway decides. */
export function namedHost(settings: KeySettings, chosen: string, known: Knowledge): string | undefined {
  return needsNoBrowser(settings, known) ? undefined : settings.host || chosen || undefined;
}

/** Where the gateway will run it: the named machine, else the persona's, else the default. None for an api action. */
export function runHost(settings: KeySettings, chosen: string, known: Knowledge): string | undefined {
  if (needsNoBrowser(settings, known)) return undefined;
  const personaHost = own(known.personas ?? {}, settings.persona)?.browser_host_id;
  return namedHost(settings, chosen, known) ?? personaHost ?? currentHost(chosen, known);
}

/** The machine after the current one, going round. */
export function nextHost(chosen: string, known: Knowledge): string | undefined {
  const ids = Object.keys(known.hosts?.browser_hosts ?? {});
  return ids[(ids.indexOf(currentHost(chosen, known) ?? "") + 1) % ids.length];
}
