import { spawnSync } from "node:child_process";
import { globSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { expect, onTestFinished, test } from "vitest";
import { packageFile } from "../cli/package-files.ts";
import { tempFolder } from "./support/files.ts";

const FOUR = ["core", "strings", "config", "actions"];
const ROOMS = [...FOUR, "functions", "network", "agent", "authoring", "cli", "sandbox", "triggers"];
const MAY_IMPORT = {
  core: [],
  strings: ["core"],
  config: ["core", "strings"],
  actions: ["core", "strings"],
  functions: FOUR,
  network: ["core"],
  agent: [...FOUR, "network"],
  authoring: [...FOUR, "network", "agent"],
  cli: ROOMS,
  sandbox: [],
  triggers: ["core", "network"],
};

test("the linter lets each folder import what it may, and nothing else", () => {
  const files = { "biome.json": readFileSync(packageFile("biome.json")), ".gitignore": "" };
  const forbidden = [];
  for (const from of ROOMS) {
    for (const to of ROOMS.filter((room) => room !== from)) {
      const pair = {
        [`${from}/to-${to}.ts`]: `import "../${to}/a.ts";`,
        [`${from}/deep/to-${to}.ts`]: `import "../../${to}/b/c.ts";`,
      };
      Object.assign(files, pair);
      if (!MAY_IMPORT[from].includes(to)) forbidden.push(...Object.keys(pair));
    }
  }
  const biome = createRequire(import.meta.url).resolve("@biomejs/biome/bin/biome");
  const flags = [
    "lint",
    "--only=style/noRestrictedImports",
    "--reporter=github",
    "--max-diagnostics=none",
    "--vcs-enabled=false",
  ];
  const { stdout } = spawnSync(process.execPath, [biome, ...flags], {
    cwd: tempFolder(onTestFinished, files),
    encoding: "utf8",
  });
  const refused = Array.from(stdout.matchAll(/file=[^,]*?(\w+[/\\](?:deep[/\\])?to-\w+\.ts)/g), ([, path]) =>
    path.replaceAll("\\", "/"),
  );
  expect(refused.sort()).toEqual(forbidden.sort());
});

test("source files stay under 300 lines, and their lines within 120 characters", () => {
  const sources = globSync(`{${ROOMS},scripts}/**/*.{ts,tsx,mjs}`, { cwd: packageFile() });
  const breaches = sources.flatMap((path) => {
    const lines = readFileSync(packageFile(path), "utf8").split("\n");
    const long = lines.flatMap((line, index) => ([...line].length > 120 ? `${path}:${index + 1}` : []));
    return lines.length > 300 ? [path, ...long] : long;
  });
  expect(sources.length).toBeGreaterThan(100);
  expect(breaches).toEqual([]);
});
