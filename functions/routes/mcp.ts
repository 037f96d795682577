import { type CallToolResult, createMcpHandler, Server, type Tool } from "@modelcontextprotocol/server";
import { Hono } from "hono";
import * as z from "zod";
import type { Action } from "../../actions/define.ts";
import type { Key } from "../../config/schema.ts";
import { type Data, isData, parseJson } from "../../core/data.ts";
import { jsonSchemaOf } from "../../core/fields.ts";
import { memo } from "../../core/memo.ts";
import { parseInput } from "../../core/validate.ts";
import { PRODUCT, VERSION } from "../../core/version.ts";
import { mayRun } from "../access.ts";
import { dispatch } from "../dispatcher.ts";
import type { Gateway } from "../gateway.ts";
import { type App, callersOnly } from "../http/guards.ts";
import { checkShape, readBody } from "../http/read-fields.ts";
import { runSchema, TARGETING } from "../http/requests.ts";
import { playbookTools } from "../playbook/tools.ts";

/** A tool's arguments are the action's params, beside the fields that say where and as whom it runs. */
const toolFor = memo((action: Action): Tool => {
  const schemas = [jsonSchemaOf(action.params), jsonSchemaOf(z.object(TARGETING))];
  const properties = Object.assign({}, ...schemas.map((schema) => schema.properties));
  return {
    name: action.id,
    description: action.description,
    inputSchema: { ...schemas[0], type: "object", properties },
    annotations: { readOnlyHint: action.readOnly, destructiveHint: action.destructive },
  };
});

/** `params` may also be given whole, as in the HTTP body. */
function requestFrom(args: Data): unknown {
  const { browser_host_id, persona_id, pace, params, ...loose } = args;
  checkShape(args);
  return { browser_host_id, persona_id, pace, params: isData(params) ? { ...params, ...loose } : (params ?? loose) };
}

/** The SDK's low-level server leaves validation to the dispatcher, so that every failure has one of our codes. */
function serverFor(gateway: Gateway, key: Key): Server {
  const server = new Server({ name: PRODUCT, version: VERSION }, { capabilities: { tools: {} } });
  server.setRequestHandler("tools/list", () => ({
    tools: [
      ...gateway
        .offered()
        .filter((action) => mayRun(key, action))
        .map(toolFor),
      ...playbookTools(gateway, key).map(({ tool }) => tool),
    ],
  }));
  server.setRequestHandler("tools/call", async ({ params }): Promise<CallToolResult> => {
    const read = (): z.infer<typeof runSchema> => parseInput(runSchema, requestFrom(params.arguments ?? {}));
    const own = playbookTools(gateway, key).find(({ tool }) => tool.name === params.name);
    const envelope = await (own ? own.call(params.arguments ?? {}) : dispatch(gateway, key, params.name, read));
    return {
      content: [{ type: "text", text: JSON.stringify(envelope) }],
      structuredContent: envelope,
      isError: envelope.status === "error",
    };
  });
  return server;
}

export const mcpRoutes = new Hono<App>();

mcpRoutes.post("/mcp", callersOnly, async (c) => {
  const body = await readBody(c.req.raw);
  const handler = createMcpHandler(() => serverFor(c.var.gateway, c.var.key));
  const parsedBody = parseJson(new TextDecoder().decode(body));
  return handler.fetch(new Request(c.req.raw, { body }), { parsedBody });
});
