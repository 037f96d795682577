import { existsSync, readFileSync, realpathSync, renameSync, rmSync, statSync, writeFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { readTextFile } from "../config/text-file.ts";
import { ConfigError, reasonOf } from "../core/errors.ts";

/** In one move, by way of a hidden file, which the loader passes over. */
function replace(path: string, content: string | Uint8Array): void {
  const draft = join(dirname(path), `.${basename(path)}.${process.pid}`);
  try {
    writeFileSync(draft, content, { mode: statSync(path, { throwIfNoEntry: false })?.mode });
    renameSync(draft, path);
  } catch (error) {
    rmSync(draft, { force: true });
    throw new ConfigError(`${path} can't be written to (${reasonOf(error)}). Check its permissions.`);
  }
}

/** Changes a user's text file, through a link and with its line endings. Gives the way to put it back. */
export function editFile(given: string, change: (text: string) => string): () => void {
  const path = existsSync(given) ? realpathSync(given) : given;
  const before = existsSync(path) ? readFileSync(path) : undefined;
  const text = change(readTextFile(path) ?? "");
  replace(path, before?.includes("\r") ? text.replaceAll("\n", "\r\n") : text);
  return () => (before ? replace(path, before) : rmSync(path, { force: true }));
}
