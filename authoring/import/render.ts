/** The text of the two files that an import writes. */
import { Document, isNode, isSeq } from "yaml";
import type { Conversion, Note } from "./convert.ts";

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

function stepFile({ description, timeoutMs, steps, notes }: Conversion): string {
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
  return textOf(document, "action", "Imported from a Chrome recording. Step numbers in comments are the recording's.");
}

function stringsFile({ domain, strings }: Conversion): string {
  const kinds = Object.entries(strings).filter(([, entries]) => entries.size > 0);
  const content = { version: 1, ...Object.fromEntries(kinds.map(([kind, entries]) => [kind, { [domain]: entries }])) };
  const document = new Document(content, { aliasDuplicateObjects: false });
  return textOf(document, "strings", "Of a selector's alternatives, the first to match one visible element is used.");
}

export function render(conversion: Conversion): Files {
  return { actions: stepFile(conversion), strings: stringsFile(conversion) };
}
