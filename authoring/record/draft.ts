/** Turns what was done into steps and strings. It reads and writes nothing. */
import type { Config } from "../../config/schema.ts";
import type { Data } from "../../core/data.ts";
import { LIMITS } from "../../core/limits.ts";
import { pathOf } from "../import/places.ts";
import type { Act, Named } from "../live/messages.ts";
import { domainFor, Shelf } from "../names.ts";
import type { Draft, Note } from "../render.ts";
import { type Entry, type Framed, type Script, SECRET_NOTE } from "./script.ts";

/** What comes later than this was waited for. */
const WAITED_MS = 250;
/** What a step can take at the natural pace. */
const STEP_MS = 2_500;
const LONGEST_MS = 600_000;
const SHORT_TEXT = 60;

export interface Recorded extends Draft {
  /** For each entry, what to tell the person. A step's line is indented, and holds no typed text. */
  lines: Map<Entry, string[]>;
}

/** Thrice as long as it took, where the usual time may not do. */
function patienceFor(ms = 0): Data {
  return ms < LIMITS.findMs / 3 ? {} : { timeout_ms: Math.min(Math.ceil((ms * 3) / 5_000) * 5_000, LONGEST_MS) };
}

class Writer {
  readonly selectors: Shelf<string | string[]>;
  readonly paths: Shelf<string>;
  readonly texts: Shelf<string>;
  readonly steps: Draft["steps"] = [];
  readonly notes: Note[] = [];
  lines: string[] = [];
  readonly #script: Script;
  readonly #baseUrl: string;

  constructor(script: Script, domain: string, baseUrl: string) {
    this.selectors = new Shelf(domain);
    this.paths = new Shelf(domain);
    this.texts = new Shelf(domain);
    this.#script = script;
    this.#baseUrl = baseUrl;
  }

  note(message: string): void {
    this.notes.push({ step: this.steps.length + 1, message });
    this.lines.push(message);
  }

