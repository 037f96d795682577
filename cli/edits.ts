import { folderStamp } from "../config/folder.ts";
import { sleep } from "../core/timing.ts";

const WATCH_MS = 250;

/**
 * The folder's stamp after each edit since `stamp`, until the signal aborts. Polling sees every way that an editor can
 * save. A change counts once it has stood still for one round.
 */
export async function* editsIn(folder: string, stamp: string, signal: AbortSignal): AsyncGenerator<string> {
  let seen = stamp;
  while (!signal.aborted) {
    const now = folderStamp(folder);
    await sleep(WATCH_MS);
    if (now === seen || now !== folderStamp(folder) || signal.aborted) continue;
    seen = now;
    yield now;
  }
}
