import type { Action } from "../actions/define.ts";
import { createRegistry, type Registry } from "../actions/registry.ts";
import { type Needs, needsOf } from "../actions/steps/needs.ts";
import type { Config } from "../config/schema.ts";
import { own } from "../core/data.ts";
import { sha256 } from "../core/ids.ts";
import { signInId, withSignIns } from "../core/sign-in.ts";
import type { FeedObject } from "./feed/feed-object.ts";
import { type HostContext, MOST_HOSTS_ASKED } from "./feed/news.ts";
import type { HostObject } from "./host/host-object.ts";
import type { IdempotencyObject } from "./idempotency-object.ts";
import { hostObject } from "./objects.ts";
import { RateLimiter } from "./rate-limiter.ts";
import type { SignInObject } from "./sign-in-object.ts";
import { termsOf } from "./welcome.ts";

/** The bindings of wrangler.toml, and the secrets that personas name. */
export type Env = {
  HOSTS: DurableObjectNamespace<HostObject>;
  IDEMPOTENCY: DurableObjectNamespace<IdempotencyObject>;
  SIGN_INS: DurableObjectNamespace<SignInObject>;
  FEED: DurableObjectNamespace<FeedObject>;
  /** Missing where the Worker was deployed with no files. */
  FILES?: Fetcher;
};

/** What one isolate keeps between requests. */
export interface Setup {
  config: Config;
  /** Names one run of `guide deploy`. */
  deployId: string | undefined;
  registry: Registry;
  limiter: RateLimiter;
  /** The actions that triggers are shown. Step files and cues may run the others too. */
  offered(): Action[];
  /** With a sign-in file's name, what that needs too. */
  needsOf(actionId: string, signIn?: string): Needs;
  contextFor(hostName: string): Promise<HostContext>;
}

/** What a request has to work with. */
export interface Gateway extends Setup {
  env: Env;
}

/** Runs that need no browser are kept by a host object of their own. No host can have this name. */
export const API_LOG = "(api)";

export function createSetup(config: Config, deployId?: string): Setup {
  const { settings, hosts } = config;
  const registry = createRegistry(config.step_files);
  const needs = new Map<string, Needs>();
  const contexts = new Map<string, HostContext>();
  const files = withSignIns(config.step_files, config.sign_in_files ?? {});
  const isCrowded = Object.keys(hosts).length > MOST_HOSTS_ASKED;
  // Values are kept, and not their promises: one request may not wait on another's.
  let epoch: string | undefined;
  let offered: Action[] | undefined;
  const newContext = async (name: string): Promise<HostContext> => {
    epoch ??= await sha256(JSON.stringify(config));
    const host = own(hosts, name);
    const { region } = host ?? own(hosts, settings.default_browser_host_id) ?? {};
    return { name, epoch, isCrowded, region, terms: host && (await sha256(JSON.stringify(termsOf(settings, host)))) };
  };
  return {
    config,
    deployId,
    registry,
    limiter: new RateLimiter(),
    offered() {
      offered ??= registry.all().filter(({ id }) => !settings.hidden_actions?.includes(id));
      return offered;
    },
    needsOf(actionId, signIn) {
      const ids = signIn === undefined ? [actionId] : [actionId, signInId(signIn)];
      const found = needs.get(ids.join()) ?? needsOf(ids, files, config.strings);
      needs.set(ids.join(), found);
      return found;
    },
    async contextFor(name) {
      const context = contexts.get(name) ?? (await newContext(name));
      contexts.set(name, context);
      return context;
    },
  };
}

/** Calls the object of a host, or of another run log. */
export async function atHost<T>(
  gateway: Gateway,
  name: string,
  call: (host: DurableObjectStub<HostObject>, context: HostContext) => T | Promise<T>,
): Promise<T> {
  const context = await gateway.contextFor(name);
  return call(hostObject(gateway.env, context), context);
}
