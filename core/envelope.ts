import * as z from "zod";
import { allowanceSpent, isAllowanceFault } from "./allowance.ts";
import type { Data } from "./data.ts";
import { ERROR_CODES, GuideError, isGuideError, reasonOf } from "./errors.ts";
import { newId } from "./ids.ts";
import { log } from "./log.ts";
import { warningsOf } from "./warnings.ts";

const data = z.record(z.string(), z.unknown());

export const envelopeSchema = z.object({
  status: z.enum(["success", "error", "pending"]),
  action_id: z.string().nullable(),
  browser_host_id: z.string().nullable(),
  correlation_id: z.string(),
  duration_ms: z.number().nullable(),
  result: data.nullable(),
  // A reader may be older than the writer, and must still show a failure whose code it doesn't know.
  error_code: z.enum(ERROR_CODES).nullable().catch("ACTION_EXECUTION_FAILED"),
  message: z.string().nullable(),
  details: data.nullable().meta({
    description: "More about a failure. On a success it is null, unless there are warnings.",
    properties: {
      warnings: { type: "array", items: { type: "string" }, description: "What deserves a look, in whole sentences" },
    },
  }),
});
export type Envelope = z.infer<typeof envelopeSchema>;

/** Which run an envelope is about. */
export type RunIdentity = Pick<Envelope, "action_id" | "browser_host_id" | "correlation_id">;

/** How some work ended, in a form that can be sent. */
export const outcomeSchema = z.discriminatedUnion("ok", [
  z.object({ ok: z.literal(true), result: data, warnings: z.array(z.string()).optional().catch(undefined) }),
  z.object({
    ok: z.literal(false),
    code: z.enum(ERROR_CODES).catch("ACTION_EXECUTION_FAILED"),
    message: z.string(),
    details: data.nullable(),
  }),
]);
export type Outcome = z.infer<typeof outcomeSchema>;

/** An unexpected error is logged by type and place, without its message, and answered with no internals. */
export function toGuideError(error: unknown): GuideError {
  if (isGuideError(error)) return error;
  if (isAllowanceFault(reasonOf(error))) return allowanceSpent();
  const frames = error instanceof Error ? error.stack?.split("\n").filter((line) => /^\s+at /.test(line)) : [];
  log("unhandled_exception", { type: error instanceof Error ? error.name : typeof error, stack: frames?.slice(0, 8) });
  return new GuideError("UNHANDLED_EXCEPTION", "Something unexpected went wrong. The log says where.");
}

export function failure(error: unknown): Outcome {
  const { code, message, details } = toGuideError(error);
  return { ok: false, code, message, details };
}

export function settle(work: Promise<Data>): Promise<Outcome> {
  return work.then((result): Outcome => ({ ok: true, result }), failure);
}

/** A success carries its warnings beside its result, where an older reader passes over them. */
export function withWarnings(outcome: Outcome, found: Iterable<string>): Outcome {
  const warnings = [...new Set([...found, ...(outcome.ok ? (outcome.warnings ?? []) : warningsOf(outcome))])];
  if (warnings.length === 0) return outcome;
  return outcome.ok ? { ...outcome, warnings } : { ...outcome, details: { ...outcome.details, warnings } };
}

export function errorOf({ code, message, details }: Outcome & { ok: false }): GuideError {
  return new GuideError(code, message, details);
}

export function unwrap(outcome: Outcome): Data {
  if (outcome.ok) return outcome.result;
  throw errorOf(outcome);
}

/** With no outcome, the run is pending. */
export function envelopeOf(run: Partial<RunIdentity>, outcome?: Outcome, durationMs?: number): Envelope {
  const failed = outcome?.ok === false ? outcome : undefined;
  const warned = outcome?.ok && outcome.warnings?.length ? { warnings: outcome.warnings } : null;
  return {
    status: outcome ? (outcome.ok ? "success" : "error") : "pending",
    action_id: run.action_id ?? null,
    browser_host_id: run.browser_host_id ?? null,
    correlation_id: run.correlation_id ?? newId(),
    duration_ms: durationMs ?? null,
    result: outcome?.ok ? outcome.result : null,
    error_code: failed?.code ?? null,
    message: failed?.message ?? null,
    details: failed?.details ?? warned,
  };
}
