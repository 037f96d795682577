/** The OpenAPI document, made from the schemas that validate requests. It is public, so it holds no configuration. */

import { Hono } from "hono";
import * as z from "zod";
import { BUILT_IN_ACTIONS } from "../../actions/registry.ts";
import type { Data } from "../../core/data.ts";
import { envelopeSchema } from "../../core/envelope.ts";
import { FEED_PATH } from "../../core/feed.ts";
import { jsonSchemaOf } from "../../core/fields.ts";
import { propertiesOf } from "../../core/json-schema.ts";
import * as listings from "../../core/listings.ts";
import { playbookListSchema, playheadSchema, VERB_SUMMARIES, VERBS, verbPath } from "../../core/playhead.ts";
import { PRODUCT, VERSION } from "../../core/version.ts";
import type { App } from "../http/guards.ts";
import {
  codeSchema,
  hostFilterSchema,
  hostSchema,
  runSchema,
  runsSchema,
  startSchema,
  verbSchemaOf,
} from "../http/requests.ts";
import { jsonText, STATUS } from "../http/respond.ts";

const ENVELOPE = { $ref: "#/components/schemas/Envelope" };

function schemaOf(schema: z.ZodType): Data {
  const { $schema: _dialect, ...rest } = jsonSchemaOf(schema);
  return rest;
}

function json(schema: Data): Data {
  return { content: { "application/json": { schema } } };
}

function queryOf(schema: z.ZodType): Data[] {
  return propertiesOf(schemaOf(schema)).map(({ name, schema: each }) => ({ name, in: "query", schema: each }));
}

interface Operation {
  answer?: z.ZodType;
  body?: z.ZodType;
  parameters?: Data[];
  responses?: Data;
}

function operation(
  operationId: string,
  summary: string,
  { answer, body, parameters, responses }: Operation = {},
): Data {
  return {
    operationId,
    summary,
    parameters,
    requestBody: body && { required: !body.safeParse({}).success, ...json(schemaOf(body)) },
    responses: {
      200: { description: "Success", ...json(answer ? schemaOf(answer) : ENVELOPE) },
      ...responses,
      default: { $ref: "#/components/responses/Failure" },
    },
  };
}

function run(
  operationId: string,
  summary: string,
  body?: z.ZodType,
  query: z.ZodType = runSchema.omit({ params: true }),
): Data {
  const headers = ["Idempotency-Key", "Prefer"].map((name) => ({ name, in: "header", schema: { type: "string" } }));
  const parameters = [...headers, ...(body ? [] : queryOf(query))];
  return operation(operationId, summary, {
    body,
    parameters,
    responses: { 202: { description: "Pending", ...json(ENVELOPE) } },
  });
}

function withId(name: string, operations: Data): Data {
  return { parameters: [{ name, in: "path", required: true, schema: { type: "string" } }], ...operations };
}

function playbookPaths(): Data {
  const either = (name: string, summary: string, schema: z.ZodObject): Data => ({
    post: run(`${name}Playbook`, summary, schema),
    get: run(`${name}PlaybookByUrl`, summary, undefined, schema),
  });
  const state = { answer: playheadSchema, parameters: queryOf(hostSchema) };
  const opened = { responses: { 101: { description: "The feed is open" } } };
  return {
    "/playbooks": { get: operation("listPlaybooks", "The playbooks", { answer: playbookListSchema }) },
    "/playbooks/{id}/start": withId("id", either("start", VERB_SUMMARIES.start, startSchema)),
    "/playbook": { get: operation("getPlayhead", "Where a host is in its playbook", state) },
    ...Object.fromEntries(
      VERBS.map((verb) => [verbPath(verb), either(verb, VERB_SUMMARIES[verb], verbSchemaOf(verb))]),
    ),
    [FEED_PATH]: {
      get: operation("feed", "A WebSocket that tells of hosts, runs, awaited codes and playheads", opened),
    },
  };
}

function document(): Data {
  const builtIn = BUILT_IN_ACTIONS.map(({ id, description, params }) => {
    const body = runSchema.extend({ params: params.safeParse({}).success ? params.optional() : params });
    return [`/actions/${id}/execute`, { post: run(id, description, body) }];
  });
  const codes = Object.entries(STATUS).map(([code, status]) => `${status} ${code}`);
  const health = operation("health", "Whether the gateway is up", { answer: z.object({ status: z.literal("ok") }) });
  const hosts = { answer: listings.hostListSchema, parameters: queryOf(hostFilterSchema) };
  const runs = { answer: listings.runListSchema, parameters: queryOf(runsSchema) };
  const preflight = { answer: listings.preflightSchema, parameters: queryOf(hostFilterSchema) };
  const cancel = "Stop the running action and drop the queue";
  return {
    openapi: "3.1.0",
    info: { title: PRODUCT, version: VERSION },
    security: [{ bearer: [] }, { header: [] }, { url: [] }],
    paths: {
      "/healthz": { get: { ...health, security: [] } },
      "/actions": { get: operation("listActions", "The actions", { answer: listings.actionListSchema }) },
      "/actions/{id}": withId("id", { post: run("runShort", "Run an action", runSchema) }),
      "/actions/{id}/execute": withId("id", {
        post: run("run", "Run an action", runSchema),
        get: run("runByUrl", "Run an action, with its params as params.NAME=value"),
      }),
      ...Object.fromEntries(builtIn),
      "/config/browser-hosts": { get: operation("listHosts", "The hosts, and which are online", hosts) },
      "/config/personas": { get: operation("listPersonas", "The personas", { answer: listings.personaListSchema }) },
      "/runs": { get: operation("listRuns", "Recent runs, newest first", runs) },
      "/runs/{correlation_id}": withId("correlation_id", { get: operation("getRun", "One run") }),
      "/hosts/{id}/cancel": withId("id", { post: operation("cancel", cancel), get: operation("cancelByUrl", cancel) }),
      "/personas/{id}/code": withId("id", {
        post: operation("sendCode", "Give a sign-in its code", { body: codeSchema }),
      }),
      ...playbookPaths(),
      "/preflight": { get: operation("preflight", "What `guide doctor` shows", preflight) },
    },
    components: {
      schemas: { Envelope: schemaOf(envelopeSchema) },
      responses: { Failure: { description: codes.join(", "), ...json(ENVELOPE) } },
      securitySchemes: {
        bearer: { type: "http", scheme: "bearer" },
        header: { type: "apiKey", in: "header", name: "X-API-Key" },
        url: { type: "apiKey", in: "query", name: "key", description: "Only a key made with --url" },
      },
    },
  };
}

export const openApiRoutes = new Hono<App>();

let text: string | undefined;

openApiRoutes.get("/openapi.json", () => {
  text ??= JSON.stringify(document());
  return jsonText(text);
});
