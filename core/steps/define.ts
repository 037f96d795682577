import type * as z from "zod";
import type { Problem } from "../validate.ts";
import type { ApiStage, PageStage, Stage } from "./stage.ts";

/** What a key's value is. One that isn't listed is plain data, and may hold templates. */
export type Naming = "selectors" | "paths" | "graphql" | "action" | "files" | "pattern";

export type Written<Keys extends z.ZodRawShape> = z.output<z.ZodObject<Keys>>;

/**
 * All that there is to a kind of step: the schema, the editor's schema, the checker and the runner follow from it. A
 * key added to a released kind must have no default, or older agents would refuse every step of that kind.
 */
export interface Kind<Keys extends z.ZodRawShape = z.ZodRawShape, Block extends string = string> {
  /** The first names the step. */
  keys: Keys;
  /** The keys that hold steps. At least one must be given. */
  blocks?: Block[];
  /** The key that names the element it acts on. Such a kind has the keys of `FINDING` too. */
  element?: keyof Keys & string;
  names?: { [Key in keyof Keys]?: Naming };
  /** As an action's first step: it goes to a page, or any screen will do, or the next step tells. */
  opening?: "navigates" | "anywhere" | "passes";
  /** The name under which its result is saved, for later steps and in the run's result. */
  saves?(step: Written<Keys>): string | undefined;
  /** Its blocks run for each of `items`. What they save lasts for that round. */
  loop?(step: Written<Keys>): { name: string; items: unknown };
  /** Faults that no one key shows. */
  check?(step: Written<Keys>): Problem[];
  /** It has one of these three. This runs in the Worker. */
  api?(step: Written<Keys>, on: ApiStage): Promise<unknown>;
  /** This runs in the agent. */
  browser?(step: Written<Keys>, on: PageStage): Promise<unknown>;
  /** This runs in each half in which its blocks, or the action that it names, have work. */
  either?(step: Written<Keys>, on: Stage): Promise<unknown>;
}

export function defineKind<Keys extends z.ZodRawShape, Block extends string = never>(
  kind: Kind<Keys, Block>,
): Kind<Keys, Block> {
  return kind;
}
