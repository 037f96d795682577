/** Turns a `waitForElement` into the parts of an `expect` step. */
import type { Data } from "../../core/data.ts";
import { quoted } from "../quote.ts";
import type { Entry } from "./recording.ts";

type Wait = Entry & { type: "waitForElement" };

export interface Expectation {
  /** The step's `visible`, `at_least` and `at_most`. */
  bounds: Data;
  /** CSS that the element must also match. */
  filter: string;
  text?: string;
  /** Whether a condition was dropped, so that the step asks for less than the recording did. */
  loosened: boolean;
}

/** `visible: false` turns the whole comparison round. "Any number but one" is taken to mean "gone". */
function boundsOf({ operator, count, visible }: Wait): [least: number, most?: number] | undefined {
  if (visible) return operator === ">=" ? [count] : [operator === "==" ? count : 0, count];
  if (operator === "<=" || (operator === "==" && count === 0)) return [count + 1];
  return count === 1 || (operator === ">=" && count > 0) ? [0, count - 1] : undefined;
}

function attributeFilter(name: string, value: string): string | undefined {
  return /^[a-z_][\w-]*$/i.test(name) && !/[\n\r\f]/.test(value) ? `[${name}=${quoted(value)}]` : undefined;
}

function propertyFilter(name: string, value: unknown): string | undefined {
  if (typeof value === "boolean" && /^(checked|disabled|required)$/.test(name)) {
    return value ? `:${name}` : `:not(:${name})`;
  }
  if (typeof value !== "string" || !/^(id|className|name|title|placeholder)$/.test(name)) return undefined;
  return attributeFilter(name === "className" ? "class" : name, value);
}

/** Undefined where no `expect` step asks the same, or less. */
export function expectationOf(wait: Wait, isSecret: (text: string) => boolean): Expectation | undefined {
  const range = boundsOf(wait);
  if (!range) return undefined;
  const [least, most] = range;
  const properties = Object.entries(wait.properties);
  const shown = properties.find(
    ([name, value]) => /^(innerText|textContent|value)$/.test(name) && typeof value === "string" && value !== "",
  );
  const text = shown && String(shown[1]);
  const filters = [
    ...Object.entries(wait.attributes).map(([name, value]) => attributeFilter(name, value)),
    ...properties.filter((each) => each !== shown).map(([name, value]) => propertyFilter(name, value)),
  ];
  const loosened = filters.includes(undefined);
  const values = [...Object.values(wait.attributes), ...Object.values(wait.properties)];
  // With a condition missing, waiting for the element to go would ask for more, not less.
  if ((loosened && !wait.visible) || values.some((value) => isSecret(String(value)))) return undefined;
  const isImplied = least === (most === undefined ? 1 : 0);
  const bounds = most === 0 ? { visible: false } : { at_least: isImplied ? undefined : least, at_most: most };
  return { bounds, filter: filters.join(""), text, loosened };
}
