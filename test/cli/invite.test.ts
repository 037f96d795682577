import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { withHost } from "../../cli/add-host.ts";
import { load } from "../../cli/load.ts";
import { tempFolder, writeFiles } from "../support/files.ts";
import { guide } from "../support/guide.ts";

const SETTINGS = { "settings.yaml": { raindrop_base_url: "https://tenant.example" } };
const folderWith = (hosts, more = {}) => tempFolder(onTestFinished, { ...SETTINGS, "hosts.yaml": hosts, ...more });
const contents = (folder) => readdirSync(folder).map((name) => [name, readFileSync(join(folder, name), "utf8")]);

test.for([
  ["hosts:\n    a: {}   # mine\n\n# the end\n", "hosts:\n    a: {}   # mine\n    sam: { kind: cdp }\n\n# the end\n"],
  ["Hosts:\n  a:\n    port: 1\nversion: 1", "Hosts:\n  a:\n    port: 1\n  sam: { kind: cdp }\nversion: 1\n"],
  ["version: 1\na:\n", "version: 1\na:\nsam: { kind: cdp }\n"],
  ["hosts:\n- id: a\n  port: 1 # odd\n", "hosts:\n- id: a\n  port: 1 # odd\n- { id: sam, kind: cdp }\n"],
  ["hosts: { a: { port: 1 } } # all\n", "hosts: { a: { port: 1 }, sam: { kind: cdp } } # all\n"],
  ['[{"id": "a"}]', '[{"id": "a"}, { id: sam, kind: cdp }]'],
])("a host is added to %j, and nothing else moves", ([before, after]) => {
  expect(withHost(before, "sam")).toBe(after);
  expect(Object.keys(load(folderWith(after), {}).config.hosts)).toEqual(["a", "sam"]);
});

test("it prints what to send, stores only hashes, and keeps Windows line endings", async () => {
  const folder = folderWith("# Ours\r\nhosts:\r\n  desktop: {}\r\n");
  const args = ["invite", "sam", "--config", folder, "--expires", "2d"];
  const { code, stdout, stderr } = await guide(args, { env: { RAINDROP_DEMO_URL: "https://demo.example" } });
  expect([code, stderr]).toEqual([0, expect.stringContaining("guide deploy")]);
  expect(stdout).toMatch(/guide pair https:\/\/demo.example\n.*rdk_[\s\S]*https:\/\/demo.example\/remote#key=rdk_/);
  expect(readFileSync(join(folder, "hosts.yaml"), "utf8")).toBe(
    "# Ours\r\nhosts:\r\n  desktop: {}\r\n  sam: { kind: cdp }\r\n",
  );
  expect(load(folder, {}).config.keys).toMatchObject([
    { name: "sam-agent", agent: "sam", expires_at: expect.any(String) },
    { name: "sam", hosts: ["sam"], expires_at: expect.any(String) },
  ]);
  expect(`${contents(folder)}`).not.toContain("rdk_");
});

test("whichever part fails, nothing changes and no key is shown", async () => {
  const folder = folderWith("desktop: {} # ours\n");
  await guide(["key", "create", "kim-agent", "--config", folder]);
  const before = contents(folder);
  for (const [args, message] of [
    [["desktop"], "already a host"],
    [["kim"], 'already a key named "kim-agent"'],
    // This one is refused only once it has been written.
    [["7"], "default_browser_host_id"],
    [["sam", "--gateway", "demo.example"], "whole URL"],
  ]) {
    const run = await guide(["invite", ...args, "--config", folder]);
    expect(run).toEqual({ code: 1, stdout: "", stderr: expect.stringContaining(message) });
    expect(contents(folder)).toEqual(before);
  }
});

test("two invitations at once lose neither", async () => {
  const folder = folderWith("desktop: {}\n");
  await Promise.all(["sam", "kim"].map((name) => guide(["invite", name, "--config", folder])));
  const { hosts, keys } = load(folder, {}).config;
  expect([Object.keys(hosts).sort(), keys.length]).toEqual([["desktop", "kim", "sam"], 4]);
});

test("init --tenant sets the tenant of a new or a practice folder, and never replaces the user's own", async () => {
  const cwd = tempFolder(onTestFinished);
  const settings = () => load(join(cwd, "config"), {}).config.settings;
  expect((await guide(["init", "--tenant", "tenant.example"], { cwd })).code).toBe(2);
  expect(readdirSync(cwd)).toEqual([]);
  await guide(["init"], { cwd });
  writeFiles(cwd, { "config/hosts.yaml": "desktop: {} # ours\n" });
  expect((await guide(["init", "--tenant", "https://Tenant.example/?tab=1#top"], { cwd })).code).toBe(0);
  const set = { raindrop_base_url: "https://tenant.example", raindrop_graphql_url: "https://tenant.example/gql" };
  expect(settings()).toMatchObject(set);
  expect(readFileSync(join(cwd, "config", "hosts.yaml"), "utf8")).toBe("desktop: {} # ours\n");
  const again = await guide(["init", "--tenant", "https://other.example"], { cwd });
  expect(again).toMatchObject({ code: 1, stderr: expect.stringContaining("settings.yaml") });
  expect(settings()).toMatchObject(set);
});
