/** Tells the person of each step, once. */
import type { Config } from "../../config/schema.ts";
import { draftOf } from "./draft.ts";
import type { Entry, Script } from "./script.ts";

/** A step is announced once it has stood this long, since a second click may yet make it a double click. */
const STOOD_MS = 350;

export function announcer(
  script: Script,
  id: string,
  config: Config,
  say: (line: string) => void,
): (isFinal: boolean) => void {
  const said = new WeakMap<Entry, number>();
  // Typing on in a field makes new entries, but no new step.
  let previous = { index: -1, line: "" };
  return (isFinal) => {
    const hasStood = (entry: Entry): boolean =>
      "act" in entry && entry.act.isTentative && entry === script.last
        ? false
        : entry !== script.entries.at(-1) || Date.now() - entry.at > STOOD_MS;
    if (!isFinal && script.entries.every((entry) => said.has(entry) || !hasStood(entry))) return;
    for (const [index, [entry, lines]] of [...draftOf(script, id, config).lines].entries()) {
      if (!isFinal && !hasStood(entry)) break;
      // What checks the latest step isn't known until the next.
      const isOpen = !isFinal && entry === script.last;
      const due = isOpen ? lines.slice(0, lines.findIndex((line) => line.startsWith(" ")) + 1 || undefined) : lines;
      for (const line of due.slice(said.get(entry) ?? 0)) {
        if (previous.index !== index || previous.line !== line) say(line);
        previous = { index, line };
      }
      said.set(entry, Math.max(due.length, said.get(entry) ?? 0));
    }
  };
}
