import { parseJson } from "../../core/data.ts";
import { ActionError, GuideError } from "../../core/errors.ts";
import { FILES_PATH, type FileList, fileListSchema, type LocalFile } from "../../core/files.ts";
import { LIMITS } from "../../core/limits.ts";
import { seconds, within } from "../../core/timing.ts";
import { describeNetworkError } from "../../network/route.ts";
import type { Pairing } from "../tunnel/dial.ts";
import { FileCache } from "./cache.ts";
import { download } from "./download.ts";

/** A deploy leaves the tunnel open, so the agent has to ask what has changed. */
const REFRESH_MS = 5 * 60_000;

/** Keeps the gateway's files on the laptop ahead of any press, until the signal aborts. */
export class Files {
  readonly #download: (path: string) => Promise<Buffer>;
  readonly #cache: FileCache;
  readonly #status: (text: string) => void;
  #hasFiles = false;

  constructor(pairing: Pairing, state: string, status: (text: string) => void, signal: AbortSignal) {
    this.#download = (path) => download(pairing, path, signal);
    this.#cache = new FileCache(state, (sha256) => this.#download(`${FILES_PATH}/${sha256}`));
    this.#status = (text) => signal.aborted || status(text);
    const timer = setInterval(() => this.refresh(), REFRESH_MS).unref();
    signal.addEventListener("abort", () => clearInterval(timer), { once: true });
  }

  /** Fetches what is new. Never rejects: a job that needs a missing file tries again, and fails if it must. */
  async refresh(areExpected = false): Promise<void> {
    this.#hasFiles ||= areExpected;
    try {
      const list = fileListSchema.safeParse(parseJson((await this.#download(FILES_PATH)).toString())).data;
      if (!list) throw new Error("the gateway's list can't be read");
      const count = Object.keys(list).length;
      this.#hasFiles ||= count > 0;
      await this.#bring(list);
      if (this.#hasFiles) this.#status(`${count} ready`);
      await this.#cache.prune(list);
    } catch (error) {
      if (this.#hasFiles) this.#status(`not all here yet: ${describeNetworkError(error)}`);
    }
  }

  /** The copies that a job needs, by name. It waits a little for any that are missing, which go on arriving after. */
  async forJob(list: FileList = {}): Promise<Record<string, LocalFile>> {
    const copies = await within(LIMITS.filesMs, this.#bring(list));
    if (copies) return copies;
    const late = `A file to attach was still on its way to the laptop after ${seconds(LIMITS.filesMs)}`;
    throw new GuideError("ACTION_TIMEOUT", `${late}, so no step ran there. Press again in a moment.`);
  }

  async #bring(list: FileList): Promise<Record<string, LocalFile>> {
    const copies: [string, LocalFile][] = [];
    for (const [name, { sha256 }] of Object.entries(list)) {
      const copy = await this.#cache.get(name, sha256).catch((error: unknown) => {
        const fix = "Check the laptop's network and disk, and press again.";
        throw new ActionError(`The file ${name} did not reach the laptop (${describeNetworkError(error)}). ${fix}`);
      });
      copies.push([name, copy]);
    }
    return Object.fromEntries(copies);
  }
}
