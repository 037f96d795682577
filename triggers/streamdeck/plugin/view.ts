import { isLoopback } from "../../../core/urls.ts";
import type { View } from "../messages.ts";
import type { GlobalSettings } from "../settings.ts";
import type { Knowledge } from "./monitor.ts";

function connectionOf(url: string, known: Knowledge): Pick<View, "state" | "message"> {
  if (known.problem) return { state: "problem", message: known.problem.message };
  if (!known.hosts) return { state: "checking", message: "Checking the URL and key…" };
  const { protocol, hostname } = new URL(url);
  const caution = protocol === "http:" && !isLoopback(hostname) ? " Plain http: shows the key to this network." : "";
  return { state: "connected", message: `Connected.${caution}` };
}

/** What the property inspector is told. */
export function viewOf(
  { url, key }: GlobalSettings,
  known: Knowledge,
  lastFailure: string,
  lastWarnings: string[] = [],
): View {
  return {
    url,
    hasKey: key !== "",
    ...connectionOf(url, known),
    actions: known.actions ?? [],
    hosts: Object.values(known.hosts?.browser_hosts ?? {}).map(({ id, online }) => ({ id, online })),
    personas: Object.keys(known.personas ?? {}),
    lastFailure,
    lastWarnings,
  };
}
