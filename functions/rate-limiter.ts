import { GuideError } from "../core/errors.ts";
import { LIMITS } from "../core/limits.ts";

const MINUTE_MS = 60_000;

/**
 * Counts each key's runs over the last minute. Only a valid key is counted, so strangers can't lock one out.
 * The count lives in the isolate, which spares each press a second Durable Object call.
 */
export class RateLimiter {
  readonly #runs = new Map<string, number[]>();

  take(keyHash: string, now: number): void {
    const recent = (this.#runs.get(keyHash) ?? []).filter((at) => at > now - MINUTE_MS);
    this.#runs.set(keyHash, recent);
    if (recent.length >= LIMITS.runsPerMinute) {
      const wait = Math.ceil(((recent[0] ?? now) + MINUTE_MS - now) / 1_000);
      const message = `This key made ${LIMITS.runsPerMinute} runs in a minute. Nothing ran; try again in ${wait} s.`;
      throw new GuideError("RATE_LIMITED", message, { retry_after_s: wait });
    }
    recent.push(now);
  }
}
