import { createRegistry, type Registry } from "../actions/registry.ts";
import { type Needs, needsOf } from "../actions/steps/needs.ts";
import type { Config } from "../config/schema.ts";
import { sha256 } from "../core/ids.ts";
import { retry } from "../core/retry.ts";
import { signInId, withSignIns } from "../core/sign-in.ts";
import type { FeedObject } from "./feed/feed-object.ts";
import { type HostContext, MOST_HOSTS_ASKED } from "./feed/news.ts";
import type { HostObject } from "./host/host-object.ts";
import type { IdempotencyObject } from "./idempotency-object.ts";
import { RateLimiter } from "./rate-limiter.ts";
import type { SignInObject } from "./sign-in-object.ts";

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
  registry: Registry;
  limiter: RateLimiter;
  /** With a sign-in file's name, what that needs too. */
  needsOf(actionId: string, signIn?: string): Needs;
  contextFor(hostName: string): Promise<HostContext>;
}

/** What a request has to work with. */
export interface Gateway extends Setup {
  env: Env;
}

export function createSetup(config: Config): Setup {
  const needs = new Map<string, Needs>();
  const files = withSignIns(config.step_files, config.sign_in_files ?? {});
  const isCrowded = Object.keys(config.hosts).length > MOST_HOSTS_ASKED;
  // Not the promise: one request may not wait on another's.
  let epoch: string | undefined;
  return {
    config,
    async contextFor(name) {
      epoch ??= await sha256(JSON.stringify(config));
      return { name, epoch, isCrowded };
    },
    registry: createRegistry(config.step_files),
    limiter: new RateLimiter(),
    needsOf: (actionId, signIn) => {
      const ids = signIn === undefined ? [actionId] : [actionId, signInId(signIn)];
      const found = needs.get(ids.join()) ?? needsOf(ids, files, config.strings);
      needs.set(ids.join(), found);
      return found;
    },
  };
}

/** Runs that need no browser are kept by a host object of their own. No host can have this name. */
export const API_LOG = "(api)";

export function hostObject(env: Env, name: string): DurableObjectStub<HostObject> {
  return env.HOSTS.getByName(name);
}

export function signInObject(env: Env): DurableObjectStub<SignInObject> {
  return env.SIGN_INS.getByName("sign-ins");
}

export function feedObject(env: Env): DurableObjectStub<FeedObject> {
  return env.FEED.getByName("feed");
}

/** A call fails when its object restarts. Asking again is safe: it knows a run by its id, and never redoes one. */
export function again<T>(call: () => Promise<T>): Promise<T> {
  return retry(call, { attempts: 3, firstMs: 20, maxMs: 200, budgetMs: Number.POSITIVE_INFINITY, waitAfter: () => 0 });
}
