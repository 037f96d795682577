/** Draws a key. The app renders SVG Tiny, which has no style sheets and doesn't wrap text. */
import { clip } from "../../common/glance.ts";
import type { Kind } from "../settings.ts";
import type { Face, Tone } from "./status.ts";

const LINE_CHARACTERS = 11;
const LINE_PIXELS = 134;
const MOST_LINES = 3;
const NOTE_CHARACTERS = 15;

/** Strokes in a box of 24 by 24. */
const KIND_GLYPHS: Record<Kind, string> = {
  run: "M7 4l13 8-13 8z",
  switch: "M3 8h17l-5-5M21 16H4l5 5",
  stop: "M5 5h14v14H5z",
  next: "M3 12h17M13 5l7 7-7 7",
  back: "M21 12H4M11 5l-7 7 7 7",
  skip: "M4 5l10 7-10 7zM20 5v14",
  jump: "M3 19C3 6 17 4 20 16M14 13l6 5 3-7",
  retry: "M20 14a8 8 0 1 1-2-8l2 2M21 2v7h-7",
  reset: "M20 5l-10 7 10 7zM4 5v14",
  start: "M5 22V3h15l-4 5 4 5H5",
};

/** A state that matters has its own glyph, so that colour is never the only sign. */
const TONES: Record<Tone, { ground: string; ink: string; glyph?: string }> = {
  ready: { ground: "#14243a", ink: "#ffffff" },
  cued: { ground: "#ffffff", ink: "#14243a" },
  spare: { ground: "#0b1420", ink: "#8494aa" },
  chosen: { ground: "#0b5f6b", ink: "#ffffff" },
  running: { ground: "#1558c0", ink: "#ffffff", glyph: "M6 3h12L6 21h12z" },
  done: { ground: "#15703a", ink: "#ffffff", glyph: "M3 13l6 6L21 5" },
  failed: { ground: "#b3221c", ink: "#ffffff", glyph: "M5 5l14 14M19 5L5 19" },
  offline: { ground: "#2b2b2b", ink: "#a8a8a8", glyph: "M3 5h18v12H3zM8 21h8M3 22L21 2" },
  warning: { ground: "#f0b429", ink: "#1d1500", glyph: "M12 3v11M12 20v1" },
};

function wrap(text: string): string[] {
  const pieces = text.match(new RegExp(`\\S{1,${LINE_CHARACTERS}}`, "gu")) ?? [];
  const lines: string[] = [];
  for (const piece of pieces) {
    const joined = `${lines.at(-1)} ${piece}`;
    const fits = lines.length > 0 && [...joined].length <= LINE_CHARACTERS;
    if (fits || lines.length === MOST_LINES) lines[lines.length - 1] = joined;
    else lines.push(piece);
  }
  return lines.map((line) => clip(line, LINE_CHARACTERS));
}

/** Control characters are dropped, since XML can't hold them even escaped. */
function escapeXml(text: string): string {
  return text.replace(/[\p{Cc}\uFFFE\uFFFF]/gu, "").replace(/[&<>]/g, (character) => `&#${character.charCodeAt(0)};`);
}

/** A generous guess at a text's width in ems, since nothing here can measure it. */
function emsOf(text: string): number {
  const ems = (character: string): number => {
    if (/[ ,.fijlrt]/.test(character)) return 0.35;
    if (/[mwMW]|[^\p{Script=Latin}\p{N}\p{P}]/u.test(character)) return 1;
    return /\p{Lu}/u.test(character) ? 0.76 : 0.62;
  };
  return [...text].reduce((sum, character) => sum + ems(character), 0);
}

/** A line too wide at `largest` is set smaller. */
function line(text: string, y: number, largest: number, ink: string): string {
  const size = Math.min(largest, Math.floor(LINE_PIXELS / emsOf(text)));
  const font = `font-family="Arial, Helvetica, sans-serif" font-size="${size}" font-weight="bold"`;
  return `<text x="72" y="${y}" text-anchor="middle" ${font} fill="${ink}">${escapeXml(text)}</text>`;
}

/** A data URL for `setImage`. */
export function keyImage({ kind, label, tone, note }: Face): string {
  const { ground, ink, glyph = KIND_GLYPHS[kind] } = TONES[tone];
  const lines = wrap(label);
  const firstY = 82 - (lines.length - 1) * 11;
  const stroke = `fill="none" stroke="${ink}" stroke-width="3" stroke-linecap="round" stroke-linejoin="round"`;
  const svg = [
    '<svg xmlns="http://www.w3.org/2000/svg" width="144" height="144" viewBox="0 0 144 144">',
    `<rect width="144" height="144" fill="${ground}"/>`,
    `<rect y="112" width="144" height="32" fill="${ink}" fill-opacity="0.14"/>`,
    `<path transform="translate(60 11)" d="${glyph}" ${stroke}/>`,
    ...lines.map((text, index) => line(text, firstY + index * 22, 21, ink)),
    line(clip(note, NOTE_CHARACTERS), 134, 19, ink),
    "</svg>",
  ];
  return `data:image/svg+xml;base64,${Buffer.from(svg.join("")).toString("base64")}`;
}
