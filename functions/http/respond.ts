import type { Envelope } from "../../core/envelope.ts";
import type { ErrorCode } from "../../core/errors.ts";

export const STATUS: Record<ErrorCode, number> = {
  INVALID_REQUEST: 400,
  CONFIG_ERROR: 400,
  PERSONA_ERROR: 400,
  UNAUTHORIZED: 401,
  FORBIDDEN: 403,
  ACTION_NOT_FOUND: 404,
  NOT_FOUND: 404,
  METHOD_NOT_ALLOWED: 405,
  OUTCOME_UNKNOWN: 409,
  ACTION_CANCELLED: 409,
  AGENT_OUTDATED: 409,
  IDEMPOTENCY_CONFLICT: 409,
  PLAYBOOK_CONFLICT: 409,
  REQUEST_TOO_LARGE: 413,
  ACTION_EXECUTION_FAILED: 422,
  ACTION_TIMEOUT: 422,
  GRAPHQL_OPERATION_ERROR: 422,
  AUTH_ERROR: 424,
  AUTH_MFA_FAILED: 424,
  GRAPHQL_TRANSPORT_ERROR: 424,
  RATE_LIMITED: 429,
  HOST_BUSY: 429,
  ALLOWANCE_SPENT: 429,
  UNHANDLED_EXCEPTION: 500,
  AGENT_OFFLINE: 503,
  BROWSER_CONNECT_FAILED: 503,
};

/** Clients repeat a request on 429 and 5xx by themselves, so those are never said of a run that has done something. */
export function statusOf({ status, error_code, details }: Envelope): number {
  if (error_code === null) return status === "pending" ? 202 : 200;
  const code = STATUS[error_code];
  return details?.partial === true && (code === 429 || code >= 500) ? 424 : code;
}

export function respond(envelope: Envelope): Response {
  const { error_code, details, correlation_id } = envelope;
  const headers = new Headers();
  if (error_code === "UNAUTHORIZED") headers.set("WWW-Authenticate", "Bearer");
  if (details?.retry_after_s && statusOf(envelope) === 429) headers.set("Retry-After", String(details.retry_after_s));
  if (error_code === "METHOD_NOT_ALLOWED") headers.set("Allow", String(details?.allow));
  if (envelope.status === "pending") headers.set("Location", `/runs/${correlation_id}`);
  return Response.json(envelope, { status: statusOf(envelope), headers });
}

/** For an answer that is worked out once, and kept as text. */
export function jsonText(text: string): Response {
  return new Response(text, { headers: { "Content-Type": "application/json" } });
}