  goto(url: string): void {
    const { path, trimmed } = pathOf(url, this.#baseUrl, (text) => this.#script.showsSecret(text));
    if (trimmed) this.note("A credential was taken out of this address.");
    const words = path
      .replace(/[?#](?!\/).*/, "")
      .split("/")
      .filter((part) => /^[a-z-]+$/i.test(part));
    this.#add({ goto: this.paths.add(path, [words.slice(-2).join(" "), "start"], "PAGE") });
  }

  /** Why an act can't be a step, if it can't. */
  objection({ kind, target, to, text = "" }: Act, where: Framed): string | undefined {
    const needed = kind === "drag" ? [target, to] : kind === "press" && !target ? [] : [target];
    if (this.#script.showsSecret(text)) return SECRET_NOTE;
    return this.#canName(needed, where) ? undefined : `Left out: a ${kind} on something that no selector finds alone.`;
  }

  act(act: Act, where: Framed, fileNames: Map<string, string>): void {
    const { kind, target, to, text = "" } = act;
    if (act.note) this.note(act.note);
    const name = target && this.#name(target, act.kind === "drag" ? "ITEM" : "");
    const step: Data = kind === "press" ? { press: text, in: name } : { [kind]: name };
    if (kind === "fill" || kind === "select") step.with = this.#text(text, target);
    if (to) step.to = this.#name(to, "PLACE");
    const files = act.files?.map((each) => fileNames.get(each) ?? each);
    if (files) step.file = files.length > 1 ? files : files[0];
    this.#add({ ...step, ...act.keys, ...(target && this.#finding(target, where, act.waitedMs)) }, target);
  }

  expect({ sign }: Entry): boolean {
    if (!sign || !this.#canName([sign.target], sign.where)) return false;
    const { target, isGone, where, afterMs } = sign;
    const step = { expect: this.#name(target), visible: isGone ? false : undefined };
    this.#add({ ...step, ...this.#finding({ ...target, list: undefined }, where, afterMs) }, target);
    return true;
  }

  #usable({ alternatives }: Named): string[] {
    return alternatives.filter((each) => !this.#script.showsSecret(each.replace(/\\(.)/g, "$1")));
  }

  #canName(all: (Named | undefined)[], { frames }: Framed): boolean {
    return (
      all.length === 0 || [...all, ...(frames ?? [undefined])].every((each) => each && this.#usable(each).length > 0)
    );
  }

  #name(named: Named, otherwise = ""): string {
    const alternatives = this.#usable(named);
    const value = alternatives.length > 1 ? alternatives : (alternatives[0] ?? "");
    const labels = named.labels.filter((each) => !this.#script.showsSecret(each));
    const suffix = named.suffix || otherwise;
    const known = this.selectors.nameOf(value);
    if (known) return known;
    // Two rows' buttons are told apart by their rows, not by a number.
    const plain = new Shelf<string>("").add("", labels, suffix).slice(1);
    const place = named.row ?? (/^role=\w*dialog/.test(alternatives[0] ?? "") ? "in dialog" : undefined);
    const isTaken = this.selectors.entries.has(plain) && place && !this.#script.showsSecret(place);
    const name = this.selectors.add(value, isTaken ? [`${labels[0]} ${place}`, ...labels] : labels, suffix);
    if (named.doubt) this.note(`Warning: ${name} ${named.doubt}`);
    return name;
  }

  #text(text: string, target: Named | undefined): string {
    if (text.length <= SHORT_TEXT && !/\{\{|\n/.test(text)) return text;
    return `{{ texts.${this.texts.add(text, [...(target?.labels ?? []), "text"])} }}`;
  }

  #finding({ list }: Named, { frames = [] }: Framed, waitedMs?: number): Data {
    const names = frames.map((frame) => this.#name(frame));
    return {
      frame: names.length > 1 ? names : names[0],
      scroll_in: list && this.#name(list),
      ...patienceFor(waitedMs),
    };
  }

  #add(step: Data, target?: Named): void {
    const written = Object.fromEntries(Object.entries(step).filter(([, value]) => value !== undefined));
    this.steps.push({ from: this.steps.length + 1, step: written });
    const shown = Object.entries(written).filter(([key], index) => index === 0 || /^(in|to|file)$/.test(key));
    const isInRow = target?.row && target.row !== target.name && !this.#script.showsSecret(target.row);
    const row = isInRow ? `, in the row of ${target.row}` : "";
    const gone = written.visible === false ? " to be gone" : "";
    this.lines.push(`  ${shown.map(([key, value]) => `${key} ${value}`).join(" ")}${gone}${row}`);
    if (written.dialog) this.lines.push(`  ${written.dialog} its dialog`);
  }
}

/** `fileNames` gives an attached file's name under files/, where that is not its own. */
export function draftOf(script: Script, id: string, config: Config, fileNames = new Map<string, string>()): Recorded {
  const domain = domainFor(id, config.strings);
  const writer = new Writer(script, domain, config.settings.raindrop_base_url);
  const lines: Recorded["lines"] = new Map();
  for (const entry of script.entries) {
    writer.lines = [];
    lines.set(entry, writer.lines);
    const note = "act" in entry ? writer.objection(entry.act, entry.where) : "note" in entry && entry.note;
    if (note) writer.note(note);
    if ("url" in entry) writer.goto(entry.url);
    if (note || !("act" in entry)) continue;
    const { sign, act } = entry;
    writer.act(act, entry.where, fileNames);
    const checksItself = ["fill", "select", "check", "hover", "drag", "upload"].includes(act.kind);
    const wasAwaited = sign?.isLandmark && sign.afterMs >= WAITED_MS && act.kind !== "hover";
    const isLast = entry === script.last;
    const isChecked = (isLast ? sign?.isLandmark || !checksItself : wasAwaited) && writer.expect(entry);
    if (isLast && !isChecked && !checksItself) {
      writer.note("The page showed nothing new after the last step, so nothing checks that it worked. Add an expect.");
    }
  }
  const { steps, notes, selectors, paths, texts } = writer;
  const neededMs = steps.reduce((sum, { step }) => sum + Number(step.timeout_ms ?? STEP_MS), 0);
  const words = id.replace(/[-_]+/g, " ");
  return {
    description: words.charAt(0).toUpperCase() + words.slice(1),
    timeoutMs: neededMs > LIMITS.actionMs ? Math.min(Math.ceil(neededMs / 10_000) * 10_000, LONGEST_MS) : undefined,
    domain,
    steps,
    strings: { selectors: selectors.entries, paths: paths.entries, texts: texts.entries },
    notes,
    lines,
  };
}
