import { Hono } from "hono";
import type { Key } from "../../config/schema.ts";
import { envelopeOf } from "../../core/envelope.ts";
import type { HostList } from "../../core/listings.ts";
import { agentKeysOf, covers, idsFor, requireId } from "../access.ts";
import { type Gateway, hostObject } from "../gateway.ts";
import { type App, callersOnly, deliberateOnly } from "../http/guards.ts";
import { hostFilterSchema, readRequest } from "../http/requests.ts";
import { respond } from "../http/respond.ts";

/** The hosts that a listing is about: the one named, or all that the key may use. */
export function hostsAskedFor({ config }: Gateway, key: Key, named: string | undefined): string[] {
  if (named === undefined) return idsFor(config, key, "hosts");
  requireId(config, key, "hosts", named);
  return [named];
}

export const hostRoutes = new Hono<App>();

hostRoutes.get("/config/browser-hosts", callersOnly, async (c) => {
  const { gateway, key } = c.var;
  const { config, env } = gateway;
  const { browser_host_id } = await readRequest(hostFilterSchema, c.req.raw);
  const hosts = hostsAskedFor(gateway, key, browser_host_id).map(async (id) => {
    const agent_version = await hostObject(env, id).agentVersion(agentKeysOf(config, id));
    return [id, { id, ...config.hosts[id], online: agent_version !== null, agent_version }];
  });
  const fallback = config.settings.default_browser_host_id;
  return Response.json({
    default_browser_host_id: covers(key, "hosts", fallback) ? fallback : null,
    browser_hosts: Object.fromEntries(await Promise.all(hosts)),
  } satisfies HostList);
});

hostRoutes.on(["GET", "POST"], "/hosts/:id/cancel", callersOnly, deliberateOnly, async (c) => {
  const { config, env } = c.var.gateway;
  const id = c.req.param("id");
  requireId(config, c.var.key, "hosts", id);
  const cancelled = await hostObject(env, id).cancel(agentKeysOf(config, id));
  return respond(envelopeOf({ browser_host_id: id }, { ok: true, result: { cancelled } }));
});
