/**
 * Puts recorded text into each selector language so that it stays text. Beside each language's own marks, two things
 * are defused: `{`, which could start a placeholder, and a curly quote after `=`, which the loader takes for a typo.
 */

const AWKWARD = /\{|(?<==)[‘“]/g;

/** For `role=`, `text=` and CSS strings. */
export function quoted(text: string): string {
  return `"${text.replace(/[\\"]/g, "\\$&").replace(AWKWARD, "\\$&")}"`;
}

export function jsonQuoted(text: string): string {
  return JSON.stringify(text).replace(AWKWARD, (mark) => `\\u${mark.charCodeAt(0).toString(16).padStart(4, "0")}`);
}

/** Matches the text anywhere, in the same case. Quotes and `>` are escaped for Playwright's splitting of chains. */
export function pattern(text: string): string {
  const escaped = text.replace(/[\\^$.*+?()[\]{}|/"'`>‘“]/g, "\\$&");
  return `/${escaped.replace(/\s+/g, "\\s+")}/`;
}

export function safeCss(css: string): string {
  return css.replace(/\\.|\{|(?<==)[‘“]/gs, (match) => (match.length > 1 ? match : `\\${match}`));
}

/** XPath has no escapes, so a literal is cut in two wherever it would be misread. */
export function safeXpath(xpath: string): string {
  return xpath.replace(/"[^"]*"|'[^']*'/g, (literal) => {
    const pieces = literal.slice(1, -1).split(/(?<=\{)|(?<==)(?=[‘“])/);
    return pieces.length > 1 ? `concat(${pieces.map((piece) => literal[0] + piece + literal[0]).join(",")})` : literal;
  });
}
