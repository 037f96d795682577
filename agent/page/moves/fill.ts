/** Ends with the field holding the text, or fails. No message quotes the text or the field, which may hold a secret. */
import type { Target } from "../../../actions/page.ts";
import { ActionError } from "../../../core/errors.ts";
import { poll } from "../../../core/timing.ts";
import type { Found } from "../finder.ts";
import type { Reading } from "../in-page/field.ts";
import type { Scene } from "../scene.ts";
import { find, type Use } from "../search.ts";
import { USUAL, type Wake } from "../wake.ts";
import { CHANGING } from "./mouse.ts";
import { setNatively } from "./native.ts";
import { pointOut } from "./point-out.ts";
import { fillSections } from "./sections.ts";
import { aheadFor, type Field, isNumeric, typeIn, type Way, waysFor } from "./typing.ts";

/** How long an app whose work we can't see is given to show the text. */
const ECHO_MS = 250;

export async function fill(scene: Scene, target: Target, text: string): Promise<void> {
  await scene.settle();
  await pointOut(scene, target);
  const use: Use = async (each) => {
    if (each.control === "text") return fillText(scene, target, each, text);
    return each.control === "sections" ? fillSections(scene, each, target.name, text) : true;
  };
  const found = await find(scene, target, use, { ahead: aheadFor(scene.tab.tab, target.name, text, scene.isNatural) });
  if (found.control === "select" || found.control === "picker") await setNatively(scene, target, text);
  else if (found.control !== "text" && found.control !== "sections") {
    throw scene.failure(target.name, "is not a field that takes text");
  }
}

/** Types into the element that `target` was found as, or else says what is in the way. */
export async function fillText(
  scene: Scene,
  target: Target,
  { doc, ref, ready: ahead }: Pick<Found, "doc" | "ref" | "ready">,
  given: string,
): Promise<true | string> {
  const { name } = target;
  const tried = new Set<Way>();
  let reading: Reading | undefined;
  for (let at = ref; ; ) {
    const wake = scene.stir(doc);
    const ready =
      (tried.size === 0 ? ahead : undefined) ??
      (await doc.call("beginFill", at, name, given, tried.size > 0)) ??
      CHANGING;
    if (typeof ready === "string" && tried.size === 0) return ready;
    if (typeof ready === "string") break;
    scene.typedIn = doc;
    const field: Field = { ...ready, doc, name };
    // A line break would submit a field of one line.
    const text = field.code ?? given.replace(/\r\n?|\n/g, field.hasLines ? "\n" : " ");
    if (text === "" && field.isEmpty) return true;
    const [way, next] = waysFor(field, text, scene.isNatural).filter((each) => !tried.has(each));
    if (!way) break;
    const typed = await typeIn(field, text, way, wake);
    if (typed === "none" && tried.size === 0) return CHANGING;
    tried.add(way);
    reading = await readBack(scene, target, field, text, wake);
    if (!reading && typed === "all") return true;
    // A code editor indents each new line that is typed, and none that is pasted.
    const isReindented =
      next &&
      way !== "pasted" &&
      field.isRich &&
      text.includes("\n") &&
      reading?.fit === "formatted" &&
      !reading.isEmpty;
    if (isKept(reading) && !isReindented) {
      // A mask that refused a number's keys may merely show it when it is inserted, until the field is left.
      if (!field.commitsOnLeaving && !(tried.size > 1 && isNumeric(text))) return true;
      await doc.call("leaveField");
      reading = await readBack(scene, target, field, text, wake);
      if (await doc.call("closeOwnCalendar")) reading = await readBack(scene, target, field, text, wake);
      // A picker leaves a date that it refuses in its box, and keeps the old one for Save.
      if (reading?.isInvalid) throw new ActionError(`${name} did not keep the text: the app marks it as not valid.`);
      if (isKept(reading) && reading?.isOddDate) {
        scene.warn(`${name} had a date in another form, so the app may misread this one. Write it as the field did.`);
      }
      if (!reading || isKept(reading)) return true;
    }
    if (!next) break;
    at = reading?.ref ?? at;
  }
  const now = reading?.isEmpty ? "it is empty" : "it holds something else";
  throw new ActionError(
    `${name} did not keep the text: ${now}. Check the text against the form and length that the field takes.`,
  );
}

function isKept(reading: Reading | undefined): boolean {
  return reading?.fit === "exact" || reading?.fit === "formatted";
}

/**
 * Once the app has finished with the text. Undefined if it took the text and moved on, the field or the page with it.
 */
async function readBack(
  scene: Scene,
  target: Target,
  { doc }: Field,
  text: string,
  wake: Wake,
): Promise<Reading | undefined> {
  const { signal } = doc.tab.control;
  let reading: Reading | undefined;
  const read = async (): Promise<Reading | undefined> => {
    if (doc.tab.hasMovedOn) return undefined;
    reading = (await doc.call("readBack", text, USUAL)) ?? undefined;
    if (reading?.fit !== "gone") return reading;
    const { found } = await scene.look(target);
    if (found?.doc === doc) reading = (await doc.call("readBack", text, USUAL, found.ref)) ?? undefined;
    else if (await doc.call("hadText", text)) reading = undefined;
    return reading;
  };
  const isFinal = (now: Reading | undefined): boolean => !now?.busy || (now.isCode && isKept(now));
  await poll(2 * USUAL.timerMs, async () => isFinal(await read()), signal);
  if (reading && !isKept(reading)) await poll(ECHO_MS, async () => !(await read()) || isKept(reading), signal);
  if (reading && !reading.busy) wake.noteCalm(USUAL);
  return reading;
}
