/** Walks through selectors, saving what the person clicks for each. */
import type { Config } from "../../config/schema.ts";
import { BrowserError } from "../../core/errors.ts";
import { deferred, sleep } from "../../core/timing.ts";
import { entryOf } from "../../strings/table.ts";
import { type Venue, Visit } from "../live/visit.ts";
import { type Pointed, Pointer } from "./pointer.ts";
import { keepingPlaceholder, store } from "./store.ts";
import { depthAsFrame, framesFor, useOf } from "./wanted.ts";

/** The rest of a click, and a second click, must not count for the next selector or reach the app. */
const LINGER_MS = 500;
const HELP = "To use the page first, press Esc in Chrome or Enter here. Type s and Enter to skip one. Ctrl-C stops.";

type Turn = Pointed | "pause" | "skip" | "stop" | "lost";

export interface Picking {
  folder: string;
  config: Config;
  names: string[];
  venue: Venue;
  /** Hears of each line that is typed in the terminal. */
  onLine(listener: (line: string) => void): void;
}

/** Whether it was saved, and what to tell the person. */
async function take(name: string, pointed: Pointed, { folder, config }: Picking): Promise<[boolean, string[]]> {
  const { tab, session, backendNodeId } = pointed;
  const [clicked, place] = (await tab.name(session, backendNodeId, useOf(name, config))) ?? [];
  const frames = (place && (await tab.framesOf(place))) ?? [];
  const depth = depthAsFrame(name, config);
  const named = depth === undefined ? clicked : frames[depth];
  const alternatives = named && keepingPlaceholder(entryOf(config.strings, "selectors", name) ?? [], named);
  if (!named || !alternatives) {
    const why = named ? `${name} takes a value, and no text there can stand for it` : "No selector finds that alone";
    return [false, [`${why}. Try another part of it, or edit ${name} by hand.`]];
  }
  const lines = [`Saved ${name} in ${store(folder, name, alternatives)}:`, ...alternatives.map((each) => `  ${each}`)];
  if (named.doubt) lines.push(`Warning: ${name} ${named.doubt}`);
  if (depth === undefined && frames.length !== framesFor(name, config).length) {
    const where = frames.map((frame) => frame.alternatives[0]).join(", then ");
    lines.push(`Warning: it is in ${where ? `the frame ${where}` : "no frame"}. Make each step's frame: say so.`);
  }
  return [true, lines];
}

/** Gives how many were saved. Each is saved as it is picked, so stopping loses none. */
export async function pick(picking: Picking): Promise<number> {
  const { names, venue } = picking;
  const pointer = new Pointer();
  const visit = new Visit(venue, { job: "pick", secretFields: [] }, pointer);
  let turn = deferred<Turn>();
  let ending: Turn | undefined;
  const end = (how: Turn): void => {
    ending ??= how;
    turn.resolve(how);
  };
  pointer.onPoint = (pointed) => turn.resolve(pointed);
  pointer.onEscape = () => turn.resolve("pause");
  venue.signal.addEventListener("abort", () => end("stop"));
  void visit.lost.then(() => end("lost"));
  let saved = 0;
  try {
    await visit.begin();
    picking.onLine((line) => turn.resolve(/^s/i.test(line.trim()) ? "skip" : "pause"));
    venue.say(HELP);
    for (let [index, isPaused] = [0, false]; index < names.length && !ending; ) {
      const name = names[index] ?? "";
      turn = deferred();
      await pointer.turn(!isPaused);
      const count = names.length > 1 ? ` (${index + 1} of ${names.length})` : "";
      venue.say(isPaused ? `Paused. Go to where ${name} shows, then press Esc or Enter.` : `Click ${name}${count}.`);
      const next = await turn.promise;
      isPaused = next === "pause" && !isPaused;
      if (next === "skip") index++;
      if (typeof next === "string") continue;
      const [[isSaved, lines]] = await Promise.all([take(name, next, picking), sleep(LINGER_MS)]);
      for (const line of lines) venue.say(line);
      if (isSaved) [index, saved] = [index + 1, saved + 1];
    }
    if (ending === "lost" && saved === 0)
      throw new BrowserError("Chrome or its tab closed before anything was picked.");
    return saved;
  } finally {
    await pointer.turn(false);
    await visit.end();
  }
}
