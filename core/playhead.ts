/** What the gateway says of playbooks, and of where a host is in one. Its own clients read it with these schemas. */
import * as z from "zod";
import { envelopeSchema } from "./envelope.ts";

const texts = z.record(z.string(), z.string());

const cue = z.object({
  number: z.number().describe("From 1"),
  title: z.string(),
  notes: z.string().nullable(),
  action_id: z.string().nullable().describe("Null for a cue that is only a place to talk"),
  persona_id: z.string().nullable(),
});
export type CueView = z.infer<typeof cue>;

export const playbookListSchema = z.array(
  z.object({
    id: z.string(),
    title: z.string(),
    values: texts.describe("The defaults, as they are written: templates are worked out at the start"),
    cues: z.array(cue),
    has_reset: z.boolean(),
    allowed: z.boolean().describe("False if this key may run only some of its cues"),
  }),
);
export type PlaybookList = z.infer<typeof playbookListSchema>;

export const playheadSchema = z.object({
  browser_host_id: z.string(),
  revision: z.number().describe("Goes up at every change"),
  state: z
    .enum(["idle", "ready", "running", "failed", "blocked", "ended"])
    .describe("idle: no playbook is started. failed: nothing ran, and Next tries again. blocked: Retry, Skip or move"),
  playbook_id: z.string().nullable(),
  title: z.string().nullable(),
  started_at: z.number().nullable().describe("Unix milliseconds"),
  values: texts,
  cues: z.array(cue),
  next: cue.nullable().describe("The coming cue, or the one that is running; null at the end"),
  has_reset: z.boolean(),
  last: z
    .object({ title: z.string(), run: envelopeSchema })
    .nullable()
    .describe("The last cue that ran since the playhead was moved, without its result"),
});
export type Playhead = z.infer<typeof playheadSchema>;

/** The verbs of `/playbook/VERB`. */
export const VERBS = ["next", "back", "skip", "jump", "retry", "reset"] as const;
export type Verb = (typeof VERBS)[number];

export const VERB_SUMMARIES: Record<Verb | "start", string> = {
  start: "Go to the top of a playbook, running nothing",
  next: "Run the coming cue, and move on if it succeeds",
  back: "Go back one cue, running nothing",
  skip: "Pass over the coming cue, running nothing",
  jump: "Go to a cue, running nothing",
  retry: "Run a failed cue again",
  reset: "Run the reset cues whose values exist, then go to the top",
};

/** `details.reason` of a PLAYBOOK_CONFLICT, after which nothing has run. */
export type Refusal =
  | "not_started"
  | "running"
  | "too_soon"
  | "stale"
  | "changed"
  | "blocked"
  | "ended"
  | "nothing_to_retry"
  | "missing_value";

export function verbPath(verb: Verb): string {
  return `/playbook/${verb}`;
}

export function startPath(playbookId: string): string {
  return `/playbooks/${encodeURIComponent(playbookId)}/start`;
}
