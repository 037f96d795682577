import { runAgent } from "../agent/index.ts";
import { createReporter, type Reporter } from "../agent/reporter.ts";
import type { Pairing } from "../agent/tunnel/dial.ts";
import type { Environment } from "../core/env.ts";
import { reasonOf } from "../core/errors.ts";

export interface LocalAgent {
  /** Never rejects: a failure has been printed. */
  ended: Promise<void>;
  stop(): Promise<void>;
}

/** An agent inside this process, which prints what it does. */
export function startLocalAgent(pairing: Pairing, state: string, cdp: string, env: Environment): LocalAgent {
  const stop = new AbortController();
  const { status, run } = createReporter(console.log, () => undefined);
  // The gateway is in this process too, and a connection that each reload drops is no news.
  const reporter: Reporter = { run, status: (subject, text) => subject !== "gateway" && status(subject, text) };
  const ended = runAgent({ pairing, state, env, reporter, cdp }, stop.signal).catch((error: unknown) =>
    console.error(reasonOf(error)),
  );
  return {
    ended,
    stop() {
      stop.abort();
      return ended;
    },
  };
}
