import { isLoopback } from "../../../core/urls.ts";
import { type Knowledge, playheadOf } from "../../common/knowledge.ts";
import type { View } from "../messages.ts";
import type { GlobalSettings } from "../settings.ts";
import type { Key } from "./key.ts";
import { keyHost } from "./target.ts";

function connectionOf(url: string, known: Knowledge): Pick<View, "state" | "message"> {
  if (known.problem) return { state: "problem", message: known.problem.message };
  if (!known.hosts || known.link === "connecting") return { state: "checking", message: "Checking the URL and key…" };
  const { protocol, hostname } = new URL(url);
  const caution = protocol === "http:" && !isLoopback(hostname) ? " Plain http: shows the key to this network." : "";
  const how = known.link === "live" ? "Connected." : "Connected, with no live feed: keys can be 15 s behind.";
  return { state: "connected", message: how + caution };
}

export function withoutPassword(proxy = ""): string {
  return proxy.replace(/^((?:\w+:\/\/)?[^:/]*:).*@/s, "$1•••@");
}

/** What the property inspector is told. */
export function viewOf(global: GlobalSettings, known: Knowledge, inspected: Key | undefined): View {
  const { url, key, host, proxy, caFile = "" } = global;
  const playhead = inspected?.settings && playheadOf(known, keyHost(inspected.settings, host, known));
  return {
    url,
    hasKey: key !== "",
    proxy: withoutPassword(proxy),
    caFile,
    ...connectionOf(url, known),
    actions: known.actions ?? [],
    hosts: Object.values(known.hosts?.browser_hosts ?? {}).map(({ id, online }) => ({ id, online })),
    personas: Object.keys(known.personas ?? {}),
    playbooks: known.playbooks ?? [],
    cues: playhead?.cues.map(({ title }) => title) ?? [],
    lastFailure: inspected?.lastFailure ?? "",
    lastWarnings: inspected?.lastWarnings ?? "",
  };
}
