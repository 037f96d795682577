/** The two files of a recorded action in a configuration folder. They are tried on a copy, then written together. */
import { copyFileSync, existsSync, mkdirSync, mkdtempSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, dirname, join } from "node:path";
import { checkStepFiles } from "../actions/steps/check.ts";
import { environmentFor, yamlFilesIn } from "../config/folder.ts";
import { type CheckSteps, loadConfig } from "../config/load.ts";
import type { Config } from "../config/schema.ts";
import { ConfigError, isGuideError, reasonOf } from "../core/errors.ts";
import { SIGN_IN_FOLDER } from "../core/sign-in.ts";
import type { Files } from "./render.ts";

const KINDS = ["actions", "strings"] as const;

export class Destination {
  readonly paths: Files;
  readonly #folder: string;

  constructor(folder: string, id: string) {
    const pathIn = (inner: string): string =>
      yamlFilesIn(join(folder, inner)).get(id) ?? join(folder, inner, `${id}.yaml`);
    this.#folder = folder;
    this.paths = { actions: pathIn("actions"), strings: pathIn("strings") };
  }

  existing(): string[] {
    return Object.values(this.paths).filter((path) => existsSync(path));
  }

  /** The configuration without the files to be replaced. Other step files may lean on those, so they aren't checked. */
  surroundings(): Config {
    return this.#loadCopy(undefined, () => []);
  }

  /** Writes both files or neither, and only if `guide check` will pass. */
  write(files: Files): void {
    this.#loadCopy(files, checkStepFiles);
    // The loader, and so a running `guide serve`, passes over hidden files.
    const draftOf = (path: string): string => join(dirname(path), `.${basename(path)}.${process.pid}`);
    const drafts: string[] = [];
    try {
      for (const kind of KINDS) {
        mkdirSync(dirname(this.paths[kind]), { recursive: true });
        drafts.push(draftOf(this.paths[kind]));
        writeFileSync(draftOf(this.paths[kind]), files[kind]);
      }
      for (const kind of KINDS.toReversed()) renameSync(draftOf(this.paths[kind]), this.paths[kind]);
    } catch (error) {
      throw new ConfigError(`${this.#folder} can't be written to (${reasonOf(error)}). Check its permissions.`);
    } finally {
      for (const draft of drafts) rmSync(draft, { force: true });
    }
  }

  #loadCopy(files: Files | undefined, checkSteps: CheckSteps): Config {
    const changes = KINDS.map((kind) => [join(kind, basename(this.paths[kind])), files?.[kind]]);
    return loadWith(this.#folder, Object.fromEntries(changes), checkSteps);
  }
}

/** The configuration as it would be with these files changed, or taken away. The folder is left as it is. */
export function loadWith(folder: string, changes: Record<string, string | undefined>, checkSteps: CheckSteps): Config {
  const copy = mkdtempSync(join(tmpdir(), "guide-import-"));
  try {
    for (const inner of [".", ...KINDS, SIGN_IN_FOLDER]) {
      mkdirSync(join(copy, inner), { recursive: true });
      for (const path of yamlFilesIn(join(folder, inner)).values())
        copyFileSync(path, join(copy, inner, basename(path)));
    }
    for (const [path, text] of Object.entries(changes)) {
      rmSync(join(copy, path), { force: true });
      if (text !== undefined) writeFileSync(join(copy, path), text);
    }
    return loadConfig(copy, environmentFor(folder, process.env), checkSteps, folder).config;
  } catch (error) {
    const problems = isGuideError(error) ? error.message.replaceAll(copy, () => folder) : reasonOf(error);
    throw new ConfigError(`Nothing was written, since the configuration would not be valid:\n${problems}`);
  } finally {
    rmSync(copy, { recursive: true, force: true });
  }
}
