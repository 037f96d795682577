import { type Helpers, resultOf } from "./storage.ts";
import { pack, unpack } from "./values.ts";

/** The expression that calls one of this folder's functions. Only our own source and JSON go into it. */
export function call<Argument>(work: (argument: Argument, helpers: Helpers) => unknown, argument: Argument): string {
  const json = JSON.stringify(argument ?? null).replaceAll("<", "\\u003c");
  const helpers = work.length > 1 ? `, { pack: ${pack}, unpack: ${unpack}, resultOf: ${resultOf} }` : "";
  return `(${work})(${json}${helpers})`;
}
