import type { Named, Selector } from "../strings/index.ts";

export interface Target extends Selector {
  /** The frames that hold the element, outermost first. */
  frames?: Selector[];
  /** Counts only elements in which one piece of text is this, whole: "Acme" doesn't find "Acme Corp". */
  showing?: string;
  /** A list or grid to scroll through, where the element is a row that exists only while it is in view. */
  scrollIn?: Selector;
  timeoutMs?: number;
}

export interface Expectation {
  /** Counts only elements whose text or value contains this, in any case. */
  text?: string;
  /** One unless given, or zero where `atMost` is given. */
  atLeast?: number;
  atMost?: number;
}

export type DialogAnswer = "accept" | "dismiss";

export interface PressOptions {
  /** The answer to the alert, confirm or prompt that the input opens. Without it, one is left to the presenter. */
  dialog?: DialogAnswer;
}

export interface Capture {
  attribute?: string;
  /** Keeps its first group, or else the whole match. */
  match?: RegExp;
}

/** A file on the agent's machine, whose path ends in `name`. */
export interface LocalFile {
  name: string;
  path: string;
}

export interface ClickOptions extends PressOptions {
  button?: "left" | "middle" | "right";
  count?: 1 | 2;
  /** Pixels from its top left corner, in place of its middle. It is kept inside an element that has shrunk. */
  at?: { x: number; y: number };
}

/**
 * The tenant tab, as an action sees it. A call waits for the first alternative that matches exactly one visible
 * element, and for the page to finish with the input before it; and it checks its own effect. It throws a GuideError
 * naming the step, the string and the page; after a cancel or a time-out, every call throws.
 */
export interface Page {
  /** Loads the page; or with `inApp`, has a single-page app move there, and loads it only if the app doesn't follow. */
  goto(path: Named, options?: { inApp?: boolean }): Promise<void>;
  fill(target: Target, text: string): Promise<void>;
  click(target: Target, options?: ClickOptions): Promise<void>;
  hover(target: Target): Promise<void>;
  /** A key or chord such as `Enter` or `Control+K`, in `target` or else wherever the focus is. */
  press(key: string, target?: Target, options?: PressOptions): Promise<void>;
  /** Picks by label or value, from a native select or an ARIA combobox. */
  select(target: Target, option: string): Promise<void>;
  check(target: Target, checked: boolean): Promise<void>;
  scroll(target: Target): Promise<void>;
  expect(target: Target, expectation?: Expectation): Promise<void>;
  upload(target: Target, files: LocalFile[]): Promise<void>;
  drag(from: Target, to: Target): Promise<void>;
  /** Dims the rest of the page until the next step other than a pause, the next press, or a click. */
  spotlight(target: Target, caption?: string): Promise<void>;
  /** Whether the settled page shows it. That takes about half a second where it doesn't, or else its `timeoutMs`. */
  isShowing(target: Target): Promise<boolean>;
  /** Waits for its text, its field's value or an attribute, and for that to match if there is a pattern. */
  capture(target: Target, options?: Capture): Promise<string>;
  /** The text of the first visible match, without waiting; undefined if there is none. */
  read(target: Target): Promise<string | undefined>;
  /** How many visible matches contain the text, without waiting. */
  count(target: Target, text: string): Promise<number>;
  /** Waits a little for data that the page is fetching, if any. */
  settle(): Promise<void>;
  /** Whether the condition came true within `ms`, not counting time in which the page was loading. */
  until(ms: number, condition: () => Promise<boolean>): Promise<boolean>;
  pause(ms: number): Promise<void>;
}
