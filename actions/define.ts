import * as z from "zod";
import type { Data } from "../core/data.ts";
import type { LocalFile } from "../core/files.ts";
import { LIMITS } from "../core/limits.ts";
import type { Step } from "../core/steps/kinds.ts";
import type { PageStage } from "../core/steps/stage.ts";
import type { BuiltInNames } from "../strings/built-in.ts";
import type { AnyNames, Strings } from "../strings/index.ts";
import type { Page } from "./page.ts";
import type { Raindrop } from "./raindrop.ts";

export interface ApiContext<Params = Data, Names extends AnyNames = AnyNames> {
  params: Params;
  strings: Strings<Names>;
  raindrop: Raindrop;
}

/** Whoever has a step file run for a purpose of their own, as a sign-in does. */
export interface Escort {
  /** More for the file's templates to name. The actions that it runs get none of it. */
  values: Data;
  /** Gives what the step is to work with, or nothing to skip it. */
  before(step: Step, stage: PageStage): Promise<PageStage | undefined>;
  /** Gives what the step is to save, in place of its `result`. */
  after(step: Step, stage: PageStage, result: unknown): Promise<unknown>;
}

export interface BrowserContext<Params = Data, Input = Data, Names extends AnyNames = AnyNames> {
  params: Params;
  strings: Strings<Names>;
  page: Page;
  /** What the api half returned. */
  input: Input;
  /** The laptop's copies of the files that this run may attach, by their names in `files/`. */
  files?: Record<string, LocalFile>;
  escort?: Escort;
}

interface Traits {
  /** Can't be undone. It runs only for a key that names it. */
  destructive: boolean;
  readOnly: boolean;
  /** Begins by going to a page, so it may open a tenant tab where there is none. */
  navigates: boolean;
  needsPersona: boolean;
  timeoutMs: number;
}

export interface Action extends Traits {
  id: string;
  description: string;
  category: string;
  params: z.ZodType<Data>;
  /** The selector that must be on screen for it to start; `guide doctor` looks for it. */
  firstElement?: string;
  /** The GraphQL documents that it may send, for `guide doctor` to check. */
  documents: readonly string[];
  /** Runs in the Worker. */
  api?(context: ApiContext): Promise<Data>;
  /** Runs in the agent, after `api`. The run's result is what both return. */
  browser?(context: BrowserContext): Promise<Data>;
}

type ParamsOf<Shape extends z.ZodRawShape> = z.output<z.ZodObject<Shape>>;

interface Definition<Shape extends z.ZodRawShape, Input extends Data> extends Partial<Traits> {
  id: string;
  description: string;
  category: string;
  params: Shape;
  firstElement?: BuiltInNames["selectors"];
  documents?: BuiltInNames["graphql"][];
  api?(context: ApiContext<ParamsOf<Shape>, BuiltInNames>): Promise<Input>;
  browser?(context: BrowserContext<ParamsOf<Shape>, Input, BuiltInNames>): Promise<Data>;
}

/** Whoever calls a half must first parse its params with the action's schema. */
export function defineAction<Shape extends z.ZodRawShape, Input extends Data = Data>(
  definition: Definition<Shape, Input>,
): Action {
  return {
    destructive: false,
    readOnly: false,
    navigates: false,
    needsPersona: false,
    timeoutMs: LIMITS.actionMs,
    documents: [],
    ...definition,
    params: z.strictObject(definition.params),
  };
}

export type ActionKind = "browser" | "api" | "hybrid";

export function kindOf(action: Action): ActionKind {
  if (!action.browser) return "api";
  return action.api ? "hybrid" : "browser";
}
