/** Turns a recording into steps and strings. It reads and writes nothing. */
import type { Config } from "../../config/schema.ts";
import { type Data, own } from "../../core/data.ts";
import { LIMITS } from "../../core/limits.ts";
import { entryOf } from "../../strings/table.ts";
import { domainFor } from "../names.ts";
import type { Draft, Note } from "../render.ts";
import { Catalogue } from "./catalogue.ts";
import { labelsOf, leafOf, tagOf } from "./clues.ts";
import { Elements } from "./elements.ts";
import { chordOf, foldKeys } from "./keys.ts";
import { offsetOf } from "./offsets.ts";
import { onTenant, pathOf } from "./places.ts";
import { chainsOf, type Entry, type Recording, type Report } from "./recording.ts";
import { Secrets } from "./secrets.ts";
import { alternativesFor, frameSelector, type Use } from "./selectors.ts";
import { tidy } from "./tidy.ts";
import { expectationOf } from "./waits.ts";

const LONGEST_MS = 600_000;
/** What a step can take at the natural pace. */
const STEP_MS = 2_500;
const BUTTONS = { primary: undefined, auxiliary: "middle", secondary: "right" };
const SUFFIXES: Record<string, string> = { button: "BUTTON", a: "LINK", svg: "ICON", path: "ICON" };
const SIGN_IN_FIELDS = ["AUTH.PASSWORD_INPUT", "AUTH.CODE_INPUT"];
const DOUBTS = {
  position: "only the element's position was recorded, so it will hit another if the page or its rows change.",
  generated: "only a generated id or class was recorded, which may change, or pass to another element.",
  cut: "only the start of the element's text may have been recorded, so another that starts so could be taken for it.",
};
const UNSUPPORTED = {
  close: "it closes the tab, which an action never does.",
  customStep: "it is a custom step, which only its own extension can run.",
  emulateNetworkConditions: "it throttles the network, which an action never does.",
  setViewport: "it resizes the window, which an action never does.",
  unknown: "its type is not one of the Recorder's.",
  waitForExpression: "it runs a script, which a step file can't. Wait for an element with an expect step instead.",
};

/** `config` must not hold an earlier import of this id. `kept` numbers the steps that the user says hold no secret. */
export function convert(recording: Recording, id: string, config: Config, kept: number[] = []): Draft {
  const notes: Note[] = [];
  const report: Report = ({ number }, message) => void notes.push({ step: number, message });
  const baseUrl = config.settings.raindrop_base_url;
  const signInFields = SIGN_IN_FIELDS.flatMap((name) => entryOf(config.strings, "selectors", name) ?? []);
  const secrets = new Secrets(recording.entries, signInFields, kept);
  const entries = tidy(secrets.withhold(onTenant(foldKeys(recording.entries), baseUrl, report), report));
  const domain = domainFor(id, config.strings);
  const fields = new Elements(entries.filter(({ type }) => type === "change"));
  const writer = new StepWriter(domain, baseUrl, secrets, fields, report);
  const steps = entries.flatMap((entry, index) => {
    const before = entries[index - 1];
    // A goto waits for its page. After a click or key that loads one, it is the next step that has to wait.
    const loadMs = before?.type !== "navigate" && before?.assertedEvents?.length ? LIMITS.loadMs : 0;
    const timeout = Math.min(Math.ceil(entry.timeout ?? Math.max(recording.timeout ?? 0, loadMs)), LONGEST_MS);
    const step = writer.write(entry, timeout || undefined);
    return step ? [{ from: entry.number, step }] : [];
  });
  const longestWait = steps.reduce((most, { step }) => Math.max(most, Number(step.timeout_ms ?? 0)), 0);
  const neededMs = longestWait + steps.length * STEP_MS;
  const title = recording.title?.replace(/[\s\p{Cc}]+/gu, " ").trim();
  return {
    description: title && !secrets.foundIn(title) ? title : id,
    timeoutMs: neededMs > LIMITS.actionMs ? Math.min(neededMs, LONGEST_MS) : undefined,
    domain,
    steps,
    strings: { selectors: writer.selectors.entries, paths: writer.paths.entries, texts: writer.texts.entries },
    notes: notes.toSorted((a, b) => a.step - b.step),
  };
}

class StepWriter {
  readonly selectors: Catalogue;
  readonly paths: Catalogue;
  readonly texts: Catalogue;
  readonly #baseUrl: string;
  readonly #isSecret: (text: string) => boolean;
  readonly #secrets: Secrets;
  /** Those that are typed in at some point, whose text is their value. */
  readonly #fields: Elements;
  readonly #report: Report;

  constructor(domain: string, baseUrl: string, secrets: Secrets, fields: Elements, report: Report) {
    this.selectors = new Catalogue(domain);
    this.paths = new Catalogue(domain);
    this.texts = new Catalogue(domain);
    this.#baseUrl = baseUrl;
    this.#isSecret = (text) => secrets.foundIn(text);
    this.#secrets = secrets;
    this.#fields = fields;
    this.#report = report;
  }

