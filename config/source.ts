import {
  type Document,
  isCollection,
  isMap,
  isNode,
  isPair,
  isScalar,
  isSeq,
  LineCounter,
  type Node,
  type Pair,
  parseDocument,
  Scalar,
  visit,
  type YAMLMap,
} from "yaml";
import type * as z from "zod";
import { ConfigError, reasonOf } from "../core/errors.ts";
import { foldKey } from "../core/fields.ts";
import { describeProblem, type Path, type Problem, validate } from "../core/validate.ts";
import { readTextFile } from "./text-file.ts";

/** Far more than any file needs, and far less than would exhaust the stack of whatever reads it. */
const DEEPEST = 100;

/** A file or a variable that holds configuration. */
export interface Source {
  value: unknown;
  /** `file:line` of the path, or of as much of it as exists. */
  locate(path: Path): string;
  /** The path in words, where its keys between dots won't do. */
  describe?(path: Path): string;
}

/** Collects every problem, so that one run of `guide check` shows them all. */
export class Problems {
  readonly #lines: string[] = [];

  add(source: Source, problem: Problem): void {
    const path = source.describe && problem.path.length > 0 ? [source.describe(problem.path)] : problem.path;
    this.#lines.push(`${source.locate(problem.path)}: ${describeProblem({ ...problem, path })}`);
  }

  /** Undefined, with the problems noted, if `value` (found at `at` in the source) doesn't fit. */
  parse<T>(schema: z.ZodType<T>, source: Source, value: unknown = source.value, at: Path = []): T | undefined {
    const checked = validate(schema, value);
    if (checked.ok) return checked.value;
    for (const { path, message } of checked.problems) this.add(source, { path: [...at, ...path], message });
    return undefined;
  }

  throwIfAny(): void {
    if (this.#lines.length > 0) throw new ConfigError(this.#lines.join("\n"), { problems: this.#lines });
  }
}

/** YAML reads `[data-test="x"]` as a list and `{{ params.id }}` as a map; nobody who types them means that. */
function isUnquotedText(node: Node, written: string): boolean {
  if (isMap(node)) return node.flow === true && /^\{\{[^{}]*\}\}$/.test(written);
  return isSeq(node) && node.flow === true && /^\[([\w-]+[~|^$*]?=[^,]*|(data|aria)-[\w-]+)\]$/.test(written);
}

/** Where any words may stand, so that `form #next` or `line #4` is more likely text than a comment. */
const FREE_TEXT =
  /^(selectors|labels|paths|texts)\.|(^|\.)(with|text|description|default|title|notes|caption|match|file)$/i;

function isCutAtHash(node: unknown, ancestors: readonly unknown[], text: string): boolean {
  if (!isScalar(node) || node.type !== Scalar.PLAIN || !node.source || !node.range) return false;
  const keys = ancestors.flatMap((each) => (isPair(each) ? String(each.key) : []));
  return FREE_TEXT.test(keys.join(".")) && /^ +#[^\s#]/.test(text.slice(node.range[1], node.range[1] + 40));
}

/** Each map's pairs by key as written, then as folded. Every string is located, so a search would be slow. */
const indexes = new WeakMap<YAMLMap, Map<string, Pair>[]>();

function pairOf(map: YAMLMap, key: string): Pair | undefined {
  const indexBy = (fold: (text: string) => string): Map<string, Pair> =>
    new Map(
      map.items.toReversed().flatMap((pair) => (isScalar(pair.key) ? [[fold(String(pair.key.value)), pair]] : [])),
    );
  const [written, folded] = indexes.get(map) ?? indexes.set(map, [indexBy(String), indexBy(foldKey)]).get(map) ?? [];
  return written?.get(key) ?? folded?.get(foldKey(key));
}

function startOf(node: unknown, path: Path): number | undefined {
  const [key, ...rest] = path;
  if (key === undefined) return undefined;
  if (isSeq(node)) {
    const item = node.items[Number(key)];
    return isNode(item) ? (startOf(item, rest) ?? item.range?.[0]) : undefined;
  }
  const pair = isMap(node) ? pairOf(node, String(key)) : undefined;
  return isScalar(pair?.key) ? (startOf(pair.value, rest) ?? pair.key.range?.[0]) : undefined;
}

function tooDeep(place: string): ConfigError {
  const fix = "Look for a [ or { that is repeated, or lines indented further and further.";
  return new ConfigError(`${place}: This is nested too deep: the limit is ${DEEPEST} levels. ${fix}`);
}

function readDocument(text: string, name: string, lineCounter: LineCounter): Document {
  try {
    return parseDocument(text, { lineCounter, prettyErrors: false, schema: "core", merge: true });
  } catch (error) {
    throw error instanceof RangeError ? tooDeep(`${name}:${lineCounter.lineStarts.length}`) : error;
  }
}

/** A value becomes a number or boolean only if it would print back the same: `0123` and `1.10` stay as typed. */
function parseYaml(pasted: string, name: string): Source {
  // Text copied from a web page can have no-break spaces where YAML needs plain ones.
  const text = pasted.replace(/^[ \u00A0]*(-[ \u00A0]+)?([\w-]+:\u00A0+)?/gm, (lead) => lead.replaceAll("\u00A0", " "));
  const lines = new LineCounter();
  const document = readDocument(text, name, lines);
  const at = (offset: number): string => `${name}:${Math.max(1, lines.linePos(offset).line)}`;
  const overflow = document.errors.find(({ code }) => code === "RESOURCE_EXHAUSTION");
  if (overflow) throw tooDeep(at(overflow.pos[0]));
  const [fault] = [...document.errors, ...document.warnings];
  if (fault?.code === "MULTIPLE_DOCS")
    throw new ConfigError(`${at(fault.pos[0])}: Remove this ---. A file is one document.`);
  if (fault) {
    const hint = /INDENT|DUPLICATE/.test(fault.code) ? "" : " Text with : # [ { @ or * in it needs quotes.";
    throw new ConfigError(`${at(fault.pos[0])}: Not valid YAML: ${reasonOf(fault)}.${hint}`);
  }
  visit(document, (key, node, ancestors) => {
    if (isCollection(node) && ancestors.filter(isCollection).length >= DEEPEST) throw tooDeep(at(node.range?.[0] ?? 0));
    if (isNode(node) && isCutAtHash(node, ancestors, text)) {
      const fix = "Put the whole text in quotes or, for a comment, a space after the #.";
      throw new ConfigError(`${at(node.range?.[0] ?? 0)}: YAML would drop everything from the #. ${fix}`);
    }
    if (isScalar(node) && node.source && typeof node.value !== "symbol") {
      const isEmpty = node.value === null && key !== "key";
      if (!isEmpty && (key === "key" || String(node.value) !== node.source)) node.value = node.source;
    }
    if (!isNode(node) || !node.range) return undefined;
    const written = text.slice(node.range[0], node.range[1]);
    return isUnquotedText(node, written) ? Object.assign(new Scalar(written), { range: node.range }) : undefined;
  });
  try {
    // The copy also refuses an alias that holds itself.
    return {
      value: JSON.parse(JSON.stringify(document.toJS())),
      locate: (path) => at(startOf(document.contents, path) ?? 0),
    };
  } catch (error) {
    throw new ConfigError(`${at(0)}: Not valid YAML: ${reasonOf(error)}. Text that starts with * needs quotes.`);
  }
}

/** Undefined if there is no such file. */
export function readYaml(path: string): Source | undefined {
  const text = readTextFile(path);
  return text === undefined ? undefined : parseYaml(text, path);
}
