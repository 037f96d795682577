import { Hono } from "hono";
import { kindOf } from "../../actions/define.ts";
import { jsonSchemaOf } from "../../core/fields.ts";
import type { ActionList } from "../../core/listings.ts";
import { covers, mayRun } from "../access.ts";
import { dispatch } from "../dispatcher.ts";
import { type App, callersOnly, deliberateOnly } from "../http/guards.ts";
import { readRunRequest } from "../http/requests.ts";
import { respond } from "../http/respond.ts";

export const actionRoutes = new Hono<App>();

actionRoutes.get("/actions", callersOnly, (c) => {
  const { gateway, key } = c.var;
  const actions: ActionList = gateway.registry
    .all()
    .filter(({ id }) => covers(key, "actions", id))
    .map((action) => ({
      id: action.id,
      description: action.description,
      category: action.category,
      kind: kindOf(action),
      destructive: action.destructive,
      needs_persona: action.needsPersona,
      allowed: mayRun(key, action),
      params: jsonSchemaOf(action.params),
    }));
  return Response.json(actions);
});

for (const [method, path] of [
  ["POST", "/actions/:id/execute"],
  ["GET", "/actions/:id/execute"],
  ["POST", "/actions/:id"],
] as const) {
  actionRoutes.on(method, path, callersOnly, deliberateOnly, async (c) => {
    const answer = dispatch(c.var.gateway, c.var.key, c.req.param("id"), () => readRunRequest(c.req.raw));
    // Without this, a caller that hangs up would take the call to the host object down with it.
    c.executionCtx.waitUntil(answer);
    return respond(await answer);
  });
}
