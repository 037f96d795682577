// Installs the package as users do, and uses it. Run it with the machine's own Node, not through an npm script, which
// would put Node 24 first. It fetches packages, so it is not part of `npm test`. A git install takes the last commit.
import assert from "node:assert/strict";
import { execSync, spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, lstatSync, mkdirSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";

const root = fileURLToPath(new URL("../..", import.meta.url));
const scratch = mkdtempSync(join(tmpdir(), "guide-install-"));
const running = [];

const shell = (command, cwd, env = {}) =>
  execSync(command, { cwd, encoding: "utf8", env: { ...process.env, ...env }, timeout: 600_000 });

function install(name, what) {
  const folder = join(scratch, name);
  mkdirSync(folder);
  writeFileSync(join(folder, "package.json"), "{}");
  shell(`npm install --loglevel=error ${what}`, folder);
  return folder;
}

/** Starts a command that stays up, and gives the first group of what it prints. */
function start(cwd, args, pattern, env = {}) {
  const script = join(cwd, "node_modules", "raindrop-demo-automation", "dist", "guide.js");
  const child = spawn(process.execPath, [script, ...args], { cwd, env: { ...process.env, ...env }, timeout: 300_000 });
  running.push({ child, closed: once(child, "close") });
  let output = "";
  return new Promise((resolve, reject) => {
    const read = (text) => {
      output += text;
      if (pattern.test(output)) resolve(pattern.exec(output)[1]);
    };
    child.stdout.on("data", read);
    child.stderr.on("data", read);
    child.on("close", () => reject(new Error(`guide ${args[0]} ended:\n${output}`)));
  });
}

async function stopAll() {
  for (const { child, closed } of running.splice(0).reverse()) {
    child.kill();
    await closed;
  }
}

/** The gateway runs from `full`, and the agent from `laptop`. */
async function use(full, laptop) {
  const guide = (words, env) => shell(`npx --no guide ${words}`, full, env);
  assert.match(guide("demo --once --headless"), /The tour passed/);
  const config = '--config "my config"';
  guide('init "my config"');
  const [key, agentKey] = ["deck", "lab --agent lab"].map(
    (words) => JSON.parse(guide(`key create ${words} ${config} --json`)).key,
  );
  const tenantAt = (url) => ({
    RAINDROP_DEMO_RAINDROP_BASE_URL: url,
    RAINDROP_DEMO_RAINDROP_GRAPHQL_URL: `${url}/gql`,
  });
  const tenant = await start(full, ["sandbox", "--port", "0"], /tenant is at (\S+)/);
  const gateway = await start(
    full,
    ["serve", "--port", "0", "--config", "my config"],
    /gateway is at (\S+)\./,
    tenantAt(tenant),
  );
  await start(laptop, ["agent", "--gateway", gateway, "--state", "state"], /tab +open at/, {
    RAINDROP_DEMO_AGENT_KEY: agentKey,
  });
  const caller = { RAINDROP_DEMO_URL: gateway, RAINDROP_DEMO_KEY: key };
  assert.match(guide("run create-three-bids-event --host lab", caller), /succeeded on lab/);
  await stopAll();
  assert.ok(existsSync(join(full, "my config", ".state")));
  await start(full, ["dev", "--headless", "--state", "state", "--config", "my config"], /(Ready)\./);
  assert.match(guide(`run fill-intake-basic ${config}`), /succeeded on desktop/);
  await stopAll();
  assert.match(guide(`invite sam ${config}`), /guide pair/);
  assert.match(guide(`deploy --dry-run ${config}`, tenantAt("https://tenant.example")), /Dry run/);
}

function megabytes(folder) {
  const sizes = readdirSync(folder, { recursive: true }).map((path) => lstatSync(join(folder, path)).size);
  return sizes.reduce((a, b) => a + b) / 1e6;
}

try {
  shell(`npm pack --loglevel=error --pack-destination "${scratch}"`, root);
  const tarball = `"${join(scratch, readdirSync(scratch)[0])}"`;
  const laptop = install("laptop", `--legacy-peer-deps ${tarball}`);
  assert.ok(!existsSync(join(laptop, "node_modules", "wrangler")));
  assert.ok(megabytes(laptop) <= 40);
  console.log(`Node ${process.versions.node}: the laptop's install is ${megabytes(laptop).toFixed(1)} MB.`);
  await use(install("tarball", tarball), laptop);
  console.log("The tarball works.");
  const prefix = join(scratch, "global");
  shell(`npm install -g --prefix "${prefix}" --loglevel=error "git+${pathToFileURL(root)}"`, scratch);
  const command = join(prefix, process.platform === "win32" ? "" : "bin", "guide");
  assert.match(shell(`"${command}" demo --once --headless`, scratch), /The tour passed/);
  console.log("The git URL works with -g.");
  if (process.argv.includes("--git")) {
    const fromGit = install("git", `"git+${pathToFileURL(root)}"`);
    await use(fromGit, fromGit);
    console.log("The git URL works without -g.");
  }
} finally {
  await stopAll();
  rmSync(scratch, { recursive: true, force: true, maxRetries: 10 });
}
