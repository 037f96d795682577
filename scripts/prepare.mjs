// Builds the package whenever npm installs or packs it.
//
// For `npm install -g` of a git URL, npm up to 11 clones it and runs a second install there, which it forgets to make
// local. That one installs no build tools, and replaces the real destination with a link to the clone, which is about
// to be removed. Both are put right here.
import { spawnSync } from "node:child_process";
import {
  cpSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readFileSync,
  realpathSync,
  unlinkSync,
  writeFileSync,
} from "node:fs";
import { basename, dirname, join } from "node:path";
import { fileURLToPath } from "node:url";

const root = realpathSync(fileURLToPath(new URL("..", import.meta.url)));
const { env } = process;
/** @type {{ name: string, dependencies: object, peerDependencies: object }} */
const { name, dependencies, peerDependencies } = JSON.parse(readFileSync(join(root, "package.json"), "utf8"));

/**
 * @param {string} folder
 * @param {string[]} words
 */
function npmIn(folder, ...words) {
  const flags = ["--global=false", "--location=project", `--prefix=${folder}`, "--ignore-scripts", "--loglevel=error"];
  const command = [env.npm_execpath ?? "", ...words, ...flags];
  const { status } = spawnSync(process.execPath, command, { cwd: folder, stdio: ["ignore", 2, 2] });
  if (status !== 0) process.exit(status ?? 1);
}

/** @returns {string | undefined} The destination, if it has been replaced by a link to npm's clone. */
function lostDestination() {
  const prefix = env.npm_config_global_prefix ?? env.npm_config_prefix ?? "";
  const path = join(prefix, process.platform === "win32" ? "" : "lib", "node_modules", name);
  const isClone = basename(root).startsWith("git-clone") && basename(dirname(root)) === "tmp";
  return isClone && existsSync(path) && realpathSync(path) === root ? path : undefined;
}

/** @param {string} destination Whose dependencies went with it. npm may still be writing the same ones there. */
function restoreDependencies(destination) {
  const staging = mkdtempSync(join(root, ".staging-"));
  const peers = env.npm_config_legacy_peer_deps === "true" ? {} : peerDependencies;
  writeFileSync(join(staging, "package.json"), JSON.stringify({ dependencies: { ...dependencies, ...peers } }));
  npmIn(staging, "install", "--no-bin-links");
  cpSync(join(staging, "node_modules"), join(destination, "node_modules"), { recursive: true });
}

const isGlobal = env.npm_config_global === "true" || env.npm_config_location === "global";
// The second install runs this too. The first does so again afterwards.
if (isGlobal && env._PACOTE_NO_PREPARE_) process.exit(0);
const destination = isGlobal ? lostDestination() : undefined;
if (destination) {
  unlinkSync(destination);
  mkdirSync(destination);
}
if (destination || (isGlobal && !existsSync(join(root, "node_modules", "esbuild")))) npmIn(root, "ci", "--include=dev");
await import("./build.mjs");
if (destination) restoreDependencies(destination);
