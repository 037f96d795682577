/** What `record` and `pick` and their script in the page say to each other. */

/** The name of the script's world, which the page can't see, and of the function by which it reports. */
export const WORLD = "guideAuthoring";
/** Where in that world the script takes calls. */
export const ENTRY = "guideAuthoringEntry";
export const HEARTBEAT_MS = 10_000;

export interface Setup {
  job: "record" | "pick";
  /** Selectors of the tenant's password and code fields. */
  secretFields: string[];
}

/** `one` is this very thing. `value` shows something that varies. `kind` is it and all that are like it. */
export type Use = "one" | "value" | "kind";

/** An element, by selectors that were each seen to match it alone. */
export interface Named {
  /** The same for as long as the element lasts. */
  ref: number;
  alternatives: string[];
  /** What to call it, the best first, and what it is, such as BUTTON. */
  labels: string[];
  suffix: string;
  /** The text of its row, where it is told by that. */
  row?: string;
  /** Its own name or text, where it is told by that. */
  name?: string;
  /** Why it may not last, as the end of a sentence that begins with its name. */
  doubt?: string;
  /** A list that holds only the rows in view. */
  list?: Named;
}

export interface Act {
  kind: "click" | "double_click" | "hover" | "fill" | "select" | "check" | "upload" | "drag" | "press";
  target?: Named;
  to?: Named;
  /** The step's other keys. */
  keys?: { button?: string; at?: { x: number; y: number }; checked?: boolean; dialog?: string };
  /** What was typed, chosen or pressed. */
  text?: string;
  files?: string[];
  /** Acts that may turn out to be parts of one intention share a group. */
  group?: number;
  /** The kinds of act, just before it and in its group, that it stands for. */
  absorbs?: Act["kind"][];
  /** It may well be absorbed, so it isn't announced until something follows. */
  isTentative?: boolean;
  /** How long after the act before it the element came. */
  waitedMs?: number;
  note?: string;
}

/** Something that the page came to show after an act. */
export interface Sign {
  target: Named;
  /** Higher is better proof. */
  rank: number;
  afterMs: number;
  isGone?: boolean;
  /** Whether it is a fixture of the app, and so safe to wait for between steps. */
  isLandmark: boolean;
}

export type Message =
  | { type: "hello"; isTop: boolean }
  | { type: "entered" | "escape" }
  | { type: "act"; act: Act }
  /** The texts on screen as the person acted, for the next document to tell what is new. */
  | { type: "showing"; texts: string[] }
  | { type: "retract"; group: number }
  | { type: "sign"; sign: Sign }
  /** The value is only ever used to keep it out of everything else. */
  | { type: "secret"; group: number; value: string }
  | { type: "file"; name: string; base64: string }
  | { type: "note"; message: string };
