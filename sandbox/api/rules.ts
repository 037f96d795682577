import { createGraphQLError } from "graphql-yoga";
import type { Caller } from "../accounts.ts";
import type { State } from "../state.ts";

export interface Context {
  state: State;
  caller: Caller;
}

/** Answers one root field. A mutation checks everything before it changes anything. */
export type Operation = (args: never, context: Context) => unknown;

/** GraphQL lets a caller leave an optional field out or send null. */
export type Optional<Fields> = { [Name in keyof Fields]?: Fields[Name] | null };

export function fail(code: "FORBIDDEN" | "NOT_FOUND" | "BAD_USER_INPUT", message: string): never {
  throw createGraphQLError(message, { extensions: { code } });
}

/** Closes a group of operations to suppliers. */
export function forBuyers(operations: Record<string, Operation>): Record<string, Operation> {
  const guarded = Object.entries(operations).map(([name, operation]): [string, Operation] => [
    name,
    (args, context) =>
      context.caller.role === "supplier"
        ? fail("FORBIDDEN", `A supplier is not allowed to use ${name}.`)
        : operation(args, context),
  ]);
  return Object.fromEntries(guarded);
}

export function oneOf<Value extends string>(label: string, value: string, valid: readonly Value[]): Value {
  const found = valid.find((candidate) => candidate === value);
  return found ?? fail("BAD_USER_INPUT", `Unknown ${label} "${value}". Use one of: ${valid.join(", ")}.`);
}

export function nonBlank(label: string, value: string): string {
  return value.trim() ? value : fail("BAD_USER_INPUT", `The ${label} must not be empty.`);
}

export function latest<Item>(items: Item[], limit: number): Item[] {
  return limit > 0 ? items.slice(-limit).reverse() : [];
}
