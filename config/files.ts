/** `files/` in the configuration folder: what a step may attach. Nothing outside it is ever read. */
import { createHash } from "node:crypto";
import { lstatSync, readdirSync, readFileSync, realpathSync, type Stats, statSync } from "node:fs";
import { join, sep } from "node:path";
import { reasonOf } from "../core/errors.ts";
import { type FileList, isFileName } from "../core/files.ts";
import { LIMITS } from "../core/limits.ts";
import type { Problems } from "./source.ts";

/** Hidden files, and what Windows and Office leave in a folder. */
const LITTER = /^(\.|~\$)|^(thumbs\.db|desktop\.ini)$/i;
const MEGABYTE = 1024 * 1024;

export interface LoadedFiles {
  list: FileList;
  /** Where each content is on this machine, by its hash. */
  paths: Record<string, string>;
}

interface Found {
  name: string;
  path: string;
  fault?: string;
}

function faultOf(name: string, stats: Stats): string | undefined {
  if (!stats.isFile()) return "This is not a plain file. Remove it.";
  if (!isFileName(name)) return 'Not every laptop can keep this name. Rename it, with none of < > : " | ? * \\ in it.';
  if (stats.size <= LIMITS.fileBytes) return undefined;
  const limit = `${LIMITS.fileBytes / MEGABYTE} MB (${LIMITS.fileBytes} bytes)`;
  return `This file is too large: it has ${stats.size} bytes, and the limit is ${limit}. Use a smaller one.`;
}

/** Each file, or why it can't be one. A link is followed only to a file that is in the folder too. */
export function findFiles(folder: string): Found[] {
  const top = join(folder, "files");
  if (!lstatSync(top, { throwIfNoEntry: false })) return [];
  const inside = join(realpathSync(folder), "files", sep);
  const visit = (path: string, name: string): Found[] => {
    try {
      const own = lstatSync(path);
      if (own.isDirectory()) {
        const entries = readdirSync(path).filter((entry) => !LITTER.test(entry));
        return entries.sort().flatMap((entry) => visit(join(path, entry), name ? `${name}/${entry}` : entry));
      }
      const target = own.isSymbolicLink() ? realpathSync(path) : undefined;
      if (target && !target.startsWith(inside)) {
        return [{ name, path, fault: "This is a link that leaves files/. Put a copy of what it points at here." }];
      }
      const fault = name ? faultOf(name, statSync(path)) : "This must be a folder.";
      return [{ name: name.normalize("NFC"), path, fault }];
    } catch (error) {
      return [{ name, path, fault: `This can't be read: ${reasonOf(error)}` }];
    }
  };
  return visit(top, "");
}

export function hashOf(content: Uint8Array): string {
  return createHash("sha256").update(content).digest("hex");
}

export function loadFiles(folder: string, problems: Problems): LoadedFiles {
  const loaded: LoadedFiles = { list: {}, paths: {} };
  const refuse = (path: string, message: string): void =>
    problems.add({ value: path, locate: () => path }, { path: [], message });
  const found = findFiles(folder);
  if (found.length > LIMITS.files) {
    refuse(join(folder, "files"), `It holds ${found.length} files, and the limit is ${LIMITS.files}. Remove some.`);
    return loaded;
  }
  for (const { name, path, fault } of found) {
    if (fault) {
      refuse(path, fault);
      continue;
    }
    try {
      const content = readFileSync(path);
      const sha256 = hashOf(content);
      loaded.list[name] = { sha256, size: content.length };
      loaded.paths[sha256] = path;
    } catch (error) {
      refuse(path, `This can't be read: ${reasonOf(error)}`);
    }
  }
  return loaded;
}
