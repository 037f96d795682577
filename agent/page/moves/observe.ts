/** The steps that only look. */
import type { Capture, Expectation, Target } from "../../../actions/page.ts";
import { LIMITS } from "../../../core/limits.ts";
import type { Scene } from "../scene.ts";
import { find, Search } from "../search.ts";
import { USUAL } from "../wake.ts";

/** How long a settled page is given to show something that may never come. */
const GLANCE_MS = 450;
/** What is fading out is not to be taken for showing. */
const AT_REST = { ...USUAL, animations: true };

export async function expect(scene: Scene, target: Target, expectation: Expectation): Promise<void> {
  const { text, atMost, atLeast = atMost === undefined ? 1 : 0 } = expectation;
  const ms = target.timeoutMs ?? LIMITS.findMs;
  // That something is missing means little before the page has answered. A spinner that is there may not last.
  if (atMost !== undefined) await scene.settle();
  const question = { containing: text, several: true };
  const search = new Search(scene, target, question);
  let count = 0;
  const holds = async (): Promise<boolean> => {
    count = (await (atLeast > 0 || target.scrollIn ? search.look() : scene.look(target, question))).found?.count ?? 0;
    // Nothing is there while a page loads, which says nothing of whether it has gone.
    return count >= atLeast && count <= (atMost ?? count) && (count > 0 || !scene.tab.loading);
  };
  if (await scene.waitFor(ms, holds)) return;
  const wanted = text ?? target.showing;
  const problem =
    count === 0 ? "was not found" : `has ${count} visible, which is too ${count < atLeast ? "few" : "many"},`;
  throw scene.failure(target.name, wanted ? `showing ${JSON.stringify(wanted)} ${problem}` : problem, ms);
}

export async function isShowing(scene: Scene, target: Target): Promise<boolean> {
  await scene.settle(AT_REST);
  const search = new Search(scene, target, { several: true, hidden: "file inputs" });
  return (await scene.waitFor(target.timeoutMs ?? GLANCE_MS, async () => (await search.look()).found)) !== undefined;
}

/** No message quotes what was read. */
export async function capture(scene: Scene, target: Target, { attribute, match }: Capture): Promise<string> {
  await scene.settle();
  let value = "";
  const read = await find(scene, target, async ({ doc, ref }) => {
    const whole = await doc.call("valueIn", ref, attribute);
    if (typeof whole !== "string")
      return attribute === undefined ? "still changing" : `without an attribute ${JSON.stringify(attribute)}`;
    const matched = match ? match.exec(whole) : [whole];
    if (!matched) return `showing nothing that matches ${match}`;
    value = matched[1] ?? matched[0] ?? "";
    return true;
  });
  // An element is often there a moment before its text.
  const reread = async (): Promise<string | false> => (await read.doc.call("valueIn", read.ref, attribute)) ?? false;
  return value || match ? value : ((await scene.waitFor(GLANCE_MS, reread)) ?? "");
}
