import { Hono } from "hono";
import type { Key } from "../../config/schema.ts";
import { envelopeOf } from "../../core/envelope.ts";
import type { HostState } from "../../core/feed.ts";
import type { HostList } from "../../core/listings.ts";
import { agentKeysOf, covers, idsFor, requireId } from "../access.ts";
import { hostStateOf } from "../feed/messages.ts";
import { MOST_HOSTS_ASKED } from "../feed/news.ts";
import { atHost, type Gateway } from "../gateway.ts";
import { type App, callersOnly, deliberateOnly } from "../http/guards.ts";
import { hostFilterSchema, readRequest } from "../http/requests.ts";
import { respond } from "../http/respond.ts";
import { feedObject } from "../objects.ts";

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
  const ids = hostsAskedFor(gateway, key, browser_host_id);
  const ask = async (id: string): Promise<HostState> =>
    hostStateOf(id, { agentVersion: await atHost(gateway, id, (host) => host.agentVersion(agentKeysOf(config, id))) });
  const states = await (ids.length > MOST_HOSTS_ASKED ? feedObject(env).hostStates(ids) : Promise.all(ids.map(ask)));
  const fallback = config.settings.default_browser_host_id;
  return Response.json({
    default_browser_host_id: covers(key, "hosts", fallback) ? fallback : null,
    browser_hosts: Object.fromEntries(
      states.flatMap(({ id, ...state }) => (config.hosts[id] ? [[id, { id, ...config.hosts[id], ...state }]] : [])),
    ),
  } satisfies HostList);
});

hostRoutes.on(["GET", "POST"], "/hosts/:id/cancel", callersOnly, deliberateOnly, async (c) => {
  const { gateway, key } = c.var;
  const id = c.req.param("id");
  requireId(gateway.config, key, "hosts", id);
  const cancelled = await atHost<string[]>(gateway, id, (host) => host.cancel(agentKeysOf(gateway.config, id)));
  return respond(envelopeOf({ browser_host_id: id }, { ok: true, result: { cancelled } }));
});
