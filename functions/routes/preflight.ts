import { Hono } from "hono";
import type { Key } from "../../config/schema.ts";
import { VERSION } from "../../core/version.ts";
import { agentKeysOf, idsFor } from "../access.ts";
import { atHost } from "../gateway.ts";
import { type App, callersOnly } from "../http/guards.ts";
import { hostFilterSchema, readRequest } from "../http/requests.ts";
import { jsonText } from "../http/respond.ts";
import { about } from "../preflight/check.ts";
import type { Examination } from "../preflight/examine.ts";
import { planFor } from "../preflight/plan.ts";
import { accessOf } from "../raindrop/access.ts";
import { hostsAskedFor } from "./hosts.ts";

/** It has an object to itself, so that it holds up no press. No host can have this name. */
const EXAMINER = "(doctor)";
const plans = new WeakMap<Key, string>();

export const preflightRoutes = new Hono<App>();

preflightRoutes.get("/preflight", callersOnly, async (c) => {
  const { gateway, key } = c.var;
  const { config } = gateway;
  const { browser_host_id } = await readRequest(hostFilterSchema, c.req.raw);
  const hosts = hostsAskedFor(gateway, key, browser_host_id).map(async (id) => ({
    context: await gateway.contextFor(id),
    keys: agentKeysOf(config, id),
  }));
  const report = about("gateway");
  const examination: Examination = {
    checks: [
      report.pass("version", VERSION),
      report.pass("key", `"${key.name}" is valid${key.expires_at ? ` until ${key.expires_at}` : ""}.`),
    ],
    plan: plans.get(key) ?? JSON.stringify(planFor(gateway, key)),
    hosts: await Promise.all(hosts),
    api: idsFor(config, key, "personas").flatMap((id) => accessOf(gateway, id) ?? []),
  };
  plans.set(key, examination.plan);
  return jsonText(await atHost(gateway, EXAMINER, (examiner) => examiner.examine(examination)));
});
