/** Cloudflare's free plan has daily limits. These tell its ways of saying that one is reached. */
import { GuideError } from "./errors.ts";

const DAY_MS = 24 * 60 * 60 * 1_000;

export const ALLOWANCE_SPENT =
  "The Cloudflare account has spent the day's free allowance. Wait until 00:00 UTC, or move it to the paid plan.";

/** For the message of an error from a Durable Object or its storage. */
export function isAllowanceFault(message: string): boolean {
  return /Exceeded allowed .*free tier/i.test(message) || message.includes(ALLOWANCE_SPENT);
}

/** For what Cloudflare answers in place of a Worker that has had its day's requests. */
export function isAllowancePage(body: string): boolean {
  return /error\W{0,3}(code\W{0,3})?1027\b/i.test(body.replace(/<[^<>]*>|\s/g, ""));
}

export function allowanceSpent(): GuideError {
  const retry_after_s = Math.ceil((DAY_MS - (Date.now() % DAY_MS)) / 1_000);
  return new GuideError("ALLOWANCE_SPENT", ALLOWANCE_SPENT, { retry_after_s });
}
