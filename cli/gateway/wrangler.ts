/** wrangler is a peer dependency: a laptop that only runs the agent does without it. */
import { fork } from "node:child_process";
import { once } from "node:events";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { dig } from "../../core/data.ts";
import { ConfigError } from "../../core/errors.ts";
import { STOP_SIGNALS } from "../stop-signal.ts";

const ours = createRequire(import.meta.url);

function manifestOf(name: string): string | undefined {
  try {
    return ours.resolve(`${name}/package.json`);
  } catch {
    return undefined;
  }
}

function wranglerManifest(): string {
  const manifest = manifestOf("wrangler");
  if (manifest) return manifest;
  throw new ConfigError(
    "This command needs wrangler, which this install left out. Run `npm install wrangler` beside it.",
  );
}

export function wranglerScript(): string {
  return join(dirname(wranglerManifest()), "bin", "wrangler.js");
}

/** The Miniflare that came with wrangler: version 4 or 5. */
export function loadMiniflare(): typeof import("miniflare") {
  return createRequire(wranglerManifest())("miniflare");
}

/**
 * Runs `work` on a Node that the installed wrangler supports. In a checkout on an older Node, that means running this
 * whole command again under the one in node_modules.
 */
export async function withWranglersNode(work: () => Promise<void>): Promise<void> {
  const needed = Number(/\d+/.exec(String(dig(ours(wranglerManifest()), "engines.node")))?.[0] ?? 0);
  if (Number.parseInt(process.versions.node, 10) >= needed) return work();
  const manifest = manifestOf("node");
  const execPath = manifest && join(dirname(manifest), String(dig(ours(manifest), "bin.node")));
  if (!execPath || Number.parseInt(String(dig(ours(manifest), "version")), 10) < needed) {
    throw new ConfigError(
      `The installed wrangler needs Node ${needed}. Upgrade Node, or run \`npm install wrangler@4.86\`.`,
    );
  }
  const child = fork(process.argv[1] ?? "", process.argv.slice(2), { execPath });
  for (const signal of STOP_SIGNALS) process.on(signal, () => child.connected && child.disconnect());
  const [code] = await once(child, "exit");
  process.exitCode = code ?? 1;
}
