/** Reads the gateway's listings, each no more often than it is worth. */
import { actionListSchema, hostListSchema, personaListSchema } from "../../core/listings.ts";
import { type PlaybookList, type Playhead, playbookListSchema } from "../../core/playhead.ts";
import { stopwatch } from "../../core/timing.ts";
import type { Client } from "./client.ts";
import type { Lists } from "./knowledge.ts";
import { toProblem } from "./problem.ts";

/** A timer may fire a little early. */
const SLACK_MS = 100;

/** The milliseconds between two readings. `catalog` is the actions and playbooks, which change only with a deploy. */
export type Intervals = Record<"hosts" | "personas" | "catalog", number>;
type Part = keyof Intervals;

export interface Reading {
  lists: Lists;
  playheads: Playhead[];
  /** Counts its parts as read, once it is known to be the newest. */
  keep(): void;
}

async function readPlaybooks(client: Client): Promise<PlaybookList | null> {
  try {
    return await client.list("/playbooks", playbookListSchema);
  } catch (error) {
    if (toProblem(error).code === "NOT_FOUND") return null;
    throw error;
  }
}

export class Listings {
  readonly #client: Client;
  readonly #since = new Map<Part, () => number>();

  constructor(client: Client) {
    this.#client = client;
  }

  /** Makes these due, or all. */
  expire(...parts: Part[]): void {
    if (parts.length === 0) this.#since.clear();
    for (const part of parts) this.#since.delete(part);
  }

  /** Reads what is due, and the playheads of the hosts that `cued` then names. Rejects with a Problem. */
  async read(every: Intervals, cued: (lists: Lists) => string[]): Promise<Reading> {
    const client = this.#client;
    const since = stopwatch();
    const due = (["hosts", "personas", "catalog"] as const).filter(
      (part) => (this.#since.get(part)?.() ?? Number.POSITIVE_INFINITY) >= every[part] - SLACK_MS,
    );
    // The hosts come first, so that a wrong key or a gateway that is away costs one request.
    const hosts = due.includes("hosts") && (await client.list("/config/browser-hosts", hostListSchema));
    const [personas, catalog] = await Promise.all([
      due.includes("personas") && client.list("/config/personas", personaListSchema),
      due.includes("catalog") && Promise.all([client.list("/actions", actionListSchema), readPlaybooks(client)]),
    ]);
    const lists = {
      ...(hosts && { hosts }),
      ...personas,
      ...(catalog && { actions: catalog[0], playbooks: catalog[1] }),
    };
    const playheads = await Promise.all((hosts ? cued(lists) : []).map((id) => client.playhead(id)));
    const keep = (): void => {
      for (const part of due) this.#since.set(part, since);
    };
    return { lists, playheads, keep };
  }
}
