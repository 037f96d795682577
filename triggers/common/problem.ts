import type { Envelope } from "../../core/envelope.ts";
import type { ErrorCode } from "../../core/errors.ts";

/** Why a call failed: `reason` fits on a key, and `message` gives the cause and the fix. It has no secret. */
export class Problem extends Error {
  readonly reason: string;
  /** Unset where the gateway itself didn't answer. */
  readonly code: ErrorCode | undefined;

  constructor(reason: string, message: string, code?: ErrorCode) {
    super(message);
    this.reason = reason;
    this.code = code;
  }

  get refusesKey(): boolean {
    return this.code === "UNAUTHORIZED" || this.code === "FORBIDDEN";
  }
}

/** What a key says, and what a phone says. With no second, the message's own first sentence says it best. */
export const CODE_WORDS: Record<ErrorCode, [reason: string, glance?: string]> = {
  INVALID_REQUEST: ["Bad params"],
  CONFIG_ERROR: ["Bad config"],
  PERSONA_ERROR: ["Bad persona"],
  UNAUTHORIZED: ["Wrong key", "The gateway doesn't know this key"],
  FORBIDDEN: ["Not allowed", "This key may not do that"],
  ACTION_NOT_FOUND: ["No action", "That action is gone"],
  NOT_FOUND: ["Not found"],
  METHOD_NOT_ALLOWED: ["Wrong URL"],
  REQUEST_TOO_LARGE: ["Too large", "That is too much text to send"],
  OUTCOME_UNKNOWN: ["Check screen", "Look at the screen before you press again"],
  ACTION_CANCELLED: ["Stopped", "No further step runs"],
  AGENT_OUTDATED: ["Old agent", "The machine's agent needs an upgrade"],
  IDEMPOTENCY_CONFLICT: ["Conflict"],
  PLAYBOOK_CONFLICT: ["Not now"],
  ACTION_EXECUTION_FAILED: ["Step failed"],
  ACTION_TIMEOUT: ["Timed out", "It took too long"],
  GRAPHQL_OPERATION_ERROR: ["API refused", "Raindrop refused it"],
  AUTH_ERROR: ["Login failed", "The sign-in didn't work"],
  AUTH_MFA_FAILED: ["Code failed", "The sign-in code didn't come, or didn't work"],
  GRAPHQL_TRANSPORT_ERROR: ["API down", "Raindrop's API isn't answering"],
  RATE_LIMITED: ["Too fast", "Too many presses: wait a moment"],
  HOST_BUSY: ["Busy", "The machine is busy"],
  ALLOWANCE_SPENT: ["Daily limit", "Cloudflare's free allowance is spent for today"],
  UNHANDLED_EXCEPTION: ["Server error", "Something unexpected went wrong"],
  AGENT_OFFLINE: ["Offline", "The machine is offline"],
  BROWSER_CONNECT_FAILED: ["No browser", "The agent can't reach the demo's Chrome tab"],
};

/** The gateway's refusal of a listing. */
export function refusal({ error_code, message }: Envelope): Problem {
  const code = error_code ?? "UNHANDLED_EXCEPTION";
  if (code === "NOT_FOUND")
    return new Problem("Wrong URL", "The URL is wrong. Give the gateway's, with no path.", code);
  return new Problem(CODE_WORDS[code][0], `${code === "UNAUTHORIZED" ? "The key is wrong. " : ""}${message}`, code);
}

export function unreachable(origin: string, cause: string): Problem {
  const fix = "Check the URL and the network, and that the gateway is served or deployed.";
  return new Problem("No gateway", `Nothing answered at ${origin} (${cause}). ${fix}`);
}

export function answerLost(): Problem {
  const message = "The press was sent, but no outcome came back. Look before you press again.";
  return new Problem(CODE_WORDS.OUTCOME_UNKNOWN[0], message, "OUTCOME_UNKNOWN");
}

/** An unexpected error is named by its type alone, since its message could quote a request. */
export function toProblem(error: unknown): Problem {
  if (error instanceof Problem) return error;
  const type = error instanceof Error ? error.name : typeof error;
  return new Problem("Fault", `There was an unexpected ${type}. Restart the Stream Deck app, or reload the page.`);
}
