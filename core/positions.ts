const QUOTED = /\\.|"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'/gs;
const POSITION = /:(nth|first|last)-|(^|>>)\s*nth\s*=|\[\s*(\d+\s*\]|(last|position)\(\))/;

/** Whether a CSS, XPath or Playwright selector picks by place, as in "the second row". */
export function isPosition(selector: string): boolean {
  return POSITION.test(selector.replace(QUOTED, ""));
}
