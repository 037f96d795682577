/**
 * The script for the page. It has Playwright's own selector engine in it, so that a selector is tried by what will
 * replay it, within the event and before the app reacts. That engine is private, which is one reason why Playwright's
 * version is pinned.
 */
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { runInNewContext } from "node:vm";
import built from "#dist/authoring-kit.json" with { type: "json" };
import { BrowserError } from "../../core/errors.ts";
import { ENTRY, type Setup } from "./messages.ts";

const ENGINE = /generated\/injectedScriptSource\.ts"\(\) \{\s*"use strict";\s*\w+ = ('.*');\r?\n/;

function engineSource(): string {
  const bundle = readFileSync(createRequire(import.meta.url).resolve("playwright-core/lib/coreBundle"), "utf8");
  const [, literal] = ENGINE.exec(bundle) ?? [];
  if (!literal)
    throw new BrowserError("The installed playwright-core is not the one that guide needs. Reinstall guide.");
  return String(runInNewContext(literal));
}

export function callOf(name: string, ...given: unknown[]): string {
  return `globalThis.${ENTRY}?.(${JSON.stringify(name)}, ...${JSON.stringify(given)})`;
}

export function sourceFor(setup: Setup): string {
  const engine = `() => { const module = {};\n${engineSource()}\nreturn module.exports.InjectedScript(); }`;
  return `${callOf("leave")};${built.source};globalThis.${ENTRY}("start", ${JSON.stringify(setup)}, ${engine})`;
}
