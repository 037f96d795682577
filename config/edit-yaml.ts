/** Sets one entry in the text of a YAML file, and leaves every other character as it was. */
import { isMap, isNode, isPair, isScalar, isSeq, type Pair, parseDocument, type YAMLMap } from "yaml";

const WIDTH = 120;

function scalar(text: string): string {
  return `'${text.replaceAll("'", "''")}'`;
}

function inline(texts: string[]): string {
  const items = texts.map(scalar).join(", ");
  return texts.length === 1 ? items : `[${items}]`;
}

function pairIn(map: YAMLMap, key: string): Pair | undefined {
  return map.items.find((pair) => isScalar(pair.key) && String(pair.key.value) === key);
}

function rangeOf(node: unknown): [number, number] {
  const [start = 0, end = 0] = (isNode(node) && node.range) || [];
  return [start, end];
}

function columnAt(text: string, offset: number): number {
  return offset - text.slice(0, offset).lastIndexOf("\n") - 1;
}

/** Where the line ends on which the last thing before `offset` stands. */
function lineEnd(text: string, offset: number): number {
  const end = text.indexOf("\n", text.slice(0, offset).trimEnd().length);
  return end < 0 ? text.length : end;
}

/** The end of its last scalar: a block's own range takes in the comments after it. */
function endOf(node: unknown): number {
  if (isPair(node)) return Math.max(endOf(node.key), endOf(node.value));
  const last = (isMap(node) || isSeq(node)) && !node.flow ? node.items.at(-1) : undefined;
  return last === undefined ? rangeOf(node)[1] : endOf(last);
}

function block(keys: string[], texts: string[], column: number, step: number): string {
  const indent = (depth: number): string => `\n${" ".repeat(column + depth * step)}`;
  const heads = keys.map((key, depth) => `${indent(depth)}${key}:`).join("");
  const fits = column + keys.length * step + `${keys.at(-1)}: ${inline(texts)}`.length <= WIDTH;
  if (texts.length === 1 || fits) return `${heads} ${inline(texts)}`;
  return heads + texts.map((each) => `${indent(keys.length)}- ${scalar(each)}`).join("");
}

function replaced(text: string, { value }: Pair, texts: string[]): string {
  const [start] = rangeOf(value);
  const end = text.slice(0, endOf(value)).trimEnd().length;
  // A key with nothing after it has no gap before its value yet.
  if (end <= start) return `${text.slice(0, end)} ${inline(texts)}${text.slice(end)}`;
  if (!isSeq(value) || value.flow) return text.slice(0, start) + inline(texts) + text.slice(end);
  const ranges = value.items.map(rangeOf);
  const between = ranges.slice(1).map(([from], index) => text.slice(ranges[index]?.[1], from));
  const comments = between.flatMap((gap) => gap.match(/#.*/g) ?? []);
  const lines = [...comments, ...texts.map((each) => `- ${scalar(each)}`)];
  return text.slice(0, start) + lines.join(`\n${" ".repeat(columnAt(text, start))}`) + text.slice(end);
}

function set(text: string, node: unknown, keys: string[], texts: string[], parent?: Pair): string {
  const [key = "", ...rest] = keys;
  const outer = parent ? columnAt(text, rangeOf(parent.key)[0]) : 0;
  if (!isMap(node)) {
    const at = parent ? lineEnd(text, rangeOf(parent.key)[1]) : text.trimEnd().length;
    return `${text.slice(0, at)}${block(keys, texts, parent ? outer + 2 : 0, 2)}${text.slice(at) || "\n"}`;
  }
  const pair = pairIn(node, key);
  if (pair) return rest.length === 0 ? replaced(text, pair, texts) : set(text, pair.value, rest, texts, pair);
  if (node.flow) {
    const nested = rest.reduceRight((inner, each) => `{ ${each}: ${inner} }`, inline(texts));
    const at = rangeOf(node)[0] + 1;
    return `${text.slice(0, at)} ${key}: ${nested}${node.items.length > 0 ? "," : " "}${text.slice(at)}`;
  }
  const column = columnAt(text, rangeOf(node.items[0]?.key)[0]);
  const at = parent ? lineEnd(text, endOf(node)) : text.trimEnd().length;
  const added = block(keys, texts, column, column - outer || 2);
  return `${text.slice(0, at)}${parent ? "" : "\n"}${added}${text.slice(at) || "\n"}`;
}

/** With the entry under `keys` set to one text, or a list of them. */
export function withTexts(text: string, keys: string[], texts: string[]): string {
  const plain = text.replaceAll("\r\n", "\n");
  const changed = set(plain, parseDocument(plain).contents, keys, texts);
  return text.includes("\r\n") ? changed.replaceAll("\n", "\r\n") : changed;
}

export function withSelector(text: string, name: string, alternatives: string[]): string {
  return withTexts(text, ["selectors", ...name.split(".")], alternatives);
}
