import { Hono } from "hono";
import { RequestError } from "../../core/errors.ts";
import { FEED_PATH, FEED_PROTOCOL } from "../../core/feed.ts";
import { agentKeysOf, idsFor } from "../access.ts";
import { MOST_HOSTS_ASKED, type Summons, WATCHER_HEADER, type Watcher } from "../feed/news.ts";
import { API_LOG } from "../gateway.ts";
import { type App, callersOnly, credentialOf, protocolsOf } from "../http/guards.ts";
import { feedObject } from "../objects.ts";
import { playbooksFor } from "../playbook/access.ts";

export const feedRoutes = new Hono<App>();

feedRoutes.get(FEED_PATH, callersOnly, async (c) => {
  const { gateway, key } = c.var;
  const { config, env } = gateway;
  if (c.req.header("Upgrade")?.toLowerCase() !== "websocket") throw new RequestError("The feed is a WebSocket.");
  if (credentialOf(c)?.inUrl)
    throw new RequestError("Send the feed's key in a header or a subprotocol, not in its URL.");
  gateway.limiter.take(key.hash, Date.now());
  const hosts = idsFor(config, key, "hosts");
  const summon = async (name: string): Promise<Summons> => ({
    context: await gateway.contextFor(name),
    agentKeys: agentKeysOf(config, name),
    playbooks: config.playbooks ?? {},
  });
  const watcher: Watcher = {
    hash: key.hash,
    epoch: (await gateway.contextFor(API_LOG)).epoch,
    hosts,
    actions: key.actions,
    personas: key.personas,
    playbooks: playbooksFor(gateway, key).map(([id]) => id),
    expiresAt: key.expires_at === undefined ? undefined : Date.parse(key.expires_at),
  };
  const feed = feedObject(env);
  await feed.expect(
    watcher,
    await Promise.all([...(hosts.length > MOST_HOSTS_ASKED ? [] : hosts), API_LOG].map(summon)),
  );
  const { status, webSocket } = await feed.fetch(new URL(FEED_PATH, c.req.url), {
    headers: { Upgrade: "websocket", [WATCHER_HEADER]: key.hash },
  });
  const headers = new Headers(
    protocolsOf(c).includes(FEED_PROTOCOL) ? { "Sec-WebSocket-Protocol": FEED_PROTOCOL } : {},
  );
  return new Response(null, { status, webSocket, headers });
});
