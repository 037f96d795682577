/** What the person has done so far, as intentions: a later act may stand for the ones before it. */
import type { Act, Named, Sign } from "../live/messages.ts";

/** Shorter than this, a secret would be found everywhere. */
const SHORTEST_SECRET = 4;
/** This many bare letters in a row are typing, into a field that couldn't be seen. */
const TYPING_RUN = 3;
export const SECRET_NOTE = "Left out: a password or one-time code. Sign in with a persona instead: see personas.yaml.";
const UNSEEN_NOTE = "Left out: typing in something that is no field, which may be a password.";

/** The frames round an element, outermost first; undefined if they couldn't be named, or not yet. */
export interface Framed {
  frames: Named[] | undefined;
}

export type Entry = { at: number; sign?: Sign & { where: Framed } } & (
  | { act: Act; where: Framed }
  | { url: string }
  | { note: string; group?: number }
);

function isLetter({ kind, text = "" }: Act): boolean {
  return kind === "press" && [...text].length === 1;
}

export class Script {
  readonly entries: Entry[] = [];
  /** Attached files, by name. */
  readonly files = new Map<string, Buffer>();
  /** By field: what it holds, and before that whatever it held and was emptied of. */
  readonly #secrets = new Map<number, string[]>();
  #hasMoved = false;

  /** Whether the person has done nothing that is a step. */
  get isEmpty(): boolean {
    return !this.#hasMoved && !this.entries.some((entry) => "act" in entry);
  }

  /** The latest entry that is a step. */
  get last(): Entry | undefined {
    return this.entries.findLast((entry) => !("note" in entry));
  }

  showsSecret(text: string): boolean {
    const secrets = [...this.#secrets.values()].flat();
    const boxes = secrets.filter(({ length }) => length === 1).join("");
    return [...secrets, boxes].some((secret) => secret.length >= SHORTEST_SECRET && text.includes(secret));
  }

  goto(url: string): void {
    const last = this.entries.at(-1);
    this.#hasMoved ||= last !== undefined;
    if (last && "url" in last) this.entries.pop();
    this.entries.push({ at: Date.now(), url });
  }

  note(note: string, group?: number): void {
    const last = this.entries.at(-1);
    if (last && "note" in last && last.note === note) last.group = group;
    else this.entries.push({ at: Date.now(), note, group });
  }

  add(act: Act, where: Framed): void {
    const [first] = this.#absorb(act.group, act.absorbs ?? []);
    // A field whose first characters looked like a code has turned out not to be one.
    if (first && "note" in first && act.group && act.text) this.#secrets.delete(act.group);
    const last = this.entries.at(-1);
    // Going to the next field needs no key.
    const isTab = last && "act" in last && last.act.kind === "press" && last.act.text?.endsWith("Tab");
    if (isTab && last.act.group !== act.group && ["fill", "select", "check"].includes(act.kind)) this.entries.pop();
    if (isLetter(act) && last && "note" in last && last.note === UNSEEN_NOTE) return;
    // The page had not yet changed under the first of them.
    const earlier = first && "act" in first ? first.act : undefined;
    const merged = { ...act, target: earlier?.target ?? act.target, waitedMs: (earlier ?? act).waitedMs };
    this.entries.push({ at: Date.now(), act: merged, where });
    const run = this.entries.slice(-TYPING_RUN);
    if (run.length < TYPING_RUN || !run.every((entry) => "act" in entry && isLetter(entry.act))) return;
    this.entries.splice(-TYPING_RUN);
    this.note(UNSEEN_NOTE);
  }

  retract(group: number): void {
    this.#absorb(group, ["click"]);
  }

  withhold(group: number, value: string): void {
    const earlier = (this.#secrets.get(group) ?? []).filter((each) => !value.startsWith(each));
    this.#secrets.set(group, [...earlier, value]);
    this.#absorb(group, ["click", "double_click", "fill"]);
    this.note(SECRET_NOTE, group);
  }

  show(sign: Sign, where: Framed): void {
    const { last } = this;
    if (last && sign.rank >= (last.sign?.rank ?? 0)) last.sign = { ...sign, where };
  }

  /** What was shown has gone with its page. */
  forgetSign(): void {
    const { last } = this;
    if (last) last.sign = undefined;
  }

  answer(dialog: "accept" | "dismiss"): void {
    const { last } = this;
    const act = last && "act" in last ? last.act : undefined;
    if (!act || act.keys?.dialog || !["click", "double_click", "press", "check"].includes(act.kind)) {
      this.note("A dialog was answered here, and only one that a click or a key opens can be answered for you.");
    } else if (act.kind === "check") Object.assign(act, { kind: "click", keys: { dialog } });
    else act.keys = { ...act.keys, dialog };
  }

  #absorb(group: number | undefined, kinds: Act["kind"][]): Entry[] {
    if (group === undefined) return [];
    const isPart = (entry: Entry): boolean =>
      "act" in entry
        ? entry.act.group === group && kinds.includes(entry.act.kind) && !entry.act.keys?.dialog
        : "note" in entry && entry.group === group && kinds.includes("fill");
    return this.entries.splice(this.entries.findLastIndex((entry) => !isPart(entry)) + 1);
  }
}
