/** What each route accepts. The OpenAPI document is generated from these. */
import * as z from "zod";
import { RequestError } from "../../core/errors.ts";
import * as field from "../../core/fields.ts";
import { LIMITS } from "../../core/limits.ts";
import type { Verb } from "../../core/playhead.ts";
import { parseInput } from "../../core/validate.ts";
import type { RunRequest } from "../dispatcher.ts";
import { type Group, readFields } from "./read-fields.ts";

const name = field.text(z.string().trim().min(1));

/** Where and as whom an action runs. */
export const TARGETING = {
  browser_host_id: name.optional().describe("The demo machine; else the persona's, else the default"),
  persona_id: name.optional().describe("Whom to act as"),
  pace: field.pace.optional().describe("natural scrolls, highlights and types as a person would"),
};

export const runSchema = z.strictObject({
  ...TARGETING,
  params: z.record(z.string(), z.unknown()).optional(),
  wait: field.boolean().optional().describe("false answers 202 at once, with status pending"),
  not_after: field.number().optional().describe("A press that arrives after this time (Unix milliseconds) is dropped"),
});

export const codeSchema = z.strictObject({
  code: field
    .text(z.string().regex(/^\s*[A-Za-z\d][A-Za-z\d\s-]{2,30}[A-Za-z\d]\s*$/, "Give the code's letters and digits."))
    .describe("Spaces and dashes between digits are dropped"),
  browser_host_id: name.optional().describe("Else the sign-in that has waited longest"),
});

export const runsSchema = z.strictObject({
  browser_host_id: name.optional().describe("Only this host's runs"),
  limit: field.number(z.number().int().min(1).max(LIMITS.runsKept)).default(50),
});

export const hostFilterSchema = z.strictObject({ browser_host_id: name.optional().describe("Only this host") });

export const hostSchema = z.strictObject({
  browser_host_id: name.optional().describe("The demo machine; else the default"),
});

const moveSchema = hostSchema.extend({
  revision: field.number(z.number().int()).optional().describe("The playhead's, as last seen. A stale one is refused"),
  ...runSchema.pick({ pace: true, wait: true, not_after: true }).shape,
});
const jumpSchema = moveSchema.extend({ cue: field.number(z.number().int().min(1)).describe("Its number, from 1") });

export const startSchema = moveSchema.extend({
  values: z.record(z.string(), field.text()).optional().describe("In place of the playbook's own. They stay text"),
});

export function verbSchemaOf(verb: Verb): typeof moveSchema | typeof jumpSchema {
  return verb === "jump" ? jumpSchema : moveSchema;
}

export async function readRequest<T>(schema: z.ZodType<T>, request: Request, group?: Group): Promise<T> {
  return parseInput(schema, await readFields(request, group));
}

/** Adds what the headers say of how a press is to be delivered. */
export function readDelivery<T extends { wait?: boolean }>(
  request: Request,
  fields: T,
): T & { idempotencyKey?: string } {
  const idempotencyKey = request.headers.get("Idempotency-Key")?.trim() || undefined;
  if (idempotencyKey && idempotencyKey.length > 255) {
    throw new RequestError("Idempotency-Key: Use at most 255 characters.", { fields: ["Idempotency-Key"] });
  }
  const prefersAsync = /\brespond-async\b/i.test(request.headers.get("Prefer") ?? "");
  return { ...fields, idempotencyKey, wait: fields.wait ?? !prefersAsync };
}

export async function readRunRequest(request: Request): Promise<RunRequest> {
  return readDelivery(request, await readRequest(runSchema, request));
}
