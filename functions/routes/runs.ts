import { Hono } from "hono";
import type { Key } from "../../config/schema.ts";
import type { Envelope } from "../../core/envelope.ts";
import { GuideError } from "../../core/errors.ts";
import { runIdPrefix } from "../../core/ids.ts";
import { LIMITS } from "../../core/limits.ts";
import { idsFor } from "../access.ts";
import { MOST_HOSTS_ASKED } from "../feed/news.ts";
import { API_LOG, atHost, type Gateway } from "../gateway.ts";
import type { LoggedRun } from "../host/run-log.ts";
import { type App, callersOnly } from "../http/guards.ts";
import { readRequest, runsSchema } from "../http/requests.ts";
import { feedObject } from "../objects.ts";
import { hostsAskedFor } from "./hosts.ts";

/** Well within the calls that one request may make. */
const MOST_LOGS = 200;

/** Newest first. A key sees the runs whose host, action and persona are within its lists. */
async function runsIn(logs: string[], gateway: Gateway, key: Key, limit: number, id?: string): Promise<Envelope[]> {
  const visibility = { actions: key.actions, personas: key.personas };
  const found = await Promise.all(
    logs.map((name) => atHost<LoggedRun[]>(gateway, name, (log) => log.runs(visibility, limit, id))),
  );
  const newest = found.flat().sort((a, b) => b.at - a.at);
  return newest.slice(0, limit).map(({ envelope }) => envelope);
}

export const runRoutes = new Hono<App>();

runRoutes.get("/runs", callersOnly, async (c) => {
  const { gateway, key } = c.var;
  const { browser_host_id, limit } = await readRequest(runsSchema, c.req.raw);
  const ids = hostsAskedFor(gateway, key, browser_host_id);
  // The latest runs are on the hosts that were the latest to run anything.
  const hosts =
    ids.length > MOST_HOSTS_ASKED ? await feedObject(gateway.env).latestToRun(ids, Math.min(limit, MOST_LOGS)) : ids;
  const logs = [...hosts, ...(browser_host_id ? [] : [API_LOG])];
  return Response.json(await runsIn(logs, gateway, key, limit));
});

runRoutes.get("/runs/:id", callersOnly, async (c) => {
  const { gateway, key } = c.var;
  const id = c.req.param("id");
  const logs = [...idsFor(gateway.config, key, "hosts"), API_LOG].filter((name) => id.startsWith(runIdPrefix(name)));
  const [run] = await runsIn(logs, gateway, key, 1, id);
  if (run) return Response.json(run);
  throw new GuideError("NOT_FOUND", `This key can see no such run. Each host keeps its last ${LIMITS.runsKept}.`);
});
