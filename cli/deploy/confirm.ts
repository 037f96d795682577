/** Asks the gateway itself whether a deploy has taken effect. */
import { once } from "node:events";
import type { IncomingMessage } from "node:http";
import { sleep, stopwatch } from "../../core/timing.ts";
import { DEPLOY_HEADER, HEALTH_PATH, joinUrl } from "../../core/urls.ts";
import { describeNetworkError, requestBy, routeTo } from "../../network/route.ts";

const ANSWER_MS = 10_000;
const BETWEEN_MS = 1_000;

async function faultAt(gateway: string, deployId: string): Promise<string | undefined> {
  const url = joinUrl(gateway, HEALTH_PATH);
  try {
    const request = requestBy(routeTo(url, undefined), url, { signal: AbortSignal.timeout(ANSWER_MS) });
    const [response]: IncomingMessage[] = await once(request.end(), "response");
    request.on("error", () => undefined).destroy();
    if (response?.headers[DEPLOY_HEADER] === deployId) return undefined;
    return response?.statusCode === 200 ? "still serves an earlier deploy" : `answers HTTP ${response?.statusCode}`;
  } catch (error) {
    return `can't be reached (${describeNetworkError(error)})`;
  }
}

/** Undefined once it serves this deploy; else what it was still doing after `ms`. */
export async function awaitDeploy(gateway: string, deployId: string, ms: number): Promise<string | undefined> {
  const elapsed = stopwatch();
  for (;;) {
    const fault = await faultAt(gateway, deployId);
    if (fault === undefined || elapsed() >= ms) return fault;
    await sleep(BETWEEN_MS);
  }
}
