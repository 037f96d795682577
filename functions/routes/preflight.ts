import { Hono } from "hono";
import type { Preflight } from "../../core/listings.ts";
import { VERSION } from "../../core/version.ts";
import { type App, callersOnly } from "../http/guards.ts";
import { hostFilterSchema, readRequest } from "../http/requests.ts";
import { checkApi } from "../preflight/api-checks.ts";
import { about } from "../preflight/check.ts";
import { checkHost } from "../preflight/host-checks.ts";
import { hostsAskedFor } from "./hosts.ts";

export const preflightRoutes = new Hono<App>();

preflightRoutes.get("/preflight", callersOnly, async (c) => {
  const { gateway, key } = c.var;
  const { browser_host_id } = await readRequest(hostFilterSchema, c.req.raw);
  const hosts = hostsAskedFor(gateway, key, browser_host_id).map((id) => checkHost(gateway, key, id));
  const report = about("gateway");
  const checks = [
    report.pass("version", VERSION),
    report.pass("key", `"${key.name}" is valid${key.expires_at ? ` until ${key.expires_at}` : ""}.`),
    ...(await Promise.all([...hosts, checkApi(gateway, key)])).flat(),
  ];
  return Response.json({ ok: checks.every(({ status }) => status !== "fail"), checks } satisfies Preflight);
});
