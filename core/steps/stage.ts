/** What a kind of step has to work with as it runs. The runner in `actions/steps/` provides it. */
import type { Data } from "../data.ts";
import type { LocalFile } from "../files.ts";

export type Half = "api" | "browser";

/** An element's selector, with its values filled in. */
export interface Located {
  name: string;
  alternatives: string[];
}

interface Answering {
  dialog?: "accept" | "dismiss";
}

interface Clicking extends Answering {
  button?: "left" | "middle" | "right";
  count?: 2;
  at?: { x: number; y: number };
}

/** The moves that steps make. `Page` in `actions/page.ts` says what each promises, and must fit this. */
export interface Moves {
  goto(path: { name: string; value: string }, options: { inApp?: boolean }): Promise<void>;
  fill(target: Located, text: string): Promise<void>;
  click(target: Located, options: Clicking): Promise<void>;
  hover(target: Located): Promise<void>;
  press(key: string, target: Located | undefined, options: Answering): Promise<void>;
  select(target: Located, option: string): Promise<void>;
  check(target: Located, checked: boolean): Promise<void>;
  scroll(target: Located): Promise<void>;
  expect(target: Located, expectation: { text?: string; atLeast?: number; atMost?: number }): Promise<void>;
  upload(target: Located, files: LocalFile[]): Promise<void>;
  drag(from: Located, to: Located): Promise<void>;
  spotlight(target: Located, caption: string | undefined): Promise<void>;
  isShowing(target: Located): Promise<boolean>;
  capture(target: Located, options: { attribute?: string; match?: RegExp }): Promise<string>;
  pause(ms: number): Promise<void>;
}

export interface Stage {
  /** Renders the templates in a text. */
  text(template: string): string;
  /** Renders the templates inside any value. One that stands alone keeps its type. */
  value(written: unknown): unknown;
  /** Runs the steps under one of this step's keys. In a loop, `round` holds the item. */
  block(key: string, round?: Data): Promise<void>;
  /** Runs this half of another action. */
  call(actionId: string, params: Data | undefined): Promise<Data | undefined>;
}

export interface ApiStage extends Stage {
  request(document: string, variables: Data | undefined): Promise<Data>;
}

export interface PageStage extends Stage {
  page: Moves;
  /** The step's own element; or another by name, in the same frame. */
  target(name?: string): Located;
  path(name: string): { name: string; value: string };
  /** Where the files that a key names are on the laptop. */
  files(written: unknown): LocalFile[];
}
