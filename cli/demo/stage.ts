import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { launchChrome } from "../../agent/browser/launch.ts";
import { variableFor } from "../../core/env.ts";
import { BrowserError, isGuideError } from "../../core/errors.ts";
import type { Pace } from "../../core/fields.ts";
import { LIMITS } from "../../core/limits.ts";
import { preflightSchema } from "../../core/listings.ts";
import { poll } from "../../core/timing.ts";
import { type Sandbox, startSandbox } from "../../sandbox/server.ts";
import { type Caller, call } from "../client.ts";
import { createKey } from "../create-key.ts";
import { DEFAULTS } from "../defaults.ts";
import { type LocalGateway, startLocalGateway } from "../gateway/local-gateway.ts";
import { deploymentOf, load } from "../load.ts";
import { startLocalAgent } from "../local-agent.ts";
import { writeStarter, writeStory } from "../starter.ts";

const HOST = "desktop";

export interface StageOptions {
  /** If not given: the usual one, or any free one where that is taken. */
  port?: number;
  headless?: boolean;
  pace?: Pace;
}

/** The whole product on one machine, on a throw-away configuration. */
export interface Stage {
  sandbox: Sandbox;
  caller: Caller;
  /** A key that names the destructive action. */
  deletingKey: string;
  chromeEndpoint: string;
  hasWindow: boolean;
}

/** Each part, as it starts, gives `onClose` the way to stop it. They must be stopped in reverse. */
export async function startStage(options: StageOptions, onClose: (close: () => unknown) => void): Promise<Stage> {
  const folder = mkdtempSync(join(tmpdir(), "guide-demo-"));
  onClose(() => rmSync(folder, { recursive: true, force: true, maxRetries: 10 }));
  const sandbox = await startSandbox({ onMail: (mail) => gateway.deliverMail(mail) });
  onClose(() => sandbox.close());

  const config = join(folder, "config");
  writeStarter(config);
  writeStory(config);
  const key = await createKey(config, { name: "demo", url: true });
  const deletingKey = await createKey(config, { name: "deleting", actions: ["delete-draft"] });
  const agentKey = await createKey(config, { name: "agent", agent: HOST });
  // None of the user's own variables: they may point at a real tenant.
  const loaded = load(config, {
    [variableFor("raindrop_base_url")]: sandbox.url,
    [variableFor("raindrop_graphql_url")]: sandbox.graphqlUrl,
    [variableFor("pace")]: options.pace,
  });
  const hosts = Object.fromEntries(Object.entries(loaded.config.hosts).filter(([id]) => id === HOST));
  const deployment = deploymentOf({ ...loaded, config: { ...loaded.config, hosts } }, console.error);
  const serve = (port: number): Promise<LocalGateway> =>
    startLocalGateway(deployment, { bind: DEFAULTS.bind, port, state: join(folder, "gateway"), log: () => undefined });
  const gateway: LocalGateway = await serve(options.port ?? DEFAULTS.gatewayPort).catch((error: unknown) => {
    const isTaken = isGuideError(error) && error.details?.system_code === "EADDRINUSE";
    return isTaken && options.port === undefined ? serve(0) : Promise.reject(error);
  });
  onClose(() => gateway.close());

  const { env } = process;
  const chrome = await launchChrome({
    profile: join(folder, "chrome"),
    port: 0,
    url: sandbox.url,
    env,
    headless: options.headless,
  });
  onClose(() => chrome.quit());

  const agent = startLocalAgent({ gateway: gateway.url, key: agentKey }, join(folder, "agent"), chrome.endpoint, env);
  onClose(agent.stop);

  const caller = { url: gateway.url, key };
  const faults = async (): Promise<string[]> => {
    const { checks } = await call(caller, "/preflight", preflightSchema);
    return checks.flatMap(({ status, subject, message }) => (status === "fail" ? `${subject}: ${message}` : []));
  };
  if (!(await poll(LIMITS.loadMs, async () => (await faults()).length === 0))) {
    throw new BrowserError(`The demo did not become ready.\n${(await faults()).join("\n")}`);
  }
  return { sandbox, caller, deletingKey, chromeEndpoint: chrome.endpoint, hasWindow: chrome.hasWindow };
}
