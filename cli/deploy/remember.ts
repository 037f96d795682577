/** Keeps where the gateway was deployed in settings.yaml, so that the next deploy goes there too. */
import { join } from "node:path";
import { isDeepStrictEqual } from "node:util";
import { withTexts } from "../../config/edit-yaml.ts";
import { yamlFilesIn } from "../../config/folder.ts";
import type { Settings } from "../../config/schema.ts";
import { editFile } from "../edit-file.ts";
import { load } from "../load.ts";

/** Gives what to tell the user. It changes that one setting or nothing, and never throws. */
export function remember(folder: string, name: keyof Settings, value: string): string {
  const path = yamlFilesIn(folder).get("settings") ?? join(folder, "settings.yaml");
  let undo = (): void => undefined;
  try {
    const { settings } = load(folder).config;
    undo = editFile(path, (text) => withTexts(text, [name], [value]));
    if (isDeepStrictEqual(load(folder).config.settings, { ...settings, [name]: value })) {
      return `Saved ${name}: ${value} in ${path}${settings[name] ? `, in place of ${settings[name]}` : ""}.`;
    }
  } catch {
    // Reported below, as for a variable that overrides the file.
  }
  undo();
  return `Could not save ${name}: ${value} in ${path}. Set it yourself, or the next deploy will go elsewhere.`;
}
