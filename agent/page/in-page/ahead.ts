/** Makes a move's first calls along with the look that finds its element, which spares a plain move the round trips. */
import { aimText, beginFill, type Readiness } from "./field.ts";
import type { Stroke } from "./keys.ts";
import { type Aim, type Aiming, aim, type Gesture } from "./mouse.ts";
import { type Query, type Seen, type Sighting, sightByCss } from "./sight.ts";

export interface Ahead {
  aim?: { gesture: Gesture; aiming: Aiming };
  /** The strokes are those that would put the text in at once, into a field of one line and into a text area. */
  fill?: { name: string; text: string; line: Stroke; area: Stroke };
}

/** What those calls answered. */
export interface Begun {
  aim?: Aim | string;
  ready?: Readiness | string;
}

async function begin({ ref, control }: Seen, { aim: mouse, fill }: Ahead): Promise<Begun> {
  if (mouse) return { aim: aim(ref, mouse.gesture, mouse.aiming) };
  if (!fill || control !== "text") return {};
  const ready = await beginFill(ref, fill.name, fill.text);
  if (typeof ready === "string" || ready.isRich || ready.code !== null) return { ready };
  return { ready: { ...ready, isAimed: aimText(ready.isEditor ? fill.area : fill.line, fill.name, true) } };
}

/** As `sightByCss`. */
export async function sightAhead(selector: string, query: Query, ahead: Ahead): Promise<(Sighting & Begun) | null> {
  const sighting = sightByCss(selector, query);
  return sighting?.seen?.count === 1 ? { ...sighting, ...(await begin(sighting.seen, ahead)) } : sighting;
}