  /** Undefined, with the reason reported, for a step that can't be carried over. */
  write(entry: Entry, timeoutMs: number | undefined): Data | undefined {
    const on = (kind: string, use: Use, more: () => Data = () => ({}), filter = ""): Data | undefined => {
      const name = this.#element(entry, use, filter);
      if (!name) return this.#leaveOut(entry, "none of its selectors can be used. Add the step by hand.");
      return { [kind]: name, ...more(), frame: this.#frames(entry), timeout_ms: timeoutMs };
    };
    switch (entry.type) {
      case "navigate":
        return this.#goto(entry, entry.url);
      case "click":
      case "doubleClick": {
        const { button, held = [], duration = 0 } = entry;
        if (held.length > 0) return this.#leaveOut(entry, `a step can't click with ${held.join("+")} held down.`);
        if (button === "back" || button === "forward" || (entry.type === "doubleClick" && button !== "primary")) {
          return this.#leaveOut(entry, `a step can't do this with the mouse's ${button} button.`);
        }
        if (duration >= 1_000) this.#report(entry, "Changed: a long press became an ordinary click.");
        const how = { button: BUTTONS[button], at: offsetOf(entry, this.#fields.has(entry)) };
        return on(entry.type === "click" ? "click" : "double_click", "point", () => how);
      }
      case "hover":
        return on("hover", "point");
      case "change": {
        if (entry.value.startsWith("C:\\fakepath\\")) {
          return this.#leaveOut(entry, "a recording doesn't hold the file. Put it in files/, and add an upload step.");
        }
        const step = on("fill", "type", () => ({ with: this.#text(entry, entry.value) }));
        const warning = step && this.#secrets.warningOf(entry);
        if (warning) this.#report(entry, warning);
        return step;
      }
      case "keyDown":
      case "keyUp": {
        const press = chordOf(entry.key, entry.held);
        return press
          ? { press }
          : this.#leaveOut(entry, "its key is not on a US keyboard. Type text with a fill step.");
      }
      case "scroll":
        if (!entry.selectors)
          return this.#leaveOut(entry, "it scrolls by pixels. Each step scrolls to its own element.");
        return on("scroll", "point");
      case "waitForElement": {
        const expectation = expectationOf(entry, this.#isSecret);
        if (!expectation) return this.#leaveOut(entry, "an expect step can't wait for this condition.");
        const { bounds, filter, text, loosened } = expectation;
        if (loosened) this.#report(entry, "Changed: it waits for the element, but not for all of its properties.");
        return on("expect", "count", () => ({ text: text && this.#text(entry, text), ...bounds }), filter);
      }
      default:
        return this.#leaveOut(entry, UNSUPPORTED[entry.type]);
    }
  }

  #leaveOut(entry: Entry, reason: string): undefined {
    this.#report(entry, `Left out: ${reason}`);
    return undefined;
  }

  #goto(entry: Entry, url: string): Data {
    const { path, trimmed } = pathOf(url, this.#baseUrl, this.#isSecret);
    if (trimmed) this.#report(entry, "Changed: what looks like a credential was taken out of the address.");
    const route = path.replace(/^https?:\/\/[^/]*|\?[^#]*/g, "");
    return { goto: this.paths.add(path, [route, "home"], "PAGE") };
  }

  #element(entry: Entry, use: Use, filter: string): string | undefined {
    const chains = chainsOf(entry);
    const { alternatives, doubt } = alternativesFor(chains, use, use === "type" || this.#fields.has(entry));
    const found = alternatives.map((each) => (filter ? `${each} >> :scope${filter}` : each));
    const [first] = found;
    if (!first) return undefined;
    const tag = tagOf(chains) ?? "";
    const suffix = use === "type" ? "FIELD" : own(SUFFIXES, tag);
    const value = found.length > 1 ? found : first;
    const labels = [...labelsIn(entry), suffix ?? tag, "element"];
    const name = this.selectors.add(value, labels, suffix, true);
    // Counting a list's items is what a position is for.
    if (doubt && use !== "count") this.#report(entry, `Check: ${DOUBTS[doubt]} To mend it: guide pick ${name}`);
    return name;
  }

  #frames({ frame = [] }: Entry): string | string[] | undefined {
    const names = frame.map((index, depth) => {
      const place = frame.slice(0, depth + 1).map((each) => each + 1);
      return this.selectors.add(frameSelector(index), [`frame ${place.join(" ")}`]);
    });
    return names.length > 1 ? names : names[0];
  }

  #text(entry: Entry, text: string): string {
    return `{{ texts.${this.texts.add(text, [...labelsIn(entry), "text"])} }}`;
  }
}

/** A field is not named after the text that it happened to hold. */
function labelsIn(entry: Entry): string[] {
  return labelsOf(chainsOf(entry).filter((chain) => entry.type !== "change" || leafOf(chain).kind !== "text"));
}
