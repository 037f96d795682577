import { Hono } from "hono";
import { RequestError } from "../../core/errors.ts";
import { PROTOCOL_VERSION, TUNNEL_PATH } from "../../core/tunnel.ts";
import { hostObject } from "../gateway.ts";
import { ADMISSION_HEADER, type Admission } from "../host/host-object.ts";
import { type App, admitAgent } from "../http/guards.ts";

export const tunnelRoutes = new Hono<App>();

tunnelRoutes.get(TUNNEL_PATH, async (c) => {
  const { config, env } = c.var.gateway;
  const { key, hostId, host } = await admitAgent(c);
  if (c.req.header("Upgrade")?.toLowerCase() !== "websocket") {
    throw new RequestError("The tunnel is a WebSocket. If `guide agent` sent this, a proxy is blocking WebSockets.");
  }
  const tenant = { base_url: config.settings.raindrop_base_url, login_origins: config.settings.login_origins };
  const admission: Admission = {
    keyHash: key.hash,
    host: await c.var.gateway.contextFor(hostId),
    welcome: {
      type: "welcome",
      protocol: PROTOCOL_VERSION,
      host_id: hostId,
      host,
      tenant,
      has_files: config.files && true,
    },
  };
  const headers = { Upgrade: "websocket", [ADMISSION_HEADER]: encodeURIComponent(JSON.stringify(admission)) };
  return hostObject(env, hostId).fetch(new URL(TUNNEL_PATH, c.req.url), { headers });
});
