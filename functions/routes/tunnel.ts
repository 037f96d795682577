import { Hono } from "hono";
import { RequestError } from "../../core/errors.ts";
import { PROTOCOL_VERSION, TUNNEL_PATH } from "../../core/tunnel.ts";
import { ADMISSION_HEADER, type Admission } from "../host/host-object.ts";
import { type App, admitAgent } from "../http/guards.ts";
import { hostObject } from "../objects.ts";
import { termsOf } from "../welcome.ts";

export const tunnelRoutes = new Hono<App>();

tunnelRoutes.get(TUNNEL_PATH, async (c) => {
  const { config, env } = c.var.gateway;
  const { key, hostId, host } = await admitAgent(c);
  if (c.req.header("Upgrade")?.toLowerCase() !== "websocket") {
    throw new RequestError("The tunnel is a WebSocket. If `guide agent` sent this, a proxy is blocking WebSockets.");
  }
  const context = await c.var.gateway.contextFor(hostId);
  const admission: Admission = {
    keyHash: key.hash,
    host: context,
    welcome: {
      type: "welcome",
      protocol: PROTOCOL_VERSION,
      host_id: hostId,
      ...termsOf(config.settings, host),
      has_files: config.files && true,
    },
  };
  const headers = { Upgrade: "websocket", [ADMISSION_HEADER]: encodeURIComponent(JSON.stringify(admission)) };
  return hostObject(env, context).fetch(new URL(TUNNEL_PATH, c.req.url), { headers });
});
