import type { Data } from "./data.ts";

export const ERROR_CODES = [
  "INVALID_REQUEST",
  "CONFIG_ERROR",
  "PERSONA_ERROR",
  "UNAUTHORIZED",
  "FORBIDDEN",
  "ACTION_NOT_FOUND",
  "NOT_FOUND",
  "METHOD_NOT_ALLOWED",
  "REQUEST_TOO_LARGE",
  "OUTCOME_UNKNOWN",
  "ACTION_CANCELLED",
  "AGENT_OUTDATED",
  "IDEMPOTENCY_CONFLICT",
  "PLAYBOOK_CONFLICT",
  "ACTION_EXECUTION_FAILED",
  "ACTION_TIMEOUT",
  "GRAPHQL_OPERATION_ERROR",
  "AUTH_ERROR",
  "AUTH_MFA_FAILED",
  "GRAPHQL_TRANSPORT_ERROR",
  "RATE_LIMITED",
  "HOST_BUSY",
  "ALLOWANCE_SPENT",
  "UNHANDLED_EXCEPTION",
  "AGENT_OFFLINE",
  "BROWSER_CONNECT_FAILED",
] as const;

export type ErrorCode = (typeof ERROR_CODES)[number];

/** A failure that a user may read: the message names the cause and the fix, and holds no secret. */
export class GuideError<Code extends ErrorCode = ErrorCode> extends Error {
  readonly code: Code;
  readonly details: Data | null;

  constructor(code: Code, message: string, details: Data | null = null) {
    super(message);
    this.name = "GuideError";
    this.code = code;
    this.details = details;
  }

  /**
   * The same failure with more said about it. What it already says wins, being nearer to the cause; but a run is
   * `partial` if any part of it says so.
   */
  with(details: Data): GuideError<Code> {
    return new GuideError(this.code, this.message, {
      ...details,
      ...this.details,
      ...(details.partial ? { partial: true } : {}),
    });
  }
}

export class ConfigError extends GuideError<"CONFIG_ERROR"> {
  constructor(message: string, details?: Data) {
    super("CONFIG_ERROR", message, details);
  }
}

export class RequestError extends GuideError<"INVALID_REQUEST"> {
  constructor(message: string, details?: Data) {
    super("INVALID_REQUEST", message, details);
  }
}

export class ActionError extends GuideError<"ACTION_EXECUTION_FAILED"> {
  constructor(message: string, details?: Data) {
    super("ACTION_EXECUTION_FAILED", message, details);
  }
}

export class BrowserError extends GuideError<"BROWSER_CONNECT_FAILED"> {
  constructor(message: string, details?: Data) {
    super("BROWSER_CONNECT_FAILED", message, details);
  }
}

export function isGuideError(error: unknown): error is GuideError {
  return error instanceof GuideError;
}

/** The first line only: libraries append call logs and request bodies, which can hold what was typed. */
export function reasonOf(error: unknown): string {
  return (error instanceof Error ? error.message : String(error)).split("\n", 1)[0] ?? "";
}

/** All of one of our own messages, and the first line of any other. */
export function messageOf(error: unknown): string {
  return isGuideError(error) ? error.message : reasonOf(error);
}

/** The `code` of a system error, such as ENOENT. */
export function systemCode(error: unknown): string | undefined {
  return error instanceof Error && "code" in error && typeof error.code === "string" ? error.code : undefined;
}
