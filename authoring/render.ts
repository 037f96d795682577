/** The text of the two files that a recording becomes. */
import { Document, isNode, isSeq } from "yaml";
import type { Data } from "../core/data.ts";

const IMPORTED = "Imported from a Chrome recording. Step numbers in comments are the recording's.";

export interface Note {
  /** The step's number in the recording. */
  step: number;
  message: string;
}

/** An action, before it is written. */
export interface Draft {
  description: string;
  timeoutMs?: number;
  domain: string;
  /** Each as it is written in a step file, with the number of the recorded step that it came from. */
  steps: { from: number; step: Data }[];
  strings: Record<"selectors" | "paths" | "texts", Map<string, string | string[]>>;
  notes: Note[];
}

export interface Files {
  actions: string;
  strings: string;
}

export function describeNote({ step, message }: Note): string {
  return `Step ${step}: ${message}`;
}

function textOf(document: Document, schema: string, remark: string): string {
  const body = document.toString({ lineWidth: 0, singleQuote: true, blockQuote: false });
  return `# yaml-language-server: $schema=../schemas/${schema}.json\n# ${remark}\n${body}`;
}

function stepFile({ description, timeoutMs, steps, notes }: Draft, remark: string): string {
  const content = { version: 1, description, timeout_ms: timeoutMs, steps: steps.map(({ step }) => step) };
  const document = new Document(content, { aliasDuplicateObjects: false });
  const list = document.get("steps");
  const between = (after: number, upTo: number): string | undefined => {
    const lines = notes.filter(({ step }) => step > after && step <= upTo).map((note) => ` ${describeNote(note)}`);
    return lines.join("\n") || undefined;
  };
  if (isSeq(list)) {
    for (const [index, item] of list.items.entries()) {
      if (isNode(item)) item.commentBefore = between(steps[index - 1]?.from ?? 0, steps[index]?.from ?? 0);
    }
    list.comment = between(steps.at(-1)?.from ?? 0, Number.POSITIVE_INFINITY);
  }
  return textOf(document, "action", remark);
}

function stringsFile({ domain, strings }: Draft): string {
  const kinds = Object.entries(strings).filter(([, entries]) => entries.size > 0);
  const content = { version: 1, ...Object.fromEntries(kinds.map(([kind, entries]) => [kind, { [domain]: entries }])) };
  const document = new Document(content, { aliasDuplicateObjects: false });
  return textOf(document, "strings", "Of a selector's alternatives, the first to match one visible element is used.");
}

export function render(draft: Draft, remark = IMPORTED): Files {
  return { actions: stepFile(draft, remark), strings: stringsFile(draft) };
}
