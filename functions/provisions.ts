/** What a press is given beside its params: its moment and its files. Each costs nothing unless its steps use it. */
import { attachmentsOf } from "../actions/steps/attachments.ts";
import type { Needs } from "../actions/steps/needs.ts";
import type { Config } from "../config/schema.ts";
import type { Data } from "../core/data.ts";
import { RequestError } from "../core/errors.ts";
import { type FileList, fileFault } from "../core/files.ts";
import { DATE_VALUES, type Moment } from "../core/run-values.ts";
import { agentKeysOf } from "./access.ts";
import { API_LOG, atHost, type Gateway } from "./gateway.ts";

/**
 * Where settings name no zone, a run with a browser half learns it from its agent later. One without takes that of
 * `zoneHostId`, if that host's agent is connected.
 */
export async function momentFor(
  gateway: Gateway,
  { runValues }: Pick<Needs, "runValues">,
  at: number,
  zoneHostId: string | undefined,
): Promise<Moment | undefined> {
  if (runValues.length === 0) return undefined;
  const { config } = gateway;
  const { time_zone } = config.settings;
  const asksZone = !time_zone && zoneHostId && runValues.some((name) => DATE_VALUES.includes(name));
  const [unique, laptops] = await Promise.all([
    runValues.includes("unique") ? atHost(gateway, API_LOG, (log) => log.nextUnique()) : undefined,
    asksZone ? atHost(gateway, zoneHostId, (host) => host.timeZone(agentKeysOf(config, zoneHostId))) : undefined,
  ]);
  return { at, unique, time_zone: time_zone ?? laptops };
}

/** The files that the run will attach; all of them, where that depends on what it finds. Refuses any other name. */
export function filesFor(
  { step_files, strings, files = {} }: Config,
  actionId: string,
  params: Data,
): FileList | undefined {
  const attachments = attachmentsOf(actionId, params, step_files, strings);
  for (const { names } of attachments) {
    const fault = names && fileFault(names, Object.keys(files));
    if (fault) throw new RequestError(`${fault} Nothing ran.`, { fields: ["params"] });
  }
  if (attachments.length === 0) return undefined;
  const isWanted = (name: string): boolean => attachments.some(({ names }) => names?.includes(name) ?? true);
  return Object.fromEntries(Object.entries(files).filter(([name]) => isWanted(name)));
}
