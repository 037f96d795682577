import { Hono } from "hono";
import { type Action, kindOf } from "../../actions/define.ts";
import type { Key } from "../../config/schema.ts";
import { jsonSchemaOf } from "../../core/fields.ts";
import type { ActionList } from "../../core/listings.ts";
import { memo } from "../../core/memo.ts";
import { covers, mayRun } from "../access.ts";
import { dispatch } from "../dispatcher.ts";
import type { Gateway } from "../gateway.ts";
import { type App, callersOnly, deliberateOnly } from "../http/guards.ts";
import { readRunRequest } from "../http/requests.ts";
import { respond } from "../http/respond.ts";

const paramsOf = memo((action: Action) => jsonSchemaOf(action.params));

function listFor({ offered }: Gateway, key: Key): ActionList {
  return offered()
    .filter(({ id }) => covers(key, "actions", id))
    .map((action) => ({
      id: action.id,
      description: action.description,
      category: action.category,
      kind: kindOf(action),
      destructive: action.destructive,
      needs_persona: action.needsPersona,
      allowed: mayRun(key, action),
      params: paramsOf(action),
    }));
}

export const actionRoutes = new Hono<App>();

actionRoutes.get("/actions", callersOnly, (c) => Response.json(listFor(c.var.gateway, c.var.key)));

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
