import type { ErrorCode } from "../../../core/errors.ts";

/** A failure told twice: `reason` fits on a key, and `message` gives the cause and the fix. Neither holds a secret. */
export class Problem extends Error {
  readonly reason: string;

  constructor(reason: string, message: string) {
    super(message);
    this.reason = reason;
  }
}

const REASONS: Record<ErrorCode, string> = {
  INVALID_REQUEST: "Bad params",
  CONFIG_ERROR: "Bad config",
  PERSONA_ERROR: "Bad persona",
  UNAUTHORIZED: "Wrong key",
  FORBIDDEN: "Not allowed",
  ACTION_NOT_FOUND: "No action",
  NOT_FOUND: "Wrong URL",
  METHOD_NOT_ALLOWED: "Wrong URL",
  REQUEST_TOO_LARGE: "Too large",
  OUTCOME_UNKNOWN: "Check screen",
  ACTION_CANCELLED: "Stopped",
  AGENT_OUTDATED: "Old agent",
  IDEMPOTENCY_CONFLICT: "Conflict",
  PLAYBOOK_CONFLICT: "Not now",
  ACTION_EXECUTION_FAILED: "Step failed",
  ACTION_TIMEOUT: "Timed out",
  GRAPHQL_OPERATION_ERROR: "API refused",
  AUTH_ERROR: "Login failed",
  AUTH_MFA_FAILED: "Code failed",
  GRAPHQL_TRANSPORT_ERROR: "API down",
  RATE_LIMITED: "Too fast",
  HOST_BUSY: "Busy",
  UNHANDLED_EXCEPTION: "Server error",
  AGENT_OFFLINE: "Offline",
  BROWSER_CONNECT_FAILED: "No browser",
};

/** The gateway's own refusal or failure. */
export function refusal(code: ErrorCode, message: string): Problem {
  if (code === "UNAUTHORIZED") return new Problem(REASONS[code], `The key is wrong. ${message}`);
  if (code === "NOT_FOUND") return new Problem(REASONS[code], "The URL is wrong. Give the gateway's, with no path.");
  return new Problem(REASONS[code], message);
}

/** An unexpected error is named by its type alone, since its message could quote a request. */
export function toProblem(error: unknown): Problem {
  if (error instanceof Problem) return error;
  const type = error instanceof Error ? error.name : typeof error;
  return new Problem("Plugin error", `The plugin met an unexpected ${type}. Restart the Stream Deck app.`);
}
