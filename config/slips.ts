/** Names that nothing reads, and that are a slip of the hand away from one that something does. */
import { distance } from "fastest-levenshtein";
import { type Environment, variableFor } from "../core/env.ts";
import { ConfigError } from "../core/errors.ts";
import { SETTINGS } from "./schema.ts";

const FILES = ["settings", "hosts", "personas", "strings", "keys"];
const VARIABLES = [...Object.keys(SETTINGS), "browser_hosts_json", "personas_json"].map(variableFor);

export function meantName(name: string, known: string[]): string | undefined {
  if (known.includes(name)) return undefined;
  return known.find((each) => distance(name.toLowerCase(), each.toLowerCase()) <= (each.length > 5 ? 2 : 1));
}

/** Passing over `RAINDROP_DEMO_ALLOWED_IP` in silence would leave the gateway open to every address. */
export function refuseSlips(files: Map<string, string>, env: Environment): void {
  for (const [name, path] of files) {
    const meant = meantName(name, FILES);
    if (meant && !files.has(meant)) throw new ConfigError(`${path} is not read. Rename it to ${meant}.yaml.`);
  }
  for (const name of Object.keys(env)) {
    const meant = meantName(name, VARIABLES);
    if (meant) throw new ConfigError(`The variable ${name} is not read. Did you mean ${meant}?`);
  }
}
