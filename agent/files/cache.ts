import { readdir, readFile, rm, stat, utimes } from "node:fs/promises";
import { dirname, join, posix } from "node:path";
import { hashOf } from "../../config/files.ts";
import { type FileList, type LocalFile, SHA256 } from "../../core/files.ts";
import { writePrivate } from "../state.ts";

/** Chrome reads an attached file only when the form is sent, so one that has been replaced stays for a while. */
const KEEP_MS = 24 * 60 * 60 * 1_000;

/** The laptop's copies, as `files/v1/HASH/NAME` in the state folder: a page sees the name that the file has on disk. */
export class FileCache {
  readonly #folder: string;
  readonly #fetch: (sha256: string) => Promise<Uint8Array>;
  /** What each copy looked like when its content was last checked. */
  readonly #checked = new Map<string, string>();
  readonly #arriving = new Map<string, Promise<void>>();

  constructor(state: string, fetch: (sha256: string) => Promise<Uint8Array>) {
    this.#folder = join(state, "files", "v1");
    this.#fetch = fetch;
  }

  /** A copy with the right content. One that is missing or damaged is fetched, once however many ask. */
  async get(listedAs: string, sha256: string): Promise<LocalFile> {
    const name = posix.basename(listedAs);
    const path = join(this.#folder, sha256, name);
    const arrival = this.#arriving.get(path) ?? this.#bring(path, sha256).finally(() => this.#arriving.delete(path));
    this.#arriving.set(path, arrival);
    await arrival;
    return { name, path };
  }

  /** Removes what is not listed, and has not been asked for in a day. */
  async prune(list: FileList): Promise<void> {
    const listed = Object.values(list).map(({ sha256 }) => sha256);
    for (const sha256 of await readdir(this.#folder).catch(() => [])) {
      const path = join(this.#folder, sha256);
      const isOld = SHA256.test(sha256) && Date.now() - (await stat(path)).mtimeMs > KEEP_MS;
      if (isOld && !listed.includes(sha256)) await rm(path, { recursive: true, force: true });
    }
  }

  async #bring(path: string, sha256: string): Promise<void> {
    const stamp = (): Promise<string> => stat(path).then(({ size, ctimeMs }) => `${size} ${ctimeMs}`, String);
    if ((await stamp()) !== this.#checked.get(path)) {
      if ((await readFile(path).then(hashOf, () => undefined)) !== sha256) {
        const content = await this.#fetch(sha256);
        if (hashOf(content) !== sha256) throw new Error("it arrived damaged");
        writePrivate(path, content);
      }
      this.#checked.set(path, await stamp());
    }
    await utimes(dirname(path), new Date(), new Date());
  }
}
