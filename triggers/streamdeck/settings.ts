/** What the Stream Deck app stores for the plugin. */
import * as z from "zod";
import { VERBS } from "../../core/playhead.ts";

const CUE_KINDS = [...VERBS, "start"] as const;
const KINDS = ["run", "switch", "stop", ...CUE_KINDS] as const;
export type Kind = (typeof KINDS)[number];
/** The keys that work a playbook. */
export type CueKind = (typeof CUE_KINDS)[number];

export function isCueKind(kind: Kind): kind is CueKind {
  return CUE_KINDS.some((each) => each === kind);
}

/** The kind is the last part of an action's UUID in the manifest. */
export function kindOf(uuid: string): Kind | undefined {
  return KINDS.find((kind) => uuid.endsWith(`.${kind}`));
}

/** As a Switch key's `host`, hands the choice back to the gateway. No host can have this id. */
export const AUTOMATIC = "*";

const version = z.literal(1).default(1);
/** Empty when not set. */
const text = z.string().default("");

/** `host` is the machine that a Switch key chose. Only the plugin process writes these. */
export const globalSettingsSchema = z.object({
  version,
  url: text,
  key: text,
  host: text,
  proxy: z.string().optional(),
  caFile: z.string().optional(),
});
export type GlobalSettings = z.infer<typeof globalSettingsSchema>;

const paramValue = z.union([z.string(), z.number(), z.boolean(), z.array(z.string())]);
export type ParamValue = z.infer<typeof paramValue>;

/** One key's settings. They leave the computer in exported profiles, so they never hold the gateway's key. */
export const keySettingsSchema = z.object({
  version,
  label: text,
  action: text,
  host: text,
  persona: text,
  pace: text,
  params: z.record(z.string(), paramValue).default({}),
  /** A Start key's playbook. Its `params` are the values that replace the defaults. */
  playbook: z.string().optional(),
  /** A Jump key's cue, by number. */
  cue: z.string().optional(),
});
export type KeySettings = z.infer<typeof keySettingsSchema>;
