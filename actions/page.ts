import type { Named, Selector } from "../strings/index.ts";

export interface Target extends Selector {
  /** The frames that hold the element, outermost first. */
  frames?: Selector[];
  /** Counts only elements in which one piece of text is this, whole: "Acme" doesn't find "Acme Corp". */
  showing?: string;
  timeoutMs?: number;
}

export interface Expectation {
  /** Counts only elements whose text or value contains this, in any case. */
  text?: string;
  /** One unless given, or zero where `atMost` is given. */
  atLeast?: number;
  atMost?: number;
}

export interface ClickOptions {
  button?: "left" | "middle" | "right";
  count?: 1 | 2;
}

/**
 * The tenant tab, as an action sees it. A call waits for the first alternative that matches exactly one visible
 * element. It throws a GuideError naming the step, the string and the page; after a cancel or a time-out, every call
 * throws.
 */
export interface Page {
  goto(path: Named): Promise<void>;
  fill(target: Target, text: string): Promise<void>;
  click(target: Target, options?: ClickOptions): Promise<void>;
  hover(target: Target): Promise<void>;
  /** A key or chord such as `Enter` or `Control+K`, in `target` or else wherever the focus is. */
  press(key: string, target?: Target): Promise<void>;
  /** Picks by label or value, from a native select or an ARIA combobox. */
  select(target: Target, option: string): Promise<void>;
  check(target: Target, checked: boolean): Promise<void>;
  scroll(target: Target): Promise<void>;
  expect(target: Target, expectation?: Expectation): Promise<void>;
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
