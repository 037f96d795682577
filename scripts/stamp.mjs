import { createHash } from "node:crypto";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";

const FOLDERS = [
  "actions",
  "agent",
  "authoring",
  "cli",
  "config",
  "core",
  "functions",
  "network",
  "sandbox",
  "scripts",
  "strings",
  "triggers",
];

/**
 * A hash of everything that dist/ is built from. Call it from the project's root.
 * @returns {string}
 */
export function sourceStamp() {
  const sources = FOLDERS.flatMap((folder) =>
    readdirSync(folder, { recursive: true, encoding: "utf8" }).map((file) => join(folder, file)),
  ).filter((file) => /\.(tsx?|mjs|css|html|svg|png|json)$/.test(file));
  const hash = createHash("sha256");
  for (const file of ["package.json", ...sources.sort()]) hash.update(file).update(readFileSync(file));
  return hash.digest("hex");
}
