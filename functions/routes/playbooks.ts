import { type Context, Hono } from "hono";
import { VERBS, verbPath } from "../../core/playhead.ts";
import { type App, callersOnly, deliberateOnly } from "../http/guards.ts";
import { hostSchema, readDelivery, readRequest, startSchema, verbSchemaOf } from "../http/requests.ts";
import { respond } from "../http/respond.ts";
import { listPlaybooks } from "../playbook/access.ts";
import { conduct, type PlaybookRequest, readPlayhead } from "../playbook/conduct.ts";
import type { Ticket } from "../playbook/orders.ts";

async function answer(c: Context<App>, verb: Ticket["verb"], read: () => Promise<PlaybookRequest>): Promise<Response> {
  const answered = conduct(c.var.gateway, c.var.key, verb, async () => readDelivery(c.req.raw, await read()));
  // Without this, a caller that hangs up would take the call to the host object down with it.
  c.executionCtx.waitUntil(answered);
  return respond(await answered);
}

export const playbookRoutes = new Hono<App>();

playbookRoutes.get("/playbooks", callersOnly, (c) => Response.json(listPlaybooks(c.var.gateway, c.var.key)));

playbookRoutes.get("/playbook", callersOnly, async (c) => {
  const { browser_host_id } = await readRequest(hostSchema, c.req.raw);
  return Response.json(await readPlayhead(c.var.gateway, c.var.key, browser_host_id));
});

playbookRoutes.on(["GET", "POST"], "/playbooks/:id/start", callersOnly, deliberateOnly, (c) =>
  answer(c, "start", async () => ({
    ...(await readRequest(startSchema, c.req.raw, "values")),
    playbook: c.req.param("id"),
  })),
);

for (const verb of VERBS) {
  playbookRoutes.on(["GET", "POST"], verbPath(verb), callersOnly, deliberateOnly, (c) =>
    answer(c, verb, () => readRequest(verbSchemaOf(verb), c.req.raw)),
  );
}
