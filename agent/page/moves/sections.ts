import { ActionError } from "../../../core/errors.ts";
import type { Held } from "../doc.ts";
import type { Section } from "../in-page/sections.ts";
import type { Scene } from "../scene.ts";
import { BRIEF, USUAL } from "../wake.ts";
import { partsFor } from "./date-parts.ts";
import { strike } from "./keys.ts";
import { CHANGING } from "./mouse.ts";
import { KEYSTROKE_MS } from "./typing.ts";

const FORM = "Write it as the field shows it, or as 2027-03-15";
/** How many days a month has depends on the month and the year, so those go in first. */
const ORDER = ["year", "month", "day", undefined];

function holds({ isNumber, value, text }: Section, part: string): boolean {
  if (part === "") return !isNumber || value === null;
  return isNumber ? value === Number(part) : text.startsWith(part);
}

/** Types a date or time into a field that has a section for each part, or else says what is in the way. */
export async function fillSections(
  scene: Scene,
  { doc, ref }: Held,
  name: string,
  text: string,
): Promise<true | string> {
  const read = async (): Promise<Section[]> => (await doc.call("readSections", ref, name)) ?? [];
  const sections = await read();
  if (sections.length === 0) return CHANGING;
  const parts = text.trim() === "" ? sections.map(() => "") : partsFor(text, sections);
  if (!parts) {
    throw new ActionError(`${name} has ${sections.length} parts, and the text doesn't fit them. ${FORM}.`);
  }
  scene.typedIn = doc;
  const inOrder = [...sections.entries()].sort(([, a], [, b]) => ORDER.indexOf(a.unit) - ORDER.indexOf(b.unit));
  for (const [index, section] of inOrder) {
    const part = parts[index] ?? "";
    const obstacle = await doc.call("focusOn", section.ref);
    if (obstacle !== true) return obstacle ?? CHANGING;
    // Some fields clear a section at one stroke, and others a digit at a time.
    const erasing = section.value === null ? [] : Array.from(section.text, () => "Backspace");
    for (const key of part === "" ? erasing : part) {
      await scene.stir(doc).timers(BRIEF);
      if (scene.isNatural) await doc.tab.pause(KEYSTROKE_MS);
      const struck = await strike(scene, doc, section.ref, key, `the typing in ${name}`);
      if (struck !== true) return struck;
    }
  }
  await scene.wake?.timers(BRIEF);
  await doc.call("leaveField");
  await scene.wake?.timers(USUAL);
  if ((await read()).every((section, index) => holds(section, parts[index] ?? ""))) return true;
  throw new ActionError(`${name} did not keep the date. ${FORM}, and check that it exists.`);
}
