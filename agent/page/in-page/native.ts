/** The controls that Chrome draws itself, where input can't reach. They are set by script, within a deadline. */
import { controlOf } from "./control.ts";
import { fold, isDisabled, tidy } from "./dom.ts";
import { plan } from "./plan.ts";
import { elementOf, type Ref } from "./refs.ts";

let stillHolds = (): boolean => true;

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
  plan(() => {
    control.focus();
    set();
    for (const type of ["input", "change"]) control.dispatchEvent(new Event(type, { bubbles: true, composed: true }));
  });
  stillHolds = () => !control.isConnected || holds();
  return true;
}

export function changeHolds(): boolean {
  return stillHolds();
}
