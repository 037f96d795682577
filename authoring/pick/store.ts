/** Saves a picked selector in the file that has it, or else the one that has its domain, or else strings.yaml. */
import { existsSync, readFileSync, realpathSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { basename, dirname, join, relative } from "node:path";
import { parseDocument } from "yaml";
import { withSelector } from "../../config/edit-yaml.ts";
import { yamlFilesIn } from "../../config/folder.ts";
import { readTextFile } from "../../config/text-file.ts";
import { ConfigError, reasonOf } from "../../core/errors.ts";
import { writtenPlaceholders } from "../../strings/placeholders.ts";
import { loadWith } from "../destination.ts";
import type { Named } from "../live/messages.ts";
import { quoted } from "../quote.ts";

const NEW_FILE = "version: 1\n";

/**
 * A selector such as `role=row[name="{name}"]` must go on taking its value, so the text that told the clicked element
 * gives way to the placeholder. Undefined where that can't be done.
 */
export function keepingPlaceholder(old: string[], { alternatives, row, name }: Named): string[] | undefined {
  const all = new Set(old.flatMap(writtenPlaceholders).filter((each) => !/^\{+\s*(labels|texts)\./.test(each)));
  const [placeholder, ...more] = all;
  if (!placeholder) return alternatives;
  const text = quoted(row ?? name ?? "");
  const kept = alternatives.filter((each) => each.includes(text));
  if (more.length > 0 || kept.length === 0) return undefined;
  return kept.map((each) => each.replaceAll(text, () => `"${placeholder}"`));
}

/** The file as it is, with its own line ends, wherever it is UTF-8. */
function textOf(path: string): string {
  const raw = existsSync(path) ? readFileSync(path, "utf8") : NEW_FILE;
  return /[\0\uFFFD]/.test(raw) ? (readTextFile(path) ?? NEW_FILE) : raw;
}

/** Gives the file's path. Nothing is written unless `guide check` finds no fault in the strings. */
export function store(folder: string, name: string, alternatives: string[]): string {
  const main = yamlFilesIn(folder).get("strings") ?? join(folder, "strings.yaml");
  const paths = [main, ...yamlFilesIn(join(folder, "strings")).values()];
  const having = (keys: string[]): string | undefined =>
    paths.find((each) => parseDocument(textOf(each)).hasIn(["selectors", ...keys]));
  const path = having(name.split(".")) ?? having(name.split(".", 1)) ?? main;
  const text = withSelector(textOf(path), name, alternatives);
  // Step files aren't checked, since one may name other selectors that are still to be picked.
  loadWith(folder, { [relative(folder, path)]: text }, () => []);
  const real = existsSync(path) ? realpathSync(path) : path;
  const draft = join(dirname(real), `.${basename(real)}.${process.pid}`);
  try {
    writeFileSync(draft, text);
    renameSync(draft, real);
    return path;
  } catch (error) {
    rmSync(draft, { force: true });
    throw new ConfigError(`${path} can't be written to (${reasonOf(error)}). Check its permissions.`);
  }
}
