/** The format of a playbook: a list of cues, each of which is one ordinary press. */
import * as z from "zod";
import * as field from "./fields.ts";
import type { CueView } from "./playhead.ts";
import { readExpression, referencesIn, rootOf, templatesIn } from "./template.ts";

const name = field.text(z.string().regex(/^[A-Za-z_]\w*$/, "Use letters, digits and underscores."));
const title = field.text(z.string().trim().min(1));

const PRESS = {
  notes: field.text().optional(),
  persona: field.identifier.optional(),
  params: z.record(z.string(), z.unknown()).optional(),
  pace: field.pace.optional(),
  save_as: name.optional(),
};

const cue = field.section({ title: title.optional(), run: field.identifier.optional(), ...PRESS });
export type Cue = z.infer<typeof cue>;

export const playbookSchema = field.section({
  version: field.formatVersion,
  title: title.optional(),
  values: z.record(name, field.text()).default({}),
  cues: z.array(cue).min(1).max(500),
  reset: z
    .array(field.section({ title: title.optional(), run: field.identifier, ...PRESS }))
    .max(100)
    .default([]),
});

export interface Playbook {
  title: string;
  values: Record<string, string>;
  cues: Cue[];
  reset: Cue[];
}

export function titleOf({ title, run }: Cue): string {
  return title ?? run ?? "";
}

export function viewsOf({ cues }: Playbook): CueView[] {
  return cues.map((each, index) => ({
    number: index + 1,
    title: titleOf(each),
    notes: each.notes ?? null,
    action_id: each.run ?? null,
    persona_id: each.persona ?? null,
  }));
}

/** The first part of each name that the templates in a value use. */
export function rootsIn(value: unknown): string[] {
  return [...new Set(templatesIn(value).flatMap((each) => referencesIn(readExpression(each)).map(rootOf)))];
}

/** The names that a cue uses, which other cues of the playbook save. */
export function savedNamesIn({ cues, reset }: Playbook, { params }: Cue): string[] {
  return rootsIn(params).filter((root) => [...cues, ...reset].some(({ save_as }) => save_as === root));
}
