/**
 * The live feed: JSON text frames from the gateway to a trigger, on a WebSocket. It holds only what the key's lists
 * allow. A reader ignores fields and messages that it doesn't know.
 *
 * The gateway closes a feed when the configuration has changed. Whoever connects again reads the listings again, and is
 * refused if their key has gone.
 */
import * as z from "zod";
import { parseJson } from "./data.ts";
import { envelopeSchema } from "./envelope.ts";
import { playheadSchema } from "./playhead.ts";

export const FEED_PATH = "/feed";

/** A browser can't set a header on a WebSocket, so the key may be offered as a second subprotocol: `key.rdk_…`. */
export const FEED_PROTOCOL = "guide.v1";
export const KEY_PROTOCOL = "key.";

/** A trigger sends the tunnel's `ping` this often, and calls the feed dead when no `pong` has come by the next. */
export const FEED_PING_MS = 3_000;
export const FEED_OUTDATED = 4003;

const host = z.object({ id: z.string(), online: z.boolean(), agent_version: z.string().nullable() });
const codes = z.array(z.object({ persona_id: z.string(), browser_host_id: z.string() }));

const feedMessage = z.discriminatedUnion("type", [
  /** The first message. `runs` are those that are waiting or running. A host with no playbook may have no playhead. */
  z.object({
    type: z.literal("snapshot"),
    now: z.number(),
    hosts: z.array(host),
    runs: z.array(envelopeSchema),
    codes,
    playheads: z.array(playheadSchema),
  }),
  z.object({ type: z.literal("host"), host }),
  /** As a run begins, with status `pending`, and as it ends. It has no `result`: `GET /runs/{id}` has that. */
  z.object({ type: z.literal("run"), run: envelopeSchema }),
  /** Every sign-in that now awaits a code. */
  z.object({ type: z.literal("codes"), codes }),
  /** Keep the one with the highest `revision`. */
  z.object({ type: z.literal("playhead"), playhead: playheadSchema }),
]);
export type FeedMessage = z.infer<typeof feedMessage>;
export type HostState = z.infer<typeof host>;
export type AwaitedCodes = z.infer<typeof codes>;

export function readFeedMessage(frame: string): FeedMessage | undefined {
  return feedMessage.safeParse(parseJson(frame)).data;
}
