// Builds, validates and packs the Stream Deck plugin, offline, into dist/streamdeck/ or the folder given.
import { spawnSync } from "node:child_process";
import { cpSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";

const root = fileURLToPath(new URL("..", import.meta.url));
const output = resolve(process.argv[2] ?? join(root, "dist/streamdeck"));
process.chdir(root);

/**
 * Runs Elgato's command through Node, since its launcher on Windows needs a shell. A failure ends the build.
 * @param {string[]} args
 * @returns {void}
 */
function elgato(...args) {
  const command = fileURLToPath(new URL("../bin/streamdeck.mjs", import.meta.resolve("@elgato/cli")));
  const { status } = spawnSync(process.execPath, [command, ...args, "--no-update-check"], { stdio: "inherit" });
  if (status !== 0) process.exit(1);
}

/** @type {{ version: string }} */
const { version } = JSON.parse(readFileSync("package.json", "utf8"));
/** @type {{ UUID: string, CodePath: string, Nodejs: { Version: string } }} */
const manifest = JSON.parse(readFileSync("triggers/streamdeck/manifest.json", "utf8"));
const plugin = join(output, `${manifest.UUID}.sdPlugin`);
const packed = join(output, `${manifest.UUID}.streamDeckPlugin`);

for (const path of [plugin, packed]) rmSync(path, { recursive: true, force: true });
cpSync("triggers/streamdeck/images", join(plugin, "images"), { recursive: true });
cpSync("triggers/streamdeck/inspector/index.html", join(plugin, "inspector/index.html"));
// Elgato's versions are four numbers, with no pre-release tag.
const Version = `${version.replace(/[-+].*/, "")}.0`;
writeFileSync(join(plugin, "manifest.json"), JSON.stringify({ ...manifest, Version }, null, 2));

/** @type {import("esbuild").BuildOptions} */
const common = { bundle: true, minify: true, logLevel: "warning" };

await Promise.all([
  build({
    ...common,
    entryPoints: ["triggers/streamdeck/plugin/main.ts"],
    outfile: join(plugin, manifest.CodePath),
    format: "esm",
    platform: "node",
    target: `node${manifest.Nodejs.Version}`,
    external: ["bufferutil", "utf-8-validate"],
    // Bundled CommonJS packages ask for Node's own modules with require.
    banner: {
      js: 'import { createRequire as __require } from "node:module"; const require = __require(import.meta.url);',
    },
  }),
  build({
    ...common,
    entryPoints: ["triggers/streamdeck/inspector/main.ts", "triggers/streamdeck/inspector/style.css"],
    outdir: join(plugin, "inspector"),
    // A page opened from a file can't load modules.
    format: "iife",
    target: "es2020",
  }),
]);

elgato("validate", plugin);
elgato("pack", plugin, "--output", output, "--no-file-list");
