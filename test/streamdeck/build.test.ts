import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { VERSION } from "../../core/version.ts";
import { kindOf } from "../../triggers/streamdeck/settings.ts";
import { tempFolder } from "../support/files.ts";
import { buildPlugin, UUID } from "./app.ts";

test("the build passes Elgato's validator with no warning, and packs the plugin", async () => {
  const { stdout, folder, packed } = await buildPlugin(join(tempFolder(onTestFinished), "with a space"));
  expect(stdout).toContain("Validation successful");
  expect(stdout).not.toMatch(/warning/i);

  const archive = readFileSync(packed, "latin1");
  expect(archive.slice(0, 2)).toBe("PK");
  for (const file of ["manifest.json", "plugin.mjs", "inspector/index.html", "inspector/main.js", "images/run.svg"]) {
    expect(archive).toContain(`${UUID}.sdPlugin/${file}`);
  }

  const manifest = JSON.parse(readFileSync(join(folder, "manifest.json"), "utf8"));
  expect(manifest.Version).toBe(`${VERSION}.0`);
  expect(manifest.Actions.map((action) => kindOf(action.UUID))).toEqual([
    "run",
    "switch",
    "stop",
    "next",
    "back",
    "skip",
    "retry",
    "jump",
    "start",
    "reset",
  ]);
});
