import { existsSync, readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import { parseEnv } from "node:util";
import type { Environment } from "../core/env.ts";
import { ConfigError } from "../core/errors.ts";
import { SIGN_IN_FOLDER } from "../core/sign-in.ts";
import { findFiles } from "./files.ts";
import { readTextFile } from "./text-file.ts";

/** The folder's YAML files by name without the ending, in order. Editors' hidden and lock files are passed over. */
export function yamlFilesIn(folder: string): Map<string, string> {
  const files = new Map<string, string>();
  for (const file of existsSync(folder) && statSync(folder).isDirectory() ? readdirSync(folder).sort() : []) {
    const [, name, extra] = /^([^.~#].*)\.ya?ml(\.txt)?$/i.exec(file.normalize("NFC")) ?? [];
    if (!name) continue;
    const path = join(folder, file);
    if (extra) throw new ConfigError(`${path} was saved with .txt on the end. Rename it to ${name}.yaml.`);
    if (files.has(name)) throw new ConfigError(`${path} and ${files.get(name)} have the same name. Keep one.`);
    files.set(name, path);
  }
  return files;
}

const ASSIGNMENT = /^\s*(export +)?[\w.-]+\s*=\s*("[^"]*"|'[^']*'|[^#"'][^#]*)?((?<=\s)#.*|\s+#.*|\s*)$/;

/** The folder's `.env` under the real environment. */
export function environmentFor(folder: string, env: Environment): Environment {
  const path = join(folder, ".env");
  // Line by line, since Node's parser passes over a bad one in silence, and can take the next with it.
  const lines = (readTextFile(path) ?? "").split("\n").map((line, index) => {
    if (/^\s*(#|$)/.test(line)) return {};
    if (ASSIGNMENT.test(line)) return parseEnv(line.trim().replace(/\s*=\s*/, "="));
    throw new ConfigError(`${path}:${index + 1}: Write NAME=value on one line, in quotes if the value holds a #.`);
  });
  return Object.assign({}, ...lines, env);
}

/** Changes whenever a file that the loader reads does. */
export function folderStamp(folder: string): string {
  const stamp = (path: string): string => {
    const stats = statSync(path, { throwIfNoEntry: false });
    return `${path}:${stats?.mtimeMs}:${stats?.size}`;
  };
  try {
    const files = [".", "strings", "actions", "playbooks", SIGN_IN_FOLDER].flatMap((inner) => [
      ...yamlFilesIn(join(folder, inner)).values(),
    ]);
    const attachable = findFiles(folder).map((found) =>
      found.fault ? `${found.path}:${found.fault}` : stamp(found.path),
    );
    return [...[join(folder, ".env"), ...files].map(stamp), ...attachable].join("\n");
  } catch (error) {
    return String(error);
  }
}
