import { once } from "node:events";
import type { IncomingMessage } from "node:http";
import { parseJson } from "../../core/data.ts";
import { envelopeSchema } from "../../core/envelope.ts";
import { LIMITS } from "../../core/limits.ts";
import { joinUrl } from "../../core/urls.ts";
import { requestBy, routeTo } from "../../network/route.ts";
import type { Pairing } from "../tunnel/dial.ts";

/** GETs from the gateway, the way that the tunnel goes. It follows no redirect, and gives up on a silent link. */
export async function download({ gateway, key }: Pairing, path: string, signal: AbortSignal): Promise<Buffer> {
  const url = joinUrl(gateway, path);
  const request = requestBy(routeTo(url, key), url, { signal, timeout: LIMITS.deadLinkMs }).end();
  // Once there is a response, a fault shows in reading it.
  request.on("timeout", () => request.destroy(new Error("no answer"))).on("error", () => undefined);
  const [response]: IncomingMessage[] = await once(request, "response");
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of response ?? []) {
    size += chunk.length;
    if (size > LIMITS.fileBytes) throw new Error("the answer is larger than any file may be");
    chunks.push(chunk);
  }
  const body = Buffer.concat(chunks);
  if (response?.statusCode === 200) return body;
  throw new Error(envelopeSchema.safeParse(parseJson(body.toString())).data?.message ?? `HTTP ${response?.statusCode}`);
}
