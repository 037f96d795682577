import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { hashKey } from "../../core/ids.ts";
import { tempFolder, writeFiles } from "../support/files.ts";
import { guide } from "../support/guide.ts";

async function starter() {
  const cwd = tempFolder(onTestFinished);
  const run = (...args) => guide(args, { cwd, env: { HOME: cwd, USERPROFILE: cwd } });
  await run("init");
  return { cwd, run };
}

test.for([
  [[]],
  [["nonsense"]],
  [["run"]],
  [["run", "a", "--param", "novalue"]],
  [["run", "a", "--host", ""]],
  [["serve", "--port", "http"]],
  [["agent", "instal"]],
  [["key", "create", "a b"]],
  [["key", "create", "a", "--expires", "soon"]],
  [["key", "create", "a", "--actions", ""]],
  [["key", "create", "a", "--agent", "lab", "--url"]],
])("guide %j is wrong usage", async ([args]) => {
  expect(await guide(args, { cwd: tempFolder(onTestFinished) })).toMatchObject({ code: 2, stdout: "" });
});

test("init replaces nothing, and check --json prints the resolved configuration with no secret", async () => {
  const { cwd, run } = await starter();
  writeFiles(cwd, { "config/strings.yaml": "selectors: { INTAKE: { SPARE_LINK: '#next' } }" });
  expect(await run("init")).toMatchObject({ code: 1, stderr: expect.stringContaining("nothing was written") });
  await run("key", "create", "deck");
  const { code, stdout, stderr } = await run("check", "--json");
  expect([code, JSON.parse(stdout).hosts.desktop.port]).toEqual([0, 9222]);
  expect(stdout).not.toMatch(/sandbox-\w+-key|sha256:[\da-f]/);
  expect(stderr).toMatch(/strings.yaml:1: Nothing uses selectors.INTAKE.SPARE_LINK/);

  const missing = await run("check", "--json", "--config", "elsewhere");
  expect([missing.code, JSON.parse(missing.stdout)]).toMatchObject([
    1,
    { error_code: "CONFIG_ERROR", message: expect.stringContaining("guide init") },
  ]);
});

test("keys are stored as hashes, and none is lost to another made at the same time", async () => {
  const { cwd, run } = await starter();
  const made = await Promise.all(
    ["a", "b", "c", "007"].map((name) =>
      run("key", "create", name, "--json", "--hosts", "lab, desktop", "--expires", "30d"),
    ),
  );
  const stored = readFileSync(join(cwd, "config/keys.yaml"), "utf8");
  for (const { key } of made.map(({ stdout }) => JSON.parse(stdout))) {
    expect(stored).toContain(await hashKey(key));
    expect(stored).not.toContain(key);
  }
  expect((await run("key", "create", "a")).stderr).toContain("already a key");
  expect((await run("key", "create", "d", "--actions", "delete-drafts")).stderr).toContain('"delete-draft"');

  // A key can be revoked while the rest of the configuration is broken.
  writeFiles(cwd, { "config/hosts.yaml": "{" });
  expect((await run("key", "revoke", "b")).code).toBe(0);
  const listed = JSON.parse((await run("key", "list", "--json")).stdout);
  expect(listed.map(({ name }) => name).sort()).toEqual(["007", "a", "c"]);
  expect(listed[0].hosts).toEqual(["lab", "desktop"]);
  expect(Math.round((Date.parse(listed[0].expires_at) - Date.now()) / 864e5)).toBe(30);
});

test("agent install --print shows the file and writes nothing; installing needs a pairing", async () => {
  const { cwd, run } = await starter();
  const { code, stdout, stderr } = await run("agent", "install", "--launch", "--print");
  expect([code, stdout]).toEqual([0, expect.stringMatching(/guide\.js[\s\S]*agent[\s\S]*--state[\s\S]*--launch/)]);
  expect(existsSync(/written to (.*):/.exec(stderr)[1])).toBe(false);
  expect(stderr).toContain(cwd);
  expect(await run("agent", "install")).toMatchObject({ code: 1, stderr: expect.stringContaining("guide pair") });
  expect(await run("agent", "uninstall")).toMatchObject({ code: 0, stdout: expect.stringContaining("not installed") });
});
