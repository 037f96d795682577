/** The configuration's files, for agents alone. They are static assets, which no request reaches but through here. */
import { Hono } from "hono";
import { ConfigError, GuideError } from "../../core/errors.ts";
import { FILES_PATH } from "../../core/files.ts";
import { type App, agentsOnly } from "../http/guards.ts";

export const fileRoutes = new Hono<App>();

fileRoutes.get(FILES_PATH, agentsOnly, (c) => Response.json(c.var.gateway.config.files ?? {}));

fileRoutes.get(`${FILES_PATH}/:sha256`, agentsOnly, async (c) => {
  const { config, env } = c.var.gateway;
  const file = Object.values(config.files ?? {}).find(({ sha256 }) => sha256 === c.req.param("sha256"));
  if (!file) throw new GuideError("NOT_FOUND", "The gateway has no such file. It may have changed: press again.");
  const asset = await env.FILES?.fetch(new URL(`/${file.sha256}`, c.req.url));
  if (!asset?.ok) {
    throw new ConfigError("The gateway was deployed without its files. Keep [assets] in wrangler.toml, and deploy.");
  }
  // The body is passed on unread, so a file's size costs the Worker no CPU time.
  return new Response(asset.body, { headers: { "Content-Type": "application/octet-stream" } });
});
