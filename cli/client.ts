/** The commands' side of the gateway's HTTP interface. */

import { text } from "node:stream/consumers";
import type * as z from "zod";
import { allowanceSpent, isAllowancePage } from "../core/allowance.ts";
import { parseJson } from "../core/data.ts";
import { envelopeSchema } from "../core/envelope.ts";
import { ConfigError, GuideError, isGuideError } from "../core/errors.ts";
import { LIMITS } from "../core/limits.ts";
import { joinUrl } from "../core/urls.ts";
import { describeNetworkError, requestBy, routeTo } from "../network/route.ts";

const LISTING_MS = 60_000;

export interface Caller {
  url: string;
  key: string;
}

function send(url: string, key: string | undefined, body: URLSearchParams | undefined): Promise<string> {
  return new Promise((resolve, reject) => {
    const options = {
      method: body ? "POST" : "GET",
      signal: AbortSignal.timeout(body ? LIMITS.answerMs : LISTING_MS),
    };
    let isSent = false;
    const fail = (error: unknown): void => {
      const message = `The answer was lost (${describeNetworkError(error)}). It may have run: see \`guide runs\`.`;
      reject(body && isSent ? new GuideError("OUTCOME_UNKNOWN", message) : error);
    };
    requestBy(routeTo(url, key), url, options)
      .on("response", (response) => text(response).then(resolve, fail))
      .on("finish", () => {
        isSent = true;
      })
      .on("error", fail)
      .end(body?.toString());
  });
}

/** GETs, or POSTs `body`. An answer that doesn't fit the schema is thrown: as the gateway's own error, if it is one. */
export async function call<T>(
  caller: Partial<Caller> & Pick<Caller, "url">,
  path: string,
  schema: z.ZodType<T>,
  body?: URLSearchParams,
): Promise<T> {
  const fix = "Check RAINDROP_DEMO_URL, and that the gateway is served or deployed.";
  const said = await send(joinUrl(caller.url, path), caller.key, body).catch((error: unknown) => {
    if (isGuideError(error)) throw error;
    throw new ConfigError(`The gateway at ${caller.url} did not answer (${describeNetworkError(error)}). ${fix}`);
  });
  const answer = parseJson(said);
  const parsed = schema.safeParse(answer);
  if (parsed.success) return parsed.data;
  const { error_code, message } = envelopeSchema.safeParse(answer).data ?? {};
  if (error_code) throw new GuideError(error_code, `${error_code}: ${message}`);
  if (isAllowancePage(said)) throw allowanceSpent();
  throw new ConfigError(`${caller.url} answered, but not as the gateway does. ${fix}`);
}

/** `?name=value`, for those that are set. */
export function queryOf(fields: Record<string, string | undefined>): string {
  const entries = Object.entries(fields).flatMap(([name, value]) => (value === undefined ? [] : [[name, value]]));
  return entries.length > 0 ? `?${new URLSearchParams(entries)}` : "";
}
