/** A date or time that is typed part by part, each part a spin button. */
import { sectionsOf } from "./control.ts";
import { fold, isField } from "./dom.ts";
import { elementOf, type Ref, refOf } from "./refs.ts";
import { raiseShield } from "./shield.ts";

export interface Section {
  ref: Ref;
  /** Known for the parts of a date, by their range. */
  unit?: "year" | "month" | "day";
  /** False for a part such as AM or PM. */
  isNumber: boolean;
  value: number | null;
  text: string;
}

function unitOf(section: Element): Section["unit"] {
  const [least, most] = ["aria-valuemin", "aria-valuemax"].map((name) => Number(section.getAttribute(name)));
  if (most === undefined) return undefined;
  if (most >= 99) return "year";
  if (least === 1 && most >= 28 && most <= 31) return "day";
  return most === 12 ? "month" : undefined;
}

export function readSections(ref: Ref, name: string): Section[] {
  const element = elementOf(ref);
  const all = element ? sectionsOf(element) : [];
  const units = all.map(unitOf);
  return all.map((section, index) => {
    raiseShield(section, name);
    const text = fold(isField(section) ? section.value : section.textContent).replace(/[\u200e\u2066-\u2069]/g, "");
    const now = section.getAttribute("aria-valuenow");
    // An hour goes up to 12 too, and comes after the date.
    const isHour =
      units[index] === "month" && (units.indexOf("month") < index || units.every((unit) => !unit || unit === "month"));
    const isNumber = !/^[ap]\.? ?[am]\.?$|^––$/.test(text) || Number(section.getAttribute("aria-valuemax")) > 12;
    const value = /^\d+$/.test(text) ? Number(text) : now === null || /^(.)\1+$/.test(text) ? null : Number(now);
    return { ref: refOf(section), unit: isHour ? undefined : units[index], isNumber, value, text };
  });
}
