/**
 * A gateway in workerd that takes a deploy as Cloudflare does: the Worker changes, while sockets stay connected and
 * objects keep the `env` that they started with. It can also fail calls to objects as Cloudflare would.
 */
import { join } from "node:path";
import { convertV4MiniflareOptions, Miniflare } from "miniflare";
import { readWranglerSettings, workerModules } from "../../cli/gateway/worker-files.ts";

/** Runs in workerd, in place of the Worker's entry. */
function edge(createWorker, HostObject) {
  const { run } = HostObject.prototype;
  const now = { worker: null, secrets: {}, faults: [], calls: [], refuses: null };
  const orders = {
    deploy: ({ config, secrets }) => Object.assign(now, { worker: createWorker(config), secrets }),
    fail: (faults) => now.faults.push(...faults),
    // As release 04fe9e7, which had `press` alone.
    age() {
      HostObject.prototype.press = run;
      delete HostObject.prototype.run;
    },
    refuseWrites: (pattern) => Object.assign(now, { refuses: pattern && new RegExp(pattern) }),
  };
  const hostsIn = (env) => ({
    getByName: (name, options) =>
      new Proxy(env.HOSTS.getByName(name, options), {
        get:
          (stub, method) =>
          async (...given) => {
            now.calls.push({ name, method, region: options?.locationHint });
            const fault = now.faults[0]?.method === method ? now.faults.shift() : undefined;
            const answer = !fault || fault.arrives ? await stub[method](...given) : undefined;
            if (fault) throw Object.assign(new Error(fault.message), fault);
            return answer;
          },
      }),
  });
  class Host extends HostObject {
    constructor(state, env) {
      const { sql } = state.storage;
      const exec = sql.exec.bind(sql);
      sql.exec = (query, ...values) => {
        if (!now.refuses?.test(query)) return exec(query, ...values);
        throw new Error("Exceeded allowed rows written in Durable Objects free tier.");
      };
      super(state, env);
    }
  }
  const fetch = async (request, env, context) => {
    const order = /^\/platform\/(\w+)$/.exec(new URL(request.url).pathname)?.[1];
    if (!order) return now.worker.fetch(request, { ...env, ...now.secrets, HOSTS: hostsIn(env) }, context);
    orders[order]?.(await request.json());
    return Response.json(order === "calls" ? now.calls.splice(0) : null);
  };
  return { Host, worker: { fetch } };
}

const ENTRY = `import { createWorker, HostObject as Ours } from "./worker.js";
export { FeedObject, IdempotencyObject, SignInObject } from "./worker.js";
const { Host, worker } = (${edge})(createWorker, Ours);
export { Host as HostObject, worker as default };`;

/** Miniflare's options for these modules, with the bindings of wrangler.toml. */
export function workerOptions(modules, root, scriptName = undefined) {
  const { compatibility_date, compatibility_flags, durable_objects } = readWranglerSettings();
  const bindings = durable_objects.bindings.map(({ name, class_name: className }) => [
    name,
    { className, useSQLite: true, scriptName },
  ]);
  return {
    compatibilityDate: compatibility_date,
    compatibilityFlags: compatibility_flags,
    modulesRoot: root,
    modules: Object.entries(modules).map(([file, contents]) => ({
      type: "ESModule",
      path: join(root, file),
      contents,
    })),
    durableObjects: Object.fromEntries(bindings),
    cf: false,
    unsafeDirectSockets: [{ host: "127.0.0.1", port: 0 }],
  };
}

export async function startWorkerd(options) {
  const runtime = new Miniflare(convertV4MiniflareOptions(options));
  return { runtime, url: (await runtime.unsafeGetDirectURL()).origin, close: () => runtime.dispose() };
}

/** For the rig's `startGateway`. */
export async function startPlatform(deployment, { state, log }) {
  const workerd = await startWorkerd({
    ...workerOptions({ ...workerModules(deployment.config), "index.js": ENTRY }, state),
    bindings: deployment.secrets,
    handleStructuredLogs: ({ message }) => log(message),
  });
  const order = async (name, given = null) =>
    (await fetch(`${workerd.url}/platform/${name}`, { method: "POST", body: JSON.stringify(given) })).json();
  await order("deploy", deployment);
  return { ...workerd, order, reload: (next) => order("deploy", next) };
}
