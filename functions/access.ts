/** Who a key is, and what it may do. */
import ipaddr from "ipaddr.js";
import type { Action } from "../actions/define.ts";
import type { Config, Key } from "../config/schema.ts";
import { own } from "../core/data.ts";
import { ConfigError, GuideError } from "../core/errors.ts";
import { hashKey } from "../core/ids.ts";
import { unknownName } from "../core/validate.ts";

export interface Credential {
  key: string;
  inUrl: boolean;
}

function isExpired(key: Key): boolean {
  return key.expires_at !== undefined && Date.parse(key.expires_at) <= Date.now();
}

/** Hashes are compared, so the time taken says nothing about a key. */
export async function authenticate(config: Config, credential: Credential | undefined): Promise<Key> {
  const refuse = (message: string): GuideError => new GuideError("UNAUTHORIZED", message);
  if (!credential) throw refuse("Send a key as `Authorization: Bearer` or `X-API-Key`. `guide key create` makes one.");
  const hash = await hashKey(credential.key);
  const key = config.keys.find((each) => each.hash === hash);
  if (!key) throw refuse("This key is not known. A new key works after the next `guide serve` or `guide deploy`.");
  if (isExpired(key)) throw refuse(`This key expired at ${key.expires_at}. Make another with \`guide key create\`.`);
  if (credential.inUrl && !key.url) {
    throw refuse("This key may not go in a URL. Send it in a header, or make one with `guide key create --url`.");
  }
  return key;
}

export function checkAddress(config: Config, address: string | undefined): void {
  const ranges = config.settings.allowed_ips;
  if (ranges.length === 0) return;
  const caller = address && ipaddr.isValid(address) ? ipaddr.process(address) : undefined;
  const holdsCaller = (range: string): boolean => {
    if (!range.includes("/")) return ipaddr.process(range).toString() === caller?.toString();
    const [base, bits] = ipaddr.parseCIDR(range);
    return caller?.kind() === base.kind() && caller.match(base, bits);
  };
  if (!ranges.some(holdsCaller)) {
    throw new GuideError(
      "FORBIDDEN",
      `Your address, ${address ?? "unknown"}, is not among allowed_ips in settings.yaml.`,
    );
  }
}

/** The hashes of the keys that may be this host's agent right now. */
export function agentKeysOf(config: Config, hostId: string): string[] {
  return config.keys.filter((key) => key.agent === hostId && !isExpired(key)).map((key) => key.hash);
}

type Scope = "actions" | "hosts" | "personas";
export type Lists = Pick<Key, Scope>;

/** A key with no list may use all, and what a run doesn't involve is no bar. */
export function covers(key: Lists, scope: Scope, id: string | null): boolean {
  return id === null || key[scope] === undefined || key[scope].includes(id);
}

export function mayRun(key: Key, action: Action): boolean {
  return action.destructive ? key.actions?.includes(action.id) === true : covers(key, "actions", action.id);
}

export function requireAction(key: Key, action: Action): void {
  if (mayRun(key, action)) return;
  const reason = action.destructive ? `${action.id} is destructive, and this` : "This";
  throw new GuideError("FORBIDDEN", `${reason} key may not run it. Use a key made with \`--actions ${action.id}\`.`);
}

/** The ids of the hosts or personas that a key may use. */
export function idsFor(config: Config, key: Key, scope: "hosts" | "personas"): string[] {
  return Object.keys(config[scope]).filter((id) => covers(key, scope, id));
}

/** Throws unless the host or persona exists and the key may use it. Only what the key may use is ever suggested. */
export function requireId(config: Config, key: Key, scope: "hosts" | "personas", id: string): void {
  const what = scope === "hosts" ? "host" : "persona";
  if (!own<unknown>(config[scope], id)) {
    const message = `${unknownName(what, id, idsFor(config, key, scope))} They are set in ${scope}.yaml.`;
    throw scope === "hosts" ? new ConfigError(message) : new GuideError("PERSONA_ERROR", message);
  }
  if (!covers(key, scope, id)) {
    throw new GuideError(
      "FORBIDDEN",
      `This key may not use the ${what} "${id}". Use one made with \`--${scope} ${id}\`.`,
    );
  }
}
