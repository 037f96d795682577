/** What recorded selectors tell about their element: its tag, what to call it, and which of them will last. */
import { isPosition } from "../../core/positions.ts";
import type { Chain } from "./recording.ts";

export interface Part {
  kind: "aria" | "text" | "xpath" | "css";
  body: string;
}

const TEST_ID = /\[@?data-(?:test|qa|cy|e2e|automation)[\w-]*=["']?([^"'\]]+)["']?\]$/i;
const STABLE_ID = /#((?:\\.|[\w-]|[^ -~])+)$|\[@?(?:id|name|aria-label|placeholder)=["']?([^"'\]]+)["']?\]$/;
/** React's `useId` in its three spellings, component kits' counters, hashes and UUIDs. */
const GENERATED = [
  /:r[\da-z]+:|«r[\da-z]+»|_r_[\da-z]+_/i,
  /(#|id=["'])(mui|radix|headlessui|base-ui|react-aria|react-select|downshift|rc_select|mat|cdk|ember|ext)[\w-]*\d/,
  /(#|id=["'])[\w-]*(\d{4}|(?=[a-f]*\d)[\da-f]{8})/,
  /\.(css|sc|jss)-?(?=[a-z]*[\dA-Z])\w+/,
];
/** An id such as `row-2` counts the rows, whatever is in them. */
const COUNTED = /(#|(id|data-[\w-]+)=["']?)[\w-]*[-_]\d{1,2}(?![a-z\d])/i;

export function partOf(recorded: string): Part {
  const [, prefix, rest] = /^(aria|text|xpath|pierce)\/(.*)$/s.exec(recorded) ?? [];
  const [, pseudo, , argument] = /^::-p-(aria|text|xpath)\((["']?)(.*)\2\)$/s.exec(recorded) ?? [];
  const kind = prefix ?? pseudo;
  const body = rest ?? argument ?? recorded;
  return { kind: kind === "aria" || kind === "text" || kind === "xpath" ? kind : "css", body };
}

export function leafOf(chain: Chain): Part {
  return partOf(chain.at(-1) ?? "");
}

/** `Save[role="button"]`, of which either half may be missing. */
export function ariaOf(body: string): { name: string; role?: string } {
  const attribute = /\[\s*(role|name)\s*=\s*(["'])(.*?)\2\s*\]/gs;
  const given = Object.fromEntries(Array.from(body.matchAll(attribute), ([, key, , value]) => [key, value]));
  return { name: (given.name ?? body.replace(attribute, "")).replace(/\s+/g, " ").trim(), role: given.role };
}

export function tagOf(chains: Chain[]): string | undefined {
  const tags = chains.map(leafOf).flatMap(({ kind, body }) => {
    const bare = body.replace(/\\.|\[[^\]]*\]|\([^)]*\)/g, "");
    if (kind === "xpath") return /\/([a-z][\w-]*)$/.exec(bare)?.[1] ?? [];
    return (kind === "css" && /(?:^|[\s>+~])([a-z][\w-]*)[^\s>+~]*$/.exec(bare)?.[1]) || [];
  });
  return tags[0];
}

/** `bare` is tags alone, such as `main svg`: it says only that there was one such element at the time. */
export const RANK = { testId: 0, aria: 1, stableId: 2, text: 3, css: 4, bare: 5, position: 6, generated: 7 } as const;

export function rankOf(chain: Chain): number {
  const { kind, body } = leafOf(chain);
  if (kind === "aria" || kind === "text") return RANK[kind];
  const whole = chain.join(" ").replaceAll("\\", "");
  if (GENERATED.some((pattern) => pattern.test(whole))) return RANK.generated;
  if (chain.some((part) => isPosition(partOf(part).body)) || COUNTED.test(whole)) return RANK.position;
  if (TEST_ID.test(body)) return RANK.testId;
  if (STABLE_ID.test(body)) return RANK.stableId;
  if (kind === "xpath") return /\[(?!@id=)/.test(body) ? RANK.css : RANK.position;
  return /[.#[:]/.test(body) ? RANK.css : RANK.bare;
}

/** The Recorder gives a shorter text whole. Of a longer one it keeps only as many words as told it from the rest. */
const SHORTEST_CUT = 12;

export interface Wording {
  /** The accessible name of the element, or else of the nearest thing around it that has one. */
  name?: string;
  /** Its own role, which the Recorder gives only where the name is not enough. */
  role?: string;
  text?: string;
  /** Whether `text` may be only the start. */
  mayBeCut: boolean;
}

export function wordingOf(chains: Chain[]): Wording {
  const first = (kind: Part["kind"]): Chain => chains.find((chain) => leafOf(chain).kind === kind) ?? [];
  const aria = first("aria")
    .map(partOf)
    .flatMap(({ kind, body }) => (kind === "aria" ? ariaOf(body) : []));
  const recorded = leafOf(first("text")).body.trim();
  return {
    name: aria.findLast(({ name }) => name)?.name,
    role: aria.at(-1)?.role,
    text: recorded.replace(/\s+/g, " ") || undefined,
    mayBeCut: recorded.length >= SHORTEST_CUT,
  };
}

/** Words that a person would know the element by, best first. */
export function labelsOf(chains: Chain[]): string[] {
  const parts = (kind: Part["kind"]): string[] =>
    chains
      .filter((chain) => rankOf(chain) !== RANK.generated)
      .flatMap((chain) => chain.map(partOf).reverse())
      .flatMap((part) => (part.kind === kind ? [part.body] : []));
  const structural = [...parts("css"), ...parts("xpath")];
  return [
    ...parts("aria").map((body) => ariaOf(body).name),
    ...structural.flatMap((body) => TEST_ID.exec(body)?.[1] ?? []),
    ...parts("text"),
    ...structural.flatMap((body) => STABLE_ID.exec(body)?.slice(1).join("") ?? []),
    ...parts("css").flatMap((body) => /[.#]([\w-]+)[^.#]*$/.exec(body)?.[1] ?? []),
  ];
}
