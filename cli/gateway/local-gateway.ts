import { join, resolve } from "node:path";
import type { Miniflare, MiniflareOptions, Response as MiniflareResponse, V4MiniflareOptions } from "miniflare";
import type { Config } from "../../config/schema.ts";
import { ConfigError, reasonOf } from "../../core/errors.ts";
import { deferred, poll } from "../../core/timing.ts";
import { httpUrl } from "../../core/urls.ts";
import { DEFAULTS } from "../defaults.ts";
import { STOP_SIGNALS } from "../stop-signal.ts";
import { ASSETS, readAsset, writeAssets } from "./assets.ts";
import { startFront, type Upstream } from "./front.ts";
import { readWranglerSettings, workerModules } from "./worker-files.ts";
import { loadMiniflare } from "./wrangler.ts";

/** How long a reload waits for presses in flight. */
const DRAIN_MS = 5_000;
const MAIL_PATHS = { version4: "/cdn-cgi/handler/email", version5: "/cdn-cgi/local/email" };

export interface Deployment {
  config: Config;
  secrets: Record<string, string>;
  /** Where the content of each of `config.files` is, by its hash. */
  filePaths?: Record<string, string>;
}

export interface LocalOptions {
  bind: string;
  port: number;
  /** Where the Durable Objects are stored. */
  state: string;
  log(line: string): void;
}

export interface LocalGateway {
  url: string;
  runtime: Miniflare;
  /** Restarts the Worker. Requests that arrive meanwhile wait for it. */
  reload(deployment: Deployment): Promise<void>;
  deliverMail(mail: { from: string; to: string; raw: string }): Promise<void>;
  close(): Promise<void>;
}

function runtimeOptions(
  { config, secrets, filePaths = {} }: Deployment,
  { state, log }: LocalOptions,
): MiniflareOptions {
  const { name, compatibility_date, durable_objects, assets } = readWranglerSettings();
  const root = resolve(state);
  // A copy, so that what is served is what was checked, whatever is being edited meanwhile.
  if (config.files) writeAssets(join(root, ASSETS), filePaths);
  const serveAsset = async ({ url }: { url: string }): Promise<MiniflareResponse> => {
    const content = await readAsset(join(root, ASSETS), url);
    return new (loadMiniflare().Response)(content, { status: content ? 200 : 404 });
  };
  const options: V4MiniflareOptions = {
    name,
    // Not its flags: they matter only on Cloudflare, and the workerd of wrangler 4.86 would refuse them.
    compatibilityDate: compatibility_date,
    modulesRoot: root,
    modules: Object.entries(workerModules(config)).map(([file, contents]) => ({
      type: "ESModule",
      path: join(root, file),
      contents,
    })),
    durableObjects: Object.fromEntries(
      durable_objects.bindings.map((binding) => [binding.name, { className: binding.class_name, useSQLite: true }]),
    ),
    bindings: secrets,
    serviceBindings: { [assets.binding]: serveAsset },
    host: DEFAULTS.bind,
    port: 0,
    cf: false,
    unsafeDirectSockets: [{ host: DEFAULTS.bind, port: 0 }],
    unsafeTriggerHandlers: true,
    handleStructuredLogs: ({ message }) => log(message),
  };
  const miniflare: Partial<typeof import("miniflare")> = loadMiniflare();
  // Version 5 converts version 4's options, but has another name for the storage folder.
  const converted = miniflare.convertV4MiniflareOptions?.({ ...options, resourcePersistencePath: root });
  return converted ?? ({ ...options, defaultPersistRoot: root } as object as MiniflareOptions);
}

/** Miniflare would end the process at once on Ctrl-C, before anything else could be put away. */
function withoutSignalHandlers<T>(create: () => T): T {
  const ours = new Set(STOP_SIGNALS.flatMap((signal) => process.listeners(signal)));
  const created = create();
  for (const signal of STOP_SIGNALS) {
    for (const listener of process.listeners(signal)) if (!ours.has(listener)) process.off(signal, listener);
  }
  return created;
}

/** The Worker in local workerd. */
export async function startLocalGateway(deployment: Deployment, options: LocalOptions): Promise<LocalGateway> {
  const { Miniflare } = loadMiniflare();
  const mailPath = "convertV4MiniflareOptions" in loadMiniflare() ? MAIL_PATHS.version5 : MAIL_PATHS.version4;
  const runtime = withoutSignalHandlers(() => new Miniflare(runtimeOptions(deployment, options)));
  let settled: Promise<void> = Promise.resolve();
  const upstream = async (): Promise<Upstream> => {
    await settled;
    return { mail: new URL(mailPath, await runtime.ready), worker: await runtime.unsafeGetDirectURL() };
  };
  const front = await upstream()
    .catch((error: unknown) => {
      throw new ConfigError(`workerd did not start: ${reasonOf(error)} Check that ${options.state} can be written to.`);
    })
    .then(() => startFront(options.bind, options.port, upstream))
    .catch(async (error: unknown) => {
      await runtime.dispose().catch(() => undefined);
      throw error;
    });
  return {
    url: httpUrl(options.bind, front.port),
    runtime,
    async reload(next) {
      await poll(DRAIN_MS, () => front.busy() === 0);
      const changed = runtimeOptions(next, options);
      const done = deferred<void>();
      settled = done.promise;
      await runtime.setOptions(changed).finally(done.resolve);
    },
    async deliverMail({ from, to, raw }) {
      const url = `${(await upstream()).mail}?${new URLSearchParams({ from, to })}`;
      const response = await runtime.dispatchFetch(url, { method: "POST", body: raw });
      const answer = await response.text();
      if (!response.ok) throw new Error(`The gateway did not take the mail: ${answer}`);
    },
    async close() {
      await front.close();
      await runtime.dispose();
    },
  };
}
