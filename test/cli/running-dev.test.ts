import { execFileSync, spawnSync } from "node:child_process";
import { cpSync, readFileSync, statSync, utimesSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { claimFolder, runningDev } from "../../cli/dev/running.ts";
import { tempFolder } from "../support/files.ts";

const READY = { url: "http://127.0.0.1:1", key: "rdk_test", cdp: "http://127.0.0.1:2" };

function claimed() {
  const folder = tempFolder(onTestFinished);
  const claim = claimFolder(folder);
  onTestFinished(() => claim.release());
  expect(runningDev(folder)).toBeUndefined();
  claim.announce({ ready: READY });
  expect(runningDev(folder)).toEqual(READY);
  return { folder, claim, path: join(folder, ".state", "dev", "running.json") };
}

test("it is private, out of git's sight and of a copy's, and held until it is released", () => {
  const { folder, claim, path } = claimed();
  expect(statSync(path).mode & 0o077).toBe(0);
  execFileSync("git", ["init", "--quiet"], { cwd: folder });
  expect(execFileSync("git", ["status", "--porcelain"], { cwd: folder, encoding: "utf8" })).toBe("");
  const copy = tempFolder(onTestFinished);
  cpSync(folder, copy, { recursive: true });
  expect(runningDev(copy)).toBeUndefined();
  expect(() => claimFolder(folder)).toThrow("already running");
  claim.release();
  expect(runningDev(folder)).toBeUndefined();
});

const rewrite = (path, change) =>
  writeFileSync(path, JSON.stringify({ ...JSON.parse(readFileSync(path, "utf8")), ...change }));

test.for([
  ["whose process has ended", (path) => rewrite(path, { pid: spawnSync(process.execPath, ["--version"]).pid })],
  ["whose process id is now another's", (path) => utimesSync(path, new Date(0), new Date(0))],
  ["of a later version", (path) => rewrite(path, { version: 2 })],
  ["that is damaged", (path) => writeFileSync(path, "{")],
])("a file %s names no dev, and keeps none from starting", ([, spoil]) => {
  const { folder, path } = claimed();
  spoil(path);
  expect(runningDev(folder)).toBeUndefined();
  expect(() => claimFolder(folder).release()).not.toThrow();
});
