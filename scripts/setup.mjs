// Installs and builds whatever is missing or out of date, so that `npm start` and `npm test` work on a fresh clone.
import { spawnSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { sourceStamp } from "./stamp.mjs";

process.chdir(fileURLToPath(new URL("..", import.meta.url)));

/**
 * @param {string} path
 * @returns {Record<string, { version?: string, optional?: boolean }>}
 */
function packagesIn(path) {
  return existsSync(path) ? JSON.parse(readFileSync(path, "utf8")).packages : {};
}

/** @param {string} folder */
function install(folder) {
  const installed = packagesIn(`${folder}/node_modules/.package-lock.json`);
  const isInstalled = Object.entries(packagesIn(`${folder}/package-lock.json`)).every(
    ([path, { version, optional }]) => path === "" || optional || installed[path]?.version === version,
  );
  if (isInstalled) return;
  console.error("Installing dependencies. This happens once.");
  // Through a shell, since npm is a .cmd file on Windows. The project's own install ends by building.
  const { status } = spawnSync("npm ci --include=dev --loglevel=error", {
    cwd: folder,
    shell: true,
    stdio: ["ignore", 2, 2],
  });
  if (status !== 0) process.exit(status ?? 1);
}

// The arguments are further folders with a package.json of their own.
for (const folder of [".", ...process.argv.slice(2)]) install(folder);
if (!existsSync("dist/stamp") || readFileSync("dist/stamp", "utf8") !== sourceStamp()) await import("./build.mjs");
