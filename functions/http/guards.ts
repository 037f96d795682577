import type { Context, MiddlewareHandler } from "hono";
import type { Host, Key } from "../../config/schema.ts";
import { own } from "../../core/data.ts";
import { GuideError } from "../../core/errors.ts";
import { KEY_PROTOCOL } from "../../core/feed.ts";
import { authenticate, type Credential, checkAddress } from "../access.ts";
import type { Env, Gateway } from "../gateway.ts";

export interface App {
  Bindings: Env;
  Variables: { gateway: Gateway; key: Key };
}

export function protocolsOf(c: Context<App>): string[] {
  return c.req.header("Sec-WebSocket-Protocol")?.split(/\s*,\s*/) ?? [];
}

/** Spaces and quotes come along when a key is pasted. Cookies are never read, which is why any origin may call. */
export function credentialOf(c: Context<App>): Credential | undefined {
  const tidy = (text: string | undefined): string | undefined => text?.replace(/^[^\w]+|[^\w]+$/g, "") || undefined;
  const bearer = /^\s*Bearer\s(.*)$/i.exec(c.req.header("Authorization") ?? "")?.[1];
  const offered = protocolsOf(c)
    .find((each) => each.startsWith(KEY_PROTOCOL))
    ?.slice(KEY_PROTOCOL.length);
  const inHeader = tidy(bearer) ?? tidy(c.req.header("X-API-Key")) ?? tidy(offered);
  const key = inHeader ?? tidy(c.req.query("key"));
  return key === undefined ? undefined : { key, inUrl: inHeader === undefined };
}

/** Lets in a caller's key, from an allowed address. */
export const callersOnly: MiddlewareHandler<App> = async (c, next) => {
  const { config } = c.var.gateway;
  checkAddress(config, c.req.header("CF-Connecting-IP"));
  const key = await authenticate(config, credentialOf(c));
  if (key.agent !== undefined) {
    throw new GuideError(
      "FORBIDDEN",
      "An agent key opens its tunnel and fetches files, and nothing else. Make one without --agent.",
    );
  }
  c.set("key", key);
  await next();
};

/** An agent's key and its host. `allowed_ips` is for callers: an agent must get in from any network. */
export async function admitAgent(c: Context<App>): Promise<{ key: Key; hostId: string; host: Host }> {
  const { config } = c.var.gateway;
  const key = await authenticate(config, credentialOf(c));
  if (key.agent === undefined) {
    throw new GuideError(
      "FORBIDDEN",
      "This is not an agent key. Make one with `guide key create NAME --agent HOST_ID`.",
    );
  }
  const host = own(config.hosts, key.agent);
  if (!host) throw new GuideError("FORBIDDEN", `This key is for "${key.agent}", which is no longer in hosts.yaml.`);
  return { key, hostId: key.agent, host };
}

export const agentsOnly: MiddlewareHandler<App> = (c, next) => admitAgent(c).then(next);

const PURPOSE_HEADERS = ["Sec-Purpose", "Purpose", "X-Purpose", "X-Moz"];
const PREVIEWERS = new RegExp(
  [
    "bot([/ ;)_-]|$)|crawler|spider|preview|unfurl|linkexpanding|imgproxy|externalhit|embedly|iframely",
    "whatsapp|mattermost|viber|rocket\\.chat|synapse|snapchat|safelinks|ms-office|microsoft office|google-pagerenderer",
  ].join("|"),
  "i",
);

/** For routes that act on a GET: one that was only fetched to be looked at must do nothing. */
export const deliberateOnly: MiddlewareHandler<App> = async (c, next) => {
  if (c.req.raw.method === "HEAD") {
    throw new GuideError("METHOD_NOT_ALLOWED", "HEAD never runs anything. Use POST or GET.", { allow: "GET, POST" });
  }
  const isPrefetch = PURPOSE_HEADERS.some((name) => /prefetch|prerender|preview/i.test(c.req.header(name) ?? ""));
  const isPreview = c.req.method === "GET" && PREVIEWERS.test(c.req.header("User-Agent") ?? "");
  if (isPrefetch || isPreview) {
    throw new GuideError(
      "FORBIDDEN",
      "This looks like a prefetch or a link preview, so nothing ran. A POST always runs.",
    );
  }
  await next();
};
