/** Writes a recording down, somewhere, whatever has happened to the folder meanwhile. */
import { existsSync, mkdirSync, mkdtempSync, readFileSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join, parse } from "node:path";
import type { Config } from "../../config/schema.ts";
import { ConfigError, messageOf } from "../../core/errors.ts";
import { isFileName } from "../../core/files.ts";
import { Destination } from "../destination.ts";
import { type Files, render } from "../render.ts";
import { draftOf } from "./draft.ts";
import type { Script } from "./script.ts";

const REMARK = "Recorded with `guide record`. It is yours to edit.";

export interface Job {
  id: string;
  folder: string;
  force: boolean;
  /** As it was when the recording began. */
  config: Config;
}

export interface Saved {
  id: string;
  steps: number;
  paths: Files;
  copied: string[];
}

function attachedIn({ entries }: Script): string[] {
  return [...new Set(entries.flatMap((entry) => ("act" in entry && entry.act.files) || []))];
}

/** Copies what was attached into files/, beside any other file of the same name. Gives each one's name there. */
function copyFiles(script: Script, folder: string): Map<string, string> {
  const names = new Map<string, string>();
  for (const given of attachedIn(script)) {
    const content = script.files.get(given);
    if (!content) continue;
    const plain = basename(given)
      .normalize("NFC")
      .replace(/[<>:"|?*\\{}]|^[.~]/g, "_");
    const { name, ext } = parse(isFileName(plain) ? plain : `file${parse(plain).ext}`);
    const pathOf = (count: number): string => join(folder, "files", `${name}${count > 1 ? `-${count}` : ""}${ext}`);
    let count = 1;
    while (existsSync(pathOf(count)) && !readFileSync(pathOf(count)).equals(content)) count++;
    mkdirSync(join(folder, "files"), { recursive: true });
    if (!existsSync(pathOf(count))) writeFileSync(pathOf(count), content);
    names.set(given, basename(pathOf(count)));
  }
  return names;
}

/** Puts the files where the loader won't see them, laid out as they should be. */
function rescue(script: Script, { id, folder, config }: Job): string {
  const makeFolder = (parent: string): string => {
    mkdirSync(parent, { recursive: true });
    return mkdtempSync(join(parent, `${id}-`));
  };
  let home: string;
  try {
    home = makeFolder(join(folder, "unsaved"));
  } catch {
    home = makeFolder(tmpdir());
  }
  for (const [kind, text] of Object.entries(render(draftOf(script, id, config, copyFiles(script, home)), REMARK))) {
    mkdirSync(join(home, kind));
    writeFileSync(join(home, kind, `${id}.yaml`), text);
  }
  return home;
}

export function save(script: Script, job: Job): Saved {
  const { folder, force } = job;
  try {
    let id = job.id;
    // The id was free when the recording began.
    for (let count = 2; !force && new Destination(folder, id).existing().length > 0; count++) id = `${job.id}-${count}`;
    const destination = new Destination(folder, id);
    const config = destination.surroundings();
    const fileNames = copyFiles(script, folder);
    const draft = draftOf(script, id, config, fileNames);
    destination.write(render(draft, REMARK));
    const copied = [...fileNames.values()].map((name) => join(folder, "files", name));
    return { id, steps: draft.steps.length, paths: destination.paths, copied };
  } catch (error) {
    const missing = attachedIn(script).filter((name) => !script.files.has(name));
    const files = missing.map((name) => `${name} could not be copied. Put it, or a smaller one, in files/.`);
    const kept = `The recording is safe in ${rescue(script, job)}. Correct the above, then move its files up.`;
    throw new ConfigError([messageOf(error), ...files, kept].join("\n"));
  }
}
