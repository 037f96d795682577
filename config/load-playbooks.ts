import { identifier } from "../core/fields.ts";
import { type Playbook, playbookSchema } from "../core/playbooks.ts";
import type { Path } from "../core/validate.ts";
import { yamlFilesIn } from "./folder.ts";
import { type Problems, readYaml, type Source } from "./source.ts";

/** Counts cues from 1, as the presenter's screen does. */
function describe(path: Path): string {
  const [list, index, ...rest] = path;
  if (typeof index !== "number") return path.join(".");
  return [`${list === "reset" ? "reset cue" : "cue"} ${index + 1}`, rest.join(".")].filter(Boolean).join(", ");
}

export function loadPlaybooks(
  folder: string,
  problems: Problems,
): Record<string, { playbook: Playbook; source: Source }> {
  const loaded: Record<string, { playbook: Playbook; source: Source }> = {};
  for (const [name, path] of yamlFilesIn(folder)) {
    const read = readYaml(path);
    if (!read) continue;
    const source = { ...read, describe };
    const id = problems.parse(identifier, source, name, ["(the file's name)"]);
    const file = problems.parse(playbookSchema, source);
    if (id && file)
      loaded[id] = {
        source,
        playbook: { title: file.title ?? id, values: file.values, cues: file.cues, reset: file.reset },
      };
  }
  return loaded;
}
