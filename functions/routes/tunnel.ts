import { Hono } from "hono";
import { own } from "../../core/data.ts";
import { GuideError, RequestError } from "../../core/errors.ts";
import { PROTOCOL_VERSION, TUNNEL_PATH } from "../../core/tunnel.ts";
import { authenticate } from "../access.ts";
import { hostObject } from "../gateway.ts";
import { ADMISSION_HEADER, type Admission } from "../host/host-object.ts";
import { type App, credentialOf } from "../http/guards.ts";

export const tunnelRoutes = new Hono<App>();

// `allowed_ips` is for callers: an agent must get in from any network.
tunnelRoutes.get(TUNNEL_PATH, async (c) => {
  const { config, env } = c.var.gateway;
  const key = await authenticate(config, credentialOf(c));
  if (key.agent === undefined) {
    throw new GuideError(
      "FORBIDDEN",
      "This is not an agent key. Make one with `guide key create NAME --agent HOST_ID`.",
    );
  }
  const host = own(config.hosts, key.agent);
  if (!host) throw new GuideError("FORBIDDEN", `This key is for "${key.agent}", which is no longer in hosts.yaml.`);
  if (c.req.header("Upgrade")?.toLowerCase() !== "websocket") {
    throw new RequestError("The tunnel is a WebSocket. If `guide agent` sent this, a proxy is blocking WebSockets.");
  }
  const tenant = { base_url: config.settings.raindrop_base_url, login_origins: config.settings.login_origins };
  const admission: Admission = {
    keyHash: key.hash,
    welcome: { type: "welcome", protocol: PROTOCOL_VERSION, host_id: key.agent, host, tenant },
  };
  const headers = { Upgrade: "websocket", [ADMISSION_HEADER]: encodeURIComponent(JSON.stringify(admission)) };
  return hostObject(env, key.agent).fetch(new URL(TUNNEL_PATH, c.req.url), { headers });
});
