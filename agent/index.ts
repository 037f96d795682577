import { join } from "node:path";
import { setImmediate } from "node:timers/promises";
import type { Environment } from "../core/env.ts";
import type { Welcome } from "../core/tunnel.ts";
import { httpUrl, isLoopback } from "../core/urls.ts";
import { HeadlessBrowser } from "./browser/headless-browser.ts";
import { isListening, launchChrome } from "./browser/launch.ts";
import { PresentersChrome } from "./browser/presenters-chrome.ts";
import type { BrowserStatus, HostBrowser } from "./browser/tab.ts";
import { Files } from "./files/files.ts";
import type { Host } from "./host.ts";
import type { Reporter } from "./reporter.ts";
import { Personas } from "./sign-in/personas.ts";
import { Tasks } from "./tasks.ts";
import type { Pairing } from "./tunnel/dial.ts";
import { Tunnel } from "./tunnel/tunnel.ts";

export interface AgentOptions {
  pairing: Pairing;
  state: string;
  env: Environment;
  reporter: Reporter;
  /** Where Chrome is, in place of what hosts.yaml says. */
  cdp?: string;
  /** Start Chrome if nothing listens on its local port. */
  launch?: boolean;
}

function browserFor({ host, tenant }: Welcome, { state, env, reporter, cdp, launch }: AgentOptions): HostBrowser {
  const status: BrowserStatus = {
    browser: (text) => reporter.status("browser", text),
    tab: (text) => reporter.status("tab", text),
  };
  const endpoint = cdp ?? (host.kind === "cdp" ? httpUrl(host.host, host.port) : undefined);
  if (endpoint === undefined)
    return new HeadlessBrowser(host.kind === "headless" ? host.browser : "chromium", tenant, env, status);
  const launchIfClosed = async (): Promise<void> => {
    const url = endpoint.startsWith("http:") ? new URL(endpoint) : undefined;
    if (!url || !isLoopback(url.hostname) || (await isListening(endpoint))) return;
    status.browser("starting");
    await launchChrome({
      profile: join(state, "chrome"),
      port: Number(url.port),
      url: tenant.base_url,
      env,
      lasting: true,
    });
  };
  return new PresentersChrome({ endpoint, tenant, env, status, launch: launch ? launchIfClosed : undefined });
}

/** Runs until the signal aborts. Rejects if the gateway refuses its key, or another agent takes over. */
export async function runAgent(options: AgentOptions, signal: AbortSignal): Promise<void> {
  const { pairing, state, env, reporter } = options;
  let host: Host | undefined;
  let configured = "";
  // The tunnel outlasts the runs by a moment, to carry their results.
  const closing = new AbortController();
  const files = new Files(pairing, state, (text) => reporter.status("files", text), closing.signal);
  const tasks: Tasks = new Tasks((message) => tunnel.send(message), reporter, state);
  const tunnel: Tunnel = new Tunnel(pairing, {
    welcomed({ has_files, ...welcome }) {
      if (has_files) void files.refresh(true);
      // A reconnection leaves the browser attached, unless a deploy has changed the host or the tenant.
      if (JSON.stringify(welcome) === configured) return;
      configured = JSON.stringify(welcome);
      void host?.browser.close();
      const { host_id: id, tenant } = welcome;
      const browser = browserFor(welcome, options);
      const isAttended = browser instanceof PresentersChrome;
      host = { id, tenant, env, files, browser, isAttended, personas: new Personas(state, tenant) };
    },
    message: (message, connection) => host && tasks.handle(message, connection, host),
    holding: () => tasks.holding(),
    status: (text) => reporter.status("gateway", `${pairing.gateway} ${text}`),
  });
  const stopRuns = (): void => tasks.stop("The agent was stopped, and no further step ran.");
  const stop = async (): Promise<void> => {
    stopRuns();
    await setImmediate();
    closing.abort();
  };
  if (signal.aborted) return;
  signal.addEventListener("abort", stop, { once: true });
  try {
    await tunnel.run(closing.signal);
  } finally {
    stopRuns();
    closing.abort();
    await host?.browser.close();
  }
}
