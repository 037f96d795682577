import { join } from "node:path";
import { createKey } from "../../cli/create-key.ts";
import { startLocalGateway } from "../../cli/gateway/local-gateway.ts";
import { load, secretsOf } from "../../cli/load.ts";
import { PRODUCT } from "../../core/version.ts";
import { ACCOUNTS, MAIL_SENDER } from "../../sandbox/accounts.ts";
import { startSandbox } from "../../sandbox/server.ts";
import { startChrome } from "./chrome.ts";
import { tempFolder, writeFiles } from "./files.ts";
import { startGuide } from "./guide.ts";
import { startProxy } from "./proxy.ts";
import { startSite } from "./servers.ts";
import { until } from "./wait.ts";

const PERSONAS = {
  buyer: { role: "buyer", email: ACCOUNTS.buyer.email, api_auth: { secret: "BUYER_KEY" } },
  supplier: {
    role: "supplier",
    email: ACCOUNTS.supplier.email,
    api_auth: { secret: "SUPPLIER_KEY", header: "X-API-Key" },
  },
  approver: {
    email: ACCOUNTS.approver.email,
    login_method: "password",
    password_env: "APPROVER_PASSWORD",
    api_auth: { secret: "APPROVER_KEY", cookie: "api_key" },
  },
  service: { role: "service", login_method: "none", api_auth: { secret: "SERVICE_KEY" } },
};
const SECRETS = Object.fromEntries(
  Object.entries(ACCOUNTS).map(([id, { apiKey }]) => [`${id.toUpperCase()}_KEY`, apiKey]),
);
const HOSTS = { desktop: { kind: "cdp" }, laptop: { kind: "cdp" }, lab: { kind: "headless" } };

/**
 * A tenant and a gateway in real workerd, to which a test adds browsers and agents. `close` stops them all.
 *
 * The tenant is the sandbox (`sandbox` holds its options), or a site of the given `pages`, or whatever is at
 * `tenantUrl`. `files` go into the config folder. `keys` are made beside `all` and an agent key named after each host.
 * Double presses are not joined unless `settings` says so. `startGateway` takes the place of the local one.
 */
export async function startRig(options = {}) {
  const closers = [];
  const onClose = (close) => closers.unshift(close);
  const closing = (part) => {
    onClose(() => part.close());
    return part;
  };
  const folder = tempFolder(onClose);
  const config = join(folder, "config");
  const onMail = (mail) => rig.routeMail && rig.gateway.deliverMail(mail);
  const site = options.pages && closing(await startSite(options.pages));
  const sandbox =
    site || options.tenantUrl
      ? undefined
      : closing(await startSandbox({ onMail, renderDelayMs: 30, ...options.sandbox }));
  const tenantUrl = options.tenantUrl ?? (site ?? sandbox).url;
  const hosts = options.hosts ?? HOSTS;
  const login_origins = sandbox && sandbox.loginUrl !== sandbox.url ? [sandbox.loginUrl] : [];
  writeFiles(config, {
    "settings.yaml": {
      raindrop_base_url: tenantUrl,
      double_press_ms: 0,
      mfa_senders: [MAIL_SENDER],
      login_origins,
      ...options.settings,
    },
    "hosts.yaml": hosts,
    "personas.yaml": { ...PERSONAS, ...options.personas },
    ...options.files,
  });
  const keys = {};
  const agentKeys = Object.fromEntries(Object.keys(hosts).map((id) => [id, { agent: id }]));
  for (const [name, scope] of Object.entries({ all: {}, ...agentKeys, ...options.keys })) {
    keys[name] = await createKey(config, { name, ...scope });
  }
  const deployment = () => {
    const loaded = load(config, { ...SECRETS, ...options.secrets });
    return { config: loaded.config, secrets: secretsOf(loaded).secrets, filePaths: loaded.filePaths };
  };
  const logs = [];
  const local = { bind: "127.0.0.1", port: 0, state: join(folder, "gateway"), log: (line) => logs.push(line) };
  const gateway = closing(await (options.startGateway ?? startLocalGateway)(deployment(), local));
  let profiles = 0;

  const rig = {
    folder,
    config,
    sandbox,
    site,
    tenantUrl,
    gateway,
    url: gateway.url,
    keys,
    logs,
    onClose,
    /** Whether the sandbox's sign-in mail reaches the Worker's email handler. */
    routeMail: true,
    /** Restarts the Worker on what the config folder now holds, with these files added. */
    redeploy(files = {}) {
      writeFiles(config, files);
      return gateway.reload(deployment());
    },
    evict: (name, webSockets = "hibernate") =>
      gateway.runtime.unsafeEvictDurableObject(PRODUCT, "HostObject", { name, webSockets }),
    /** `key` may be null. A `json` body makes it a POST. */
    async request(path, { key = keys.all, json = undefined, headers = {}, ...init } = {}) {
      const response = await fetch(gateway.url + path, {
        ...(json === undefined ? {} : { method: "POST", body: JSON.stringify(json) }),
        ...init,
        headers: { ...(key ? { Authorization: `Bearer ${key}` } : {}), ...headers },
      });
      const text = await response.text();
      const isJson = text !== "" && response.headers.get("Content-Type")?.includes("json");
      return { http: response.status, headers: response.headers, body: isJson ? JSON.parse(text) : text };
    },
    /** The envelope, with the HTTP status as `http`. */
    async press(action, json = {}, init = {}) {
      const { http, body } = await rig.request(`/actions/${action}/execute`, { json, ...init });
      return { http, ...body };
    },
    /** Waits for a run to leave `pending`. */
    outcome: (id) =>
      until(async () => {
        const { body } = await rig.request(`/runs/${id}`);
        return body.status !== "pending" && body;
      }),
    isOnline: async (id = "desktop") => (await rig.request("/config/browser-hosts")).body.browser_hosts[id].online,
    proxy: async (target = gateway.url) => closing(await startProxy(target)),
    async chrome(url = tenantUrl, chromeOptions = {}) {
      const chrome = await startChrome(join(folder, `chrome-${profiles++}`), url, chromeOptions);
      onClose(() => chrome.quit());
      return chrome;
    },
    /** A real `guide agent` process. Unless `wait` is false, it is online and has tried its browser. */
    async agent({
      host = "desktop",
      cdp = undefined,
      via = gateway.url,
      args = [],
      env = {},
      nodeArgs = [],
      wait = true,
    } = {}) {
      const state = join(folder, `agent-${host}`);
      const flags = ["agent", "--gateway", via, "--state", state, ...(cdp ? ["--cdp", cdp] : []), ...args];
      const agent = startGuide(flags, { env: { RAINDROP_DEMO_AGENT_KEY: keys[host], ...env }, nodeArgs });
      onClose(() => agent.stop());
      if (wait) await Promise.all([agent.printed(/connected as host/), agent.printed(/ tab {5}|No Chrome answers/)]);
      return Object.assign(agent, { state });
    },
    /** The usual set-up: a Chrome on the tenant, and its agent. */
    async presenter(agentOptions = {}) {
      const chrome = await rig.chrome();
      return { chrome, tab: chrome.first, agent: await rig.agent({ cdp: chrome.endpoint, ...agentOptions }) };
    },
    async close() {
      for (const close of closers.splice(0)) await close();
    },
  };
  return rig;
}

/** A rig that is closed when the test that asked for it ends. */
export async function rigFor({ onTestFinished }, options = {}) {
  const rig = await startRig(options);
  onTestFinished(() => rig.close(), 60_000);
  return rig;
}
