/** Starts the agent again after a crash, for a system whose own service manager doesn't. */
import { fork } from "node:child_process";
import { once } from "node:events";
import { closeSync, openSync } from "node:fs";
import { writePrivate } from "../../agent/state.ts";
import { systemCode } from "../../core/errors.ts";
import { backoffDelay } from "../../core/retry.ts";
import { sleep, stopwatch } from "../../core/timing.ts";
import { packageFile } from "../package-files.ts";

const BACKOFF = { firstMs: 1_000, maxMs: 30_000 };
/** An agent that lasted this long had no fault in its set-up, and is started again at once. */
const SOUND_MS = 60_000;
const WATCH_MS = 1_000;

/** Ending a Windows task ends only the program that it started, which is this one's parent. */
function orphaned(): AbortSignal {
  const controller = new AbortController();
  const parent = process.ppid;
  const watch = (): void => {
    try {
      process.kill(parent, 0);
    } catch (error) {
      if (systemCode(error) === "ESRCH") controller.abort();
    }
  };
  setInterval(watch, WATCH_MS).unref();
  return controller.signal;
}

/** Runs `guide` with these arguments until it ends well, or is stopped. What it prints goes to the log. */
export async function keepRunning(words: string[], logPath: string, stop: AbortSignal): Promise<void> {
  const signal = AbortSignal.any([stop, orphaned()]);
  writePrivate(logPath, "");
  const log = openSync(logPath, "a");
  for (let failures = 0; !signal.aborted; failures++) {
    const age = stopwatch();
    const child = fork(packageFile("dist", "guide.js"), words, { stdio: ["ignore", log, log, "ipc"] });
    const release = (): unknown => child.connected && child.disconnect();
    signal.addEventListener("abort", release);
    const [code] = await once(child, "exit");
    signal.removeEventListener("abort", release);
    if (code === 0) break;
    if (age() > SOUND_MS) failures = 0;
    await sleep(backoffDelay(failures, BACKOFF), signal).catch(() => undefined);
  }
  closeSync(log);
}
