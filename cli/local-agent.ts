import { runAgent } from "../agent/index.ts";
import { createReporter } from "../agent/reporter.ts";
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
  const reporter = createReporter(console.log, () => undefined);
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
