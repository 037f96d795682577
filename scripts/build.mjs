// Builds dist/. Plain JavaScript, since it must run on whichever Node is installing the package.
import { chmodSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";
import { sourceStamp } from "./stamp.mjs";

process.chdir(fileURLToPath(new URL("..", import.meta.url)));

rmSync("dist/chunks", { recursive: true, force: true });

/** @type {import("esbuild").BuildOptions} */
const common = { bundle: true, format: "esm", minify: true, logLevel: "warning" };

/**
 * @param {string} entry
 * @returns {Promise<string>}
 */
async function bundleForPhones(entry) {
  const target = ["safari16", "chrome108", "firefox115"];
  const { outputFiles } = await build({ ...common, entryPoints: [entry], target, write: false });
  return outputFiles.map(({ text }) => text).join("");
}

// The Worker imports the phone remote's files from this one, so it is written first.
// icon.png is icon.svg at 512 pixels, since iOS takes no SVG. The drop lies within a mask's safe zone.
const remote = {
  page: readFileSync("triggers/remote/page.html", "utf8"),
  script: await bundleForPhones("triggers/remote/client/main.ts"),
  style: await bundleForPhones("triggers/remote/client/style.css"),
  manifest: readFileSync("triggers/remote/manifest.json", "utf8"),
  iconSvg: readFileSync("triggers/remote/icon.svg", "utf8"),
  iconPngBase64: readFileSync("triggers/remote/icon.png", "base64"),
};
mkdirSync("dist", { recursive: true });
writeFileSync("dist/remote.json", JSON.stringify(remote));

// The agent imports the script that it puts into the tenant's page from this one.
const kit = await build({ ...common, format: "iife", entryPoints: ["agent/page/in-page/main.ts"], write: false });
writeFileSync("dist/page-kit.json", JSON.stringify({ source: kit.outputFiles.map(({ text }) => text).join("") }));

// So do `guide record` and `guide pick`.
const authoring = await build({ ...common, format: "iife", entryPoints: ["authoring/in-page/main.ts"], write: false });
const source = authoring.outputFiles.map(({ text }) => text).join("");
writeFileSync("dist/authoring-kit.json", JSON.stringify({ source }));

await Promise.all([
  build({
    ...common,
    entryPoints: ["sandbox/client/main.tsx", "sandbox/client/style.css"],
    outdir: "dist/sandbox",
    jsx: "automatic",
  }),
  build({
    ...common,
    entryPoints: { worker: "functions/index.ts" },
    outdir: "dist",
    target: "es2023",
    conditions: ["workerd", "worker", "browser"],
    external: ["cloudflare:*"],
  }),
  build({
    ...common,
    entryPoints: { guide: "cli/main.ts" },
    outdir: "dist",
    chunkNames: "chunks/[name]-[hash]",
    // Each command loads only its own code, which keeps the agent small and quick to start.
    splitting: true,
    platform: "node",
    target: "node20",
    external: ["playwright-core", "@sparticuz/chromium", "bufferutil", "utf-8-validate", "kerberos"],
    // Bundled CommonJS packages ask for Node's own modules with require.
    banner: {
      js: 'import { createRequire as __require } from "node:module"; const require = __require(import.meta.url);',
    },
  }),
]);
chmodSync("dist/guide.js", 0o755);
writeFileSync("dist/stamp", sourceStamp());
