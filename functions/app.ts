import { type Context, Hono, type MiddlewareHandler } from "hono";
import { envelopeOf, failure } from "../core/envelope.ts";
import { GuideError } from "../core/errors.ts";
import { DEPLOY_HEADER, HEALTH_PATH } from "../core/urls.ts";
import type { Setup } from "./gateway.ts";
import type { App } from "./http/guards.ts";
import { respond } from "./http/respond.ts";
import { actionRoutes } from "./routes/actions.ts";
import { feedRoutes } from "./routes/feed.ts";
import { fileRoutes } from "./routes/files.ts";
import { hostRoutes } from "./routes/hosts.ts";
import { mcpRoutes } from "./routes/mcp.ts";
import { openApiRoutes } from "./routes/openapi.ts";
import { personaRoutes } from "./routes/personas.ts";
import { playbookRoutes } from "./routes/playbooks.ts";
import { preflightRoutes } from "./routes/preflight.ts";
import { remoteRoutes } from "./routes/remote.ts";
import { runRoutes } from "./routes/runs.ts";
import { tunnelRoutes } from "./routes/tunnel.ts";

const ROUTES = [
  actionRoutes,
  hostRoutes,
  personaRoutes,
  runRoutes,
  playbookRoutes,
  feedRoutes,
  preflightRoutes,
  mcpRoutes,
  openApiRoutes,
  remoteRoutes,
  tunnelRoutes,
  fileRoutes,
];

const EVERY_ANSWER = {
  "Cache-Control": "no-store",
  "Access-Control-Allow-Origin": "*",
  "Access-Control-Expose-Headers": "*",
  "Referrer-Policy": "no-referrer",
  "X-Content-Type-Options": "nosniff",
};

/** Answers CORS preflights, and keeps every answer out of caches. */
const commonHeaders: MiddlewareHandler<App> = async (c, next) => {
  if (c.req.method === "OPTIONS") {
    return c.body(null, 204, {
      ...EVERY_ANSWER,
      "Access-Control-Allow-Methods": "GET, POST",
      // A wildcard would not cover Authorization.
      "Access-Control-Allow-Headers": c.req.header("Access-Control-Request-Headers") ?? "Authorization",
      "Access-Control-Allow-Private-Network": "true",
      "Access-Control-Max-Age": "7200",
    });
  }
  await next();
  if (c.res.status !== 101) for (const [name, value] of Object.entries(EVERY_ANSWER)) c.res.headers.set(name, value);
  return undefined;
};

function unrouted(app: Hono<App>, c: Context<App>): GuideError {
  const takes = (method: string): boolean =>
    app.router.match(method, c.req.path)[0].some(([[, route]]) => route.method === method);
  const allow = ["GET", "POST"].filter(takes).join(", ");
  if (allow) return new GuideError("METHOD_NOT_ALLOWED", `This route takes ${allow}, not ${c.req.method}.`, { allow });
  return new GuideError(
    "NOT_FOUND",
    "There is no such route. /openapi.json lists them, and /remote is the phone page.",
  );
}

export function createApp(setup: Setup): Hono<App> {
  const app = new Hono<App>({ strict: false });
  app.use(commonHeaders, (c, next) => {
    c.set("gateway", { ...setup, env: c.env });
    return next();
  });
  app.get(HEALTH_PATH, (c) => c.json({ status: "ok" }, 200, setup.deployId ? { [DEPLOY_HEADER]: setup.deployId } : {}));
  for (const routes of ROUTES) app.route("/", routes);
  app.notFound((c) => respond(envelopeOf({}, failure(unrouted(app, c)))));
  app.onError((error) => respond(envelopeOf({}, failure(error))));
  return app;
}
