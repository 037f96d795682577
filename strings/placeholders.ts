/** Placeholders in paths and selectors, `{id}` or `{{ id }}`, each encoded for where it lands. */
import type { Data } from "../core/data.ts";
import { ActionError } from "../core/errors.ts";
import { asText, evaluate, readExpression, referencesIn, TEMPLATE } from "../core/template.ts";

// `\p{L}` in a selector's regular expression is not a placeholder.
const PLACEHOLDER = new RegExp(`${TEMPLATE}|${/(?<!\\[pPu]?)\{[A-Za-z_]\w*\}/.source}`, "g");
// The quotes round a date's format don't end the string that it stands in.
const QUOTED = ['"', "'"].map((quote) => `${quote}(?:\\\\.|${TEMPLATE}|(?!${TEMPLATE})[^${quote}\\\\])*${quote}`);
const QUOTED_OR_PLACEHOLDER = new RegExp(`${QUOTED.join("|")}|${PLACEHOLDER.source}`, "g");

export function writtenPlaceholders(template: string): string[] {
  return template.match(PLACEHOLDER) ?? [];
}

/** What its placeholders name. */
export function placeholdersIn(template: string): string[] {
  return writtenPlaceholders(template).flatMap((each) => referencesIn(readExpression(each)));
}

function fill(template: string, scope: Data, encode: (value: string) => string): string {
  return template.replace(PLACEHOLDER, (whole) => encode(asText(evaluate(whole, scope), whole)));
}

export function fillPath(template: string, scope: Data): string {
  // Through UTF-8 and back, since encodeURIComponent throws on half a surrogate pair.
  const encode = (value: string): string =>
    encodeURIComponent(
      new TextDecoder("utf-8", { ignoreBOM: true, fatal: false }).decode(new TextEncoder().encode(value)),
    );
  const path = fill(template, scope, encode);
  // A browser resolves dot segments however they are encoded.
  if (/(^|\/)\.\.?(\/|$)/.test(path.replace(/[?#].*/, ""))) {
    throw new ActionError(`"." and ".." can't be part of the path ${template}. Give another value.`);
  }
  return path;
}

export function fillSelector(template: string, scope: Data): string {
  return template.replace(QUOTED_OR_PLACEHOLDER, (token: string, at: number) => {
    const before = template.slice(0, at);
    const isXpath = /(^|>>)\s*(xpath=|\(*\/\/|\.\.)(?!.*>>)/.test(before);
    const quote = token.startsWith("{") ? undefined : token[0];
    if (quote && placeholdersIn(token).length === 0) return token;
    const value = fill(quote ? token.slice(1, -1) : token, scope, (text) =>
      quote && !isXpath ? inQuotes(text) : text,
    );
    if (isXpath) return !quote && /^\d+$/.test(value) ? value : xpathLiteral(value);
    if (quote) return `${quote}${value}${quote}`;
    const isOperand = /[=(]\s*$/.test(before) && /^\s*($|[\])]|>>)/.test(template.slice(at + token.length));
    const isPosition = /\bnth[\w-]*[=(]\s*$/.test(before) && /^-?\d+$/.test(value);
    if (isOperand) return isPosition ? value : `"${inQuotes(value)}"`;
    return value.replace(/[^\w-]/gu, (character) => `\\${character.codePointAt(0)?.toString(16)} `);
  });
}

/** A selector's strings can't hold a line break, and its text matching folds white space anyway. */
function inQuotes(value: string): string {
  return value.replace(/[\\"']/g, "\\$&").replace(/[\n\r\f]/g, " ");
}

/** XPath has no escapes, and Playwright reads a backslash as one: awkward characters get literals of their own. */
function xpathLiteral(value: string): string {
  if (!/["\\]/.test(value)) return `"${value}"`;
  const parts = value
    .split(/(["\\])/)
    .map((part) => (part === '"' ? `'"'` : part === "\\" ? 'substring("\\ ",1,1)' : `"${part}"`));
  return `concat(${parts.join(",")})`;
}
