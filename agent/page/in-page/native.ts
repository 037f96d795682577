/** The controls that Chrome draws itself, where input can't reach. They are set by script, within a deadline. */
import { stopwatch } from "../../../core/timing.ts";
import { controlOf } from "./control.ts";
import { fold, isDisabled, tidy } from "./dom.ts";
import { elementOf, type Ref } from "./refs.ts";
import { attribute, beginWork } from "./work.ts";

const IN_TIME_MS = 1_000;

let change: { make(): void; holds(): boolean; age(): number } | undefined;

function optionIn(select: HTMLSelectElement, wanted: string): HTMLOptionElement | undefined {
  const options = [...select.options];
  return (
    options.find(({ label }) => tidy(label) === tidy(wanted)) ??
    options.find(({ value }) => value === wanted) ??
    options.find(({ label }) => fold(label) === fold(wanted))
  );
}

/** Plans the change, or else says what is in the way. */
export function planChange(
  ref: Ref,
  wanted: string,
): true | "no such option" | "no such value" | "disabled" | "read-only" | "still changing" {
  const element = elementOf(ref);
  const control = element && controlOf(element);
  if (!(control instanceof HTMLSelectElement || control instanceof HTMLInputElement)) return "still changing";
  if (isDisabled(control)) return "disabled";
  let set: () => void;
  let holds: () => boolean;
  if (control instanceof HTMLSelectElement) {
    const option = optionIn(control, wanted);
    if (!option || option.matches(":disabled")) return "no such option";
    set = () => (option.selected = true);
    holds = () => optionIn(control, wanted)?.selected === true;
  } else {
    if (control.readOnly) return "read-only";
    // A copy shows what Chrome makes of the text, and the field loses nothing if that is no value.
    const trial = control.cloneNode();
    if (!(trial instanceof HTMLInputElement)) return "still changing";
    trial.value = wanted.trim();
    const { value, type } = trial;
    const isKept =
      type === "range" ? Number(value) === Number(wanted) : fold(wanted).replace(" ", "t").startsWith(fold(value));
    if (!isKept || (value === "" && wanted.trim() !== "")) return "no such value";
    // React watches the element's own `value`, and takes a change made through it for none.
    set = () => Reflect.set(HTMLInputElement.prototype, "value", value, control);
    holds = () => control.value === value;
  }
  const make = (): void => {
    control.focus();
    beginWork();
    attribute();
    set();
    for (const type of ["input", "change"]) control.dispatchEvent(new Event(type, { bubbles: true, composed: true }));
  };
  change = { make, holds: () => !control.isConnected || holds(), age: stopwatch() };
  return true;
}

/** False if it comes too late. */
export function makeChange(): boolean {
  if (!change || change.age() > IN_TIME_MS) return false;
  change.make();
  return true;
}

export function changeHolds(): boolean {
  return change?.holds() ?? true;
}
