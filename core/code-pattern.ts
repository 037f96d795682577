/** The setting `mfa_code_pattern`: a regular expression that finds the code in place of the built-in rules. */
import { reasonOf } from "./errors.ts";

const EXAMPLE = "'Your key is ([0-9]{6})'";

const compile = (pattern: string): RegExp => new RegExp(pattern, "m");

/** The first match in the first text that has one: its first group, else all of it. */
export function matchCode(texts: string[], pattern: string): string | undefined {
  const expression = compile(pattern);
  for (const text of texts) {
    const match = expression.exec(text);
    const code = (match?.[1] ?? match?.[0])?.trim();
    if (code) return code;
  }
  return undefined;
}

/** What is wrong with a pattern and how to mend it; undefined if nothing is. */
export function codePatternProblem(pattern: string): string | undefined {
  try {
    if (compile(pattern).test("")) return `It matches an empty mail. Make it require the code, as in ${EXAMPLE}.`;
  } catch (error) {
    return `It is not a regular expression (${reasonOf(error).split(": ").at(-1)}). Write one such as ${EXAMPLE}.`;
  }
  if (/^\/.+\/[a-z]*$/.test(pattern)) return `Leave out the slashes round it, as in ${EXAMPLE}.`;
  const outline = pattern.replace(/\\.|\[(?:\\.|[^\]\\])*\]/g, "x").replace(/\{\d+,\}|\*/g, "+");
  return /\([^()]*\+[^()]*\)+\+/.test(outline)
    ? "It repeats a group that itself repeats, which can take very long. Give a count, such as {6}, in place of + or *."
    : undefined;
}
