/** How other commands find the `guide dev` that runs in a configuration folder. */
import { linkSync, realpathSync, rmSync, statSync, utimesSync } from "node:fs";
import { dirname, join } from "node:path";
import * as z from "zod";
import { readStored, writePrivate } from "../../agent/state.ts";
import { ConfigError, reasonOf, systemCode } from "../../core/errors.ts";

/** A process id is reused sooner or later, so `dev` also touches its file to show that it lives. */
const TOUCH_MS = 1_000;
const STALE_MS = 20_000;

const addressSchema = z.object({ url: z.string(), key: z.string(), cdp: z.string() });
const claimSchema = z.object({
  version: z.literal(1),
  pid: z.number().int().positive(),
  /** A copy of the folder has a copy of the file, but no `dev`. */
  folder: z.string(),
  /** Missing while it starts. */
  ready: addressSchema.optional(),
  /** The edits that it has dealt with, and whether it had to refuse them. */
  edits: z.object({ stamp: z.string(), refused: z.boolean() }).optional(),
});

export type RunningDev = z.infer<typeof addressSchema>;
export type Claim = z.infer<typeof claimSchema>;

function claimPath(folder: string): string {
  return join(folder, ".state", "dev", "running.json");
}

export function liveClaim(folder: string): Claim | undefined {
  const path = claimPath(folder);
  const claim = readStored(path, claimSchema);
  try {
    if (claim?.folder !== realpathSync.native(folder)) return undefined;
    // Signal 0 only asks whether this user has such a process.
    process.kill(claim.pid, 0);
    return Math.abs(Date.now() - statSync(path).mtimeMs) < STALE_MS ? claim : undefined;
  } catch {
    return undefined;
  }
}

/** The gateway, a key for it and Chrome's debugging URL. Undefined unless a `dev` is alive and ready in the folder. */
export function runningDev(folder: string): RunningDev | undefined {
  return liveClaim(folder)?.ready;
}

/** Of two that start at once, only one can make the link. */
function stake(folder: string, claim: Claim): boolean {
  const path = claimPath(folder);
  const draft = `${path}.${claim.pid}`;
  try {
    writePrivate(join(dirname(path), ".gitignore"), "*\n");
    writePrivate(draft, JSON.stringify(claim));
    if (statSync(path, { throwIfNoEntry: false }) && !liveClaim(folder)) rmSync(path, { force: true });
    linkSync(draft, path);
    return true;
  } catch (error) {
    if (systemCode(error) === "EEXIST" && liveClaim(folder)) return false;
    throw new ConfigError(`${dirname(path)} can't be written to (${reasonOf(error)}). Check its permissions.`);
  } finally {
    if (statSync(dirname(path), { throwIfNoEntry: false })?.isDirectory()) rmSync(draft, { force: true });
  }
}

export interface FolderClaim {
  announce(news: Pick<Claim, "ready" | "edits">): void;
  release(): void;
}

/** Takes the folder for this process. Throws if another `dev` has it. */
export function claimFolder(folder: string): FolderClaim {
  const path = claimPath(folder);
  const claim: Claim = { version: 1, pid: process.pid, folder: realpathSync.native(folder) };
  if (!stake(folder, claim)) {
    throw new ConfigError(
      `\`guide dev\` is already running in ${folder}, as process ${liveClaim(folder)?.pid}. ` +
        "Use that one (`guide remote` shows its link), or stop it with Ctrl-C.",
    );
  }
  const isOurs = (): boolean => readStored(path, claimSchema)?.pid === claim.pid;
  const toucher = setInterval(() => {
    try {
      if (isOurs()) utimesSync(path, new Date(), new Date());
      else if (statSync(folder).isDirectory()) stake(folder, claim);
    } catch {
      // The folder is being moved or cleaned out. The next round tries again.
    }
  }, TOUCH_MS).unref();
  return {
    announce(news) {
      Object.assign(claim, news);
      if (isOurs()) writePrivate(path, JSON.stringify(claim));
    },
    release() {
      clearInterval(toucher);
      if (isOurs()) rmSync(path, { force: true });
    },
  };
}
